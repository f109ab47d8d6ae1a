// The WebAssembly instructions that generated kernels use, each as a function from its operands' code to its own.

/** Bytes of the binary format, nested as they were put together. */
export type Code = readonly (number | Code)[];
/** A 32-bit integer: a constant, or code that leaves one. */
export type Integer = number | Code;

export function unsigned(value: number): number[] {
  return value < 128 ? [value] : [128 | (value & 127), ...unsigned(value >>> 7)];
}

function signed(value: number): number[] {
  return value >= -64 && value < 64 ? [value & 127] : [128 | (value & 127), ...signed(value >> 7)];
}

export const integer = (value: Integer): Code => (typeof value === 'number' ? [0x41, signed(value)] : value);

const simd = (opcode: number): Code => [0xfd, unsigned(opcode)];
const onIntegers =
  (opcode: number) =>
  (first: Integer, ...others: Integer[]): Code => [
    integer(first),
    others.map((other) => [integer(other), opcode]),
  ];

/** Comparisons and division are unsigned, so addresses may pass 2 GiB. */
export const i32 = {
  add: onIntegers(0x6a),
  sub: onIntegers(0x6b),
  mul: onIntegers(0x6c),
  div: onIntegers(0x6e),
  and: onIntegers(0x71),
  or: onIntegers(0x72),
  equal: onIntegers(0x46),
  unequal: onIntegers(0x47),
  less: onIntegers(0x49),
  /** The address of item `index`, where items have `bytes` each. */
  item: (array: Integer, index: Integer, bytes: Integer): Code => i32.add(array, i32.mul(index, bytes)),
  load: (address: Code, offset = 0): Code => [address, 0x28, 0, unsigned(offset)],
  store: (address: Code, value: Code, offset = 0): Code => [address, value, 0x36, 0, unsigned(offset)],
  /** A bit for each of the 16 integers at an address that equals `value`. */
  matches(address: Code, value: Code): Code {
    const [splat, equal, narrowWords, narrowHalves, bitmask] = [17, 55, 133, 101, 100].map(simd);
    const [a, b, c, d] = [0, 16, 32, 48].map((offset): Code => [
      v128.load(address, offset),
      value,
      splat,
      equal,
    ]);
    return [a, b, narrowWords, c, d, narrowWords, narrowHalves, bitmask];
  },
  lowestBit: (bits: Code): Code => [bits, 0x68],
  /** array[index + shift] */
  at: (array: Code, index: Integer, shift = 0): Code => i32.load(i32.item(array, index, 4), 4 * shift),
};

export const copyBytes = (to: Code, from: Code, bytes: Code): Code => [to, from, bytes, 0xfc, 10, 0, 0];

const access = (opcode: number, offset: number): Code => [simd(opcode), 0, unsigned(offset)];
const unary =
  (opcode: number) =>
  (a: Code): Code => [a, simd(opcode)];
const binary =
  (opcode: number) =>
  (a: Code, b: Code): Code => [a, b, simd(opcode)];

export const v128 = {
  zero: [simd(12), new Array<number>(16).fill(0)] as Code,
  load: (address: Code, offset = 0): Code => [address, access(0, offset)],
  store: (address: Code, value: Code, offset = 0): Code => [address, value, access(11, offset)],
  storeLowHalf: (address: Code, value: Code, offset = 0): Code => [address, value, access(91, offset), 0],
  and: binary(78),
  or: binary(80),
  /** The bits of `a` where the mask has ones, and else those of `b`. */
  select: (mask: Code, a: Code, b: Code): Code => [a, b, mask, simd(82)],
  /** Picks four of the eight 32-bit words of `a` and `b`. */
  shuffle: (a: Code, b: Code, words: readonly number[]): Code => [
    [a, b, simd(13)],
    words.map((word) => [4 * word, 4 * word + 1, 4 * word + 2, 4 * word + 3]),
  ],
  /** Two doubles, as the low half of a vector of singles; and back. */
  demote: unary(94),
  promote: unary(95),
};

function lanesOf(Numbers: typeof Float32Array | typeof Float64Array) {
  const bytes = Numbers.BYTES_PER_ELEMENT;
  const wide = bytes / 4 - 1;
  const [arithmetic, comparison] = [224 + 12 * wide, 65 + 6 * wide];
  const constants = (values: readonly number[]): Code => [
    simd(12),
    [...new Uint8Array(new Numbers(values).buffer)],
  ];
  return {
    bytes,
    count: 16 / bytes,
    constants,
    constant: (value: number) => constants(new Array<number>(16 / bytes).fill(value)),
    /** One number from memory, in every lane. */
    broadcast: (address: Code, offset = 0): Code => [address, access(9 + wide, offset)],
    loadLane: (into: Code, lane: number, address: Code, offset = 0): Code => [
      address,
      into,
      access(86 + wide, offset),
      lane,
    ],
    storeLane: (address: Code, value: Code, lane: number, offset = 0): Code => [
      address,
      value,
      access(90 + wide, offset),
      lane,
    ],
    /** A number's bits are its sign, its exponent plus `bias`, and then `digits` more. */
    digits: wide ? 52 : 23,
    bias: wide ? 1023 : 127,
    shiftLeft: (a: Code, bits: number): Code => [a, integer(bits), simd(171 + 32 * wide)],
    shiftRight: (a: Code, bits: number): Code => [a, integer(bits), simd(173 + 32 * wide)],
    round: unary(wide ? 148 : 106),
    abs: unary(arithmetic),
    sqrt: unary(arithmetic + 3),
    add: binary(arithmetic + 4),
    sub: binary(arithmetic + 5),
    mul: binary(arithmetic + 6),
    div: binary(arithmetic + 7),
    min: binary(arithmetic + 10),
    max: binary(arithmetic + 11),
    /** These two give masks, for `v128.and`. */
    unequal: binary(comparison + 1),
    greater: binary(comparison + 3),
  };
}

/** A vector register as four singles or as two doubles. */
export type Lanes = ReturnType<typeof lanesOf>;
export const singles = lanesOf(Float32Array);
export const doubles = lanesOf(Float64Array);

export const spreadLane = (value: Code, lane: number) => v128.shuffle(value, value, [lane, lane, lane, lane]);
export const lowHalves = (a: Code, b: Code) => v128.shuffle(a, b, [0, 1, 4, 5]);
export const highHalves = (a: Code, b: Code) => v128.shuffle(a, b, [2, 3, 6, 7]);
export const interleaveLow = (a: Code, b: Code) => v128.shuffle(a, b, [0, 4, 1, 5]);
export const interleaveHigh = (a: Code, b: Code) => v128.shuffle(a, b, [2, 6, 3, 7]);
