import { Workspaces1797700000000 } from './1797700000000-workspaces.js';
import { Tasks1797700001000 } from './1797700001000-tasks.js';
import { Directory1797700002000 } from './1797700002000-directory.js';

/** In order. Never edit one that has been released: add another. */
export const MIGRATIONS = [Workspaces1797700000000, Tasks1797700001000, Directory1797700002000];
