import type { Family } from '../model/family.js';
import { paper } from './paper.js';
import { regional } from './regional.js';

export const FAMILIES: readonly Family[] = [paper, regional];
