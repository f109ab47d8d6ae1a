import { createHash } from 'node:crypto';
import { Draws } from '../random-flows';
import { range } from './region';

/** Each name has its own stream, so that a trial does not depend on which others are made. */
export function drawsFor(seed: number, name: string): Draws {
  const bytes = createHash('shake256', { outputLength: 80_000 }).update(`${seed} ${name}`).digest();
  return new Draws(range(bytes.length / 4).map((k) => bytes.readUInt32LE(4 * k) / 2 ** 32));
}
