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

/** For each flag, whether any rank has set it. */
export function onAnyRank(communicator: Communicator | undefined, flags: boolean[]): boolean[] {
  if (!communicator) return flags;
  const votes = Float64Array.from(flags, Number);
  communicator.sum(votes);
  return Array.from(votes, (count) => count > 0);
}
