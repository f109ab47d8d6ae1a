export { printTable } from '../bench/measure';

/** Prints a claim's verdict, and makes the run fail if it does not hold. */
export function verdict(holds: boolean, claim: string): void {
  console.log(`\n  ${holds ? 'holds' : 'FAILS'}: ${claim}`);
  if (!holds) process.exitCode = 1;
}
