// A case in a link. It stands after the #, which a browser sends to no server.
import { deflateSync, inflateSync, strFromU8, strToU8 } from 'fflate';

const PREFIX = '#case=';
/** In characters. It also bounds what a link can inflate to. */
const LONGEST = 32_000;

/** Undefined for a case that is too long. */
export function hashFor(text: string): string | undefined {
  const packed = btoa(strFromU8(deflateSync(strToU8(text), { level: 9 }), true));
  const hash = PREFIX + packed.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  return hash.length <= LONGEST ? hash : undefined;
}

/** Undefined if the link holds no case. It throws if the case is damaged. */
export function caseIn(hash: string): string | undefined {
  if (!hash.startsWith(PREFIX)) return undefined;
  if (hash.length > LONGEST) throw new RangeError('The link is too long.');
  const packed = atob(hash.slice(PREFIX.length).replaceAll('-', '+').replaceAll('_', '/'));
  return new TextDecoder('utf-8', { fatal: true }).decode(inflateSync(strToU8(packed, true)));
}
