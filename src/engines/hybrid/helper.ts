import { help } from '../adp/priced/team.js';
import { prepare } from './engine.js';

help(prepare);
