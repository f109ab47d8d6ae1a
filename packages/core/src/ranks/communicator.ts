// Processes that solve one case together. Each runs the same program on its own part of the grid, so every rank must
// make the same calls here in the same order, and may decide only by values that all of them have.
import { InputError } from '../input-error';

export interface Message {
  /** The other rank. */
  readonly rank: number;
  readonly values: Float64Array;
}

export interface Communicator {
  /** From 0. */
  readonly rank: number;
  readonly size: number;
  /** The ranks that share this machine's memory, with this one. */
  readonly ranksHere: number;
  /** Overwrites each value with its sum over the ranks. All get the same bits. */
  sum(values: Float64Array): void;
  /** Returns when all are sent and received. Messages between two ranks arrive in order, and their lengths must match. */
  exchange(sends: readonly Message[], receives: readonly Message[]): void;
}

const scalar = new Float64Array(1);

/** With no communicator, this rank is the only one. */
export function sumOverRanks(communicator: Communicator | undefined, value: number): number {
  if (!communicator) return value;
  scalar[0] = value;
  communicator.sum(scalar);
  return scalar[0];
}

/** Every rank's values, in the order of the ranks. All must give as many. */
export function fromEachRank(communicator: Communicator, own: readonly number[]): number[][] {
  const { rank, size } = communicator;
  const all = new Float64Array(size * own.length);
  all.set(own, rank * own.length);
  communicator.sum(all);
  return Array.from({ length: size }, (_, k) => [...all.subarray(k * own.length, (k + 1) * own.length)]);
}

/** The text that one rank gives. */
export function broadcastText(communicator: Communicator, source: number, text: string): string {
  const bytes = new TextEncoder().encode(communicator.rank === source ? text : '');
  const shared = new Float64Array(sumOverRanks(communicator, bytes.length));
  shared.set(bytes);
  communicator.sum(shared);
  return new TextDecoder().decode(Uint8Array.from(shared));
}

const thrownEverywhere = new WeakSet<Error>();

/** Whether `collectively` threw it, so that no rank is left waiting for this one. */
export const isCollectiveError = (error: unknown) => error instanceof Error && thrownEverywhere.has(error);

/**
 * Does something that may fail on some ranks only, and that sends no message. If it fails on any, all throw the
 * error of the first of those.
 */
export function collectively<Value>(communicator: Communicator | undefined, action: () => Value): Value {
  if (!communicator) return action();
  let outcome: { value: Value } | { error: unknown };
  try {
    outcome = { value: action() };
  } catch (error) {
    outcome = { error };
  }
  const failed = fromEachRank(communicator, ['error' in outcome ? 1 : 0]).flat();
  const first = failed.indexOf(1);
  if (first < 0 && 'value' in outcome) return outcome.value;

  const own = 'error' in outcome ? outcome.error : '';
  const told = own instanceof InputError ? own.diagnostics : own instanceof Error ? own.message : String(own);
  const heard = JSON.parse(broadcastText(communicator, first, JSON.stringify(told))) as typeof told;
  const where = failed.includes(0) ? ` (on rank ${first})` : '';
  const error =
    typeof heard === 'string'
      ? new Error(heard + where, { cause: own })
      : new InputError(...heard.map((each) => ({ ...each, message: each.message + where })));
  thrownEverywhere.add(error);
  throw error;
}
