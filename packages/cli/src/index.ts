export { type Launcher, main } from './main';
export { type Solved, type SolveOptions, solveWith } from './solve';
