// The earlier names of exports that have been renamed. Programs that use them keep working.
import { solveByBisection } from './bisection';
import type { NarrowFeature } from './narrow-features/survey';
import type { TimeLevel } from './method/method';
import type { Solution } from './method/solution';
import { broadcastText, collectively, isCollectiveError } from './ranks/communicator';
import type { TurbulenceValues } from './turbulence/data';

/** @deprecated Use `TurbulenceValues`. */
export type Eddies = TurbulenceValues;
/** @deprecated Use `NarrowFeature`. */
export type Feature = NarrowFeature;
/** @deprecated Use `TimeLevel`. */
export type Moment<S extends Solution = Solution> = TimeLevel<S>;

/** @deprecated Use `isCollectiveError`. */
export const isOnEveryRank = isCollectiveError;
/** @deprecated Use `solveByBisection`. */
export const placeOfValue = solveByBisection;
/** @deprecated Use `broadcastText`. */
export const textFrom = broadcastText;
/** @deprecated Use `collectively`. */
export const together = collectively;
