// The earlier names of exports that have been renamed. Programs that use them keep working.
import { boxWarmStart } from './solution';

/** @deprecated Use `boxWarmStart`. */
export const borrowBoxSolution = boxWarmStart;
