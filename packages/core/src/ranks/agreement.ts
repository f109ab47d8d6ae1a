// Ranks read their own copies of files, and have their own clocks and signals. These keep them on one course.
import { type Diagnostic, InputError } from '../input-error';
import { type Communicator, broadcastText, collectively } from './communicator';

/** Throws on every rank unless all give the same text. */
export function requireSame(
  communicator: Communicator | undefined,
  text: string,
  otherwise: Diagnostic,
): void {
  if (!communicator) return;
  const first = broadcastText(communicator, 0, text);
  collectively(communicator, () => {
    if (text !== first) throw new InputError(otherwise);
  });
}

/** For each wish, whether any rank has it. */
export function onAnyRank(communicator: Communicator | undefined, wishes: boolean[]): boolean[] {
  if (!communicator) return wishes;
  const votes = Float64Array.from(wishes, Number);
  communicator.sum(votes);
  return Array.from(votes, (count) => count > 0);
}
