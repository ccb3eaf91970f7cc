import { prepare } from './engine.js';
import { help } from './team.js';

help(prepare);
