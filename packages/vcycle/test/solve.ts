import { solve as onAllCores } from '../src/index';

/** Other tests have the other cores, so further threads would only spin. */
export const solve: typeof onAllCores = (input, options) => onAllCores(input, { threads: 1, ...options });
