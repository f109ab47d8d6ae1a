import { range } from '../arrays';
import { type Code, highHalves, interleaveHigh, interleaveLow, lowHalves, v128 } from './instructions';
import type { Body } from './module';

/** Up to four vectors of singles, with lanes and vectors exchanged. */
export function transposeFour(body: Body, vectors: Code[]): Code[] {
  const [a, b, c, d] = range(4).map((k) => vectors.at(k) ?? v128.zero);
  const [abLow, cdLow, abHigh, cdHigh] = [
    interleaveLow(a, b),
    interleaveLow(c, d),
    interleaveHigh(a, b),
    interleaveHigh(c, d),
  ].map((code) => body.vector(code));
  return [
    lowHalves(abLow, cdLow),
    highHalves(abLow, cdLow),
    lowHalves(abHigh, cdHigh),
    highHalves(abHigh, cdHigh),
  ].map((code) => body.vector(code));
}
