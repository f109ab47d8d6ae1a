// What the environment asks of the study. docs/validation.md lists the variables.
import type { Selection } from './trials';

/** Nothing was tuned on this seed. */
const UNSEEN_SEED = 2027;
const { SEED, FLOWS, DIMENSIONS, PROCESSES } = process.env;

export const seed = Number(SEED ?? UNSEEN_SEED);
export const processes = Number(PROCESSES ?? 1);
export const selection: Selection = {
  ...(FLOWS && { flows: new RegExp(FLOWS) }),
  ...(DIMENSIONS && { dimensions: Number(DIMENSIONS) }),
};
