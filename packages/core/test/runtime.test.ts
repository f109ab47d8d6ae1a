import { setTimeout } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { joinGroups, Runtime, vectorsOfLength } from '../src/index';
import { JobBoard } from '../src/runtime/job-board';

describe('the arena', () => {
  it('keeps views valid as it grows, and zeroes what it hands out again', () => {
    const { arena } = new Runtime(1);
    const early = arena.doubles(10).fill(7);
    const release = arena.mark();
    const { byteOffset } = arena.doubles(5e6).fill(1);
    release();
    const reused = arena.doubles(100);
    expect([early[9], reused.byteOffset, Math.max(...reused)]).toEqual([7, byteOffset, 0]);
  });

  it('keeps only the arrays in what a set-up returns, and frees the rest', () => {
    const { arena } = new Runtime(1);
    const [earlier, onHeap] = [arena.doubles(3).fill(1), Float64Array.of(2)];
    const kept = arena.keepingOnly(() => {
      arena.doubles(2).fill(NaN);
      const long = arena.doubles(1000).fill(3);
      arena.doubles(5e6).fill(NaN);
      const part = arena.copyOf(Int32Array.of(4, 5, 6, 7)).subarray(1, 3);
      return { earlier, onHeap, levels: [{ long, count: 8 }, { long }], part, map: new Map([[9, 10]]) };
    });
    const next = arena.doubles(1e4).fill(NaN);
    expect(kept).toEqual({
      earlier: Float64Array.of(1, 1, 1),
      onHeap,
      levels: [{ long: new Float64Array(1000).fill(3), count: 8 }, { long: kept.levels[0].long }],
      part: Int32Array.of(5, 6),
      map: new Map([[9, 10]]),
    });
    expect(kept.levels[1].long).toBe(kept.levels[0].long);
    expect(kept.part.byteOffset % 64).toBe(0);
    expect(next.byteOffset).toBeLessThan(9000);
  });

  it('refuses to keep what moving would spoil', () => {
    const { arena } = new Runtime(1);
    expect(() =>
      arena.keepingOnly(() => {
        const whole = arena.doubles(100);
        return [whole, whole.subarray(50)];
      }),
    ).toThrow(/views/);
    const pattern = { rowStarts: Int32Array.of(0, 1, 2), columns: Int32Array.of(1, 0) };
    expect(() => arena.keepingOnly(() => joinGroups(pattern, Int32Array.of(0, 0), arena))).toThrow(
      /function/,
    );
  });

  it('addresses memory above 2 GiB, and refuses past 4', () => {
    const runtime = new Runtime(1);
    runtime.arena.doubles(0.3e9);
    const high = runtime.arena.doubles(101).fill(2);
    expect(vectorsOfLength(runtime, 101).dot(high, high)).toBe(404);
    expect(() => runtime.arena.doubles(0.3e9)).toThrow(/4 GiB/);
  });
});

describe('kernels', () => {
  it('refuse an array from outside the arena', () => {
    expect(() => vectorsOfLength(new Runtime(1), 4).dot(new Float64Array(4), new Float64Array(4))).toThrow(
      /arena/,
    );
  });

  it.each([1, 6, 2048, 4099])('pass between precisions on %i values, and touch no others', (length) => {
    const runtime = new Runtime(1);
    const vectors = vectorsOfLength(runtime, length);
    const [x, wide] = [0, 1].map(() => runtime.arena.doubles(length + 3).fill(7));
    const singles = runtime.arena.singles(length + 3).fill(7);
    x.set(x.subarray(0, length).map((_, k) => Math.sin(k + 1)));
    vectors.round(singles, 3, x);
    vectors.widen(wide, singles);
    expect(wide).toEqual(x.map((value, k) => (k < length ? Math.fround(3 * value) : 7)));
    expect(vectors.dotSingles(x, singles)).toBe(vectors.dot(x, wide));
    vectors.addSingles(wide, -1, singles);
    expect(wide).toEqual(x.map((_, k) => (k < length ? 0 : 7)));
  });

  it('give the same bits on any number of threads, while workers start and after they have slept', async () => {
    const length = 300_001;
    async function sums(threads: number): Promise<number[]> {
      const runtime = new Runtime(threads);
      const vectors = vectorsOfLength(runtime, length);
      const [x, y] = [0, 1].map(() => runtime.arena.doubles(length));
      x.forEach((_, k) => (x[k] = Math.sin(k)));
      const found = [];
      for (let round = 0; round < 300; round++) {
        if (round % 100 === 99) await setTimeout(150);
        vectors.combine(y, 0.5, x, 0.9, y);
        found.push(vectors.dot(x, y));
      }
      runtime.close();
      return found;
    }
    expect(await sums(3)).toEqual(await sums(1));
  });

  it('are run whole by the calling thread when no worker comes', () => {
    const ranges: number[][] = [];
    new JobBoard([(begin, end, extra) => ranges.push([begin, end, extra])], 3).run(0, [0, 10, 5]);
    expect(ranges).toEqual([
      [0, 3, 5],
      [3, 6, 5],
      [6, 10, 5],
    ]);
  });
});
