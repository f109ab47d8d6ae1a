// What the environment asks of the study.
//
//   SEED=1               draws other cases
//   FLOWS='step|edge-2'  takes the flows whose names match
//   DIMENSIONS=3         takes the plane or the solid trials alone
//   PROCESSES=2          shares the flows out
//   KEEP=faults          writes each trial with a fault into this folder, as a case file
import type { Selection } from './trials';

/** Nothing was tuned on this seed. */
const UNSEEN_SEED = 2030;
const { SEED, FLOWS, DIMENSIONS, PROCESSES, KEEP } = process.env;

export const seed = Number(SEED ?? UNSEEN_SEED);
export const processes = Number(PROCESSES ?? 1);
export const keep = KEEP;
export const selection: Selection = {
  ...(FLOWS && { flows: new RegExp(FLOWS) }),
  ...(DIMENSIONS && { dimensions: Number(DIMENSIONS) }),
};
