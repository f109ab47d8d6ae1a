// Moves rows between vectors and messages.

/**
 * Copies `bytes` from each of some planes of some fields; the range counts the planes. Starts and steps are in bytes,
 * and all are whole pairs.
 */
export function copyBlock(
  begin: i32,
  end: i32,
  fields: i32,
  bytes: i32,
  source: usize,
  sourceStart: i32,
  sourcePlane: i32,
  sourceField: i32,
  target: usize,
  targetStart: i32,
  targetPlane: i32,
  targetField: i32,
): void {
  for (let field = 0; field < fields; field++) {
    for (let k = begin; k < end; k++) {
      const from = source + ((sourceStart + field * sourceField + k * sourcePlane) as usize);
      const to = target + ((targetStart + field * targetField + k * targetPlane) as usize);
      let place: usize = 0;
      do v128.store(to + place, v128.load(from + place));
      while ((place += 16) < (bytes as usize));
    }
  }
}
