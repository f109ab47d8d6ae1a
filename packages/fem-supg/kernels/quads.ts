// A quad holds the u, v and p of a node in single precision, and a 0. A block is the three quads of its columns.
export const BLOCK_BYTES: usize = 48;

export function blockAt(values: usize, entry: i32): usize {
  return values + (entry as usize) * BLOCK_BYTES;
}

export function quadAt(quads: usize, index: i32): usize {
  return quads + ((index as usize) << 4);
}

export function all(value: f32): v128 {
  return f32x4.splat(value);
}

/** sum + a × quad */
export function addScaled(sum: v128, a: f32, quad: v128): v128 {
  return f32x4.add(sum, f32x4.mul(all(a), quad));
}

/** The block times the quad that is stored at `vector`. */
export function blockTimes(block: usize, vector: usize): v128 {
  return f32x4.add(
    f32x4.add(
      f32x4.mul(v128.load(block), v128.load32_splat(vector)),
      f32x4.mul(v128.load(block, 16), v128.load32_splat(vector, 4)),
    ),
    f32x4.mul(v128.load(block, 32), v128.load32_splat(vector, 8)),
  );
}
