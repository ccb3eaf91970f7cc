import type { Engine } from '../model/engine.js';
import { ilp } from './ilp/engine.js';

export const ENGINES: readonly Engine[] = [ilp];
