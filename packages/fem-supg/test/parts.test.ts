import { type Case, readCase, Runtime } from '@vcycle/core';
import { checkTransfer } from '@vcycle/core/testing';
import { withGeometry } from '@vcycle/mesh';
import { refine, triangulate } from '@vcycle/mesh/triangles';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BlockMatrix } from '../src/solver/algebra/block-matrix';
import { Equations } from '../src/discretisation/equations/laminar-equations';
import { flowOf } from '../src/discretisation/flow';
import { type Degree, type Space, spaceOf } from '../src/discretisation/space';
import { flowTransfer, interpolationBetween } from '../src/discretisation/grids/interpolation';
import { fluid } from './solve';

function setUp(input: Case) {
  const problem = withGeometry(readCase(input));
  const mesh = triangulate(problem);
  return { mesh, flow: flowOf(problem, mesh) };
}

it.each<Degree>([1, 2])(
  'has the Jacobian of its residual on curved cells with slip, at degree %i',
  (degree) => {
    const { mesh, flow } = setUp({
      physics: fluid(0.02, { bodyForce: ['y', 'x*y'] }),
      domain: { shape: 'annulus', innerRadius: 1, outerRadius: 2, offset: 0.3 },
      boundaries: { inner: { type: 'wall', rotation: 1 }, outer: { type: 'slip' } },
    });
    const runtime = new Runtime(1);
    const equations = new Equations(runtime, spaceOf(mesh, degree), flow);
    const [state, direction, zero, moved, ahead, behind, claimed] = Array.from({ length: 7 }, () =>
      runtime.arena.doubles(equations.size),
    );
    state.set(state.map((_, k) => Math.sin(0.37 * k * k)));
    direction.set(state.map((_, k) => Math.cos(0.91 * k * k)));
    equations.constraints.project(direction);
    const matrix = new BlockMatrix(runtime, equations.elements);
    equations.linearise(state, 'exact', matrix);
    matrix.residual(direction, zero, claimed);
    for (const [step, out] of [
      [1e-6, ahead],
      [-1e-6, behind],
    ] as const) {
      moved.set(state.map((value, k) => value + step * direction[k]));
      equations.residual(moved, zero, out);
    }
    const gap = claimed.map((value, k) => value - (ahead[k] - behind[k]) / 2e-6);
    expect(Math.hypot(...gap) / Math.hypot(...claimed)).toBeLessThan(1e-5);
  },
);

it('interpolates its own polynomials exactly between any adapted meshes, and restricts by the transpose', () => {
  const { mesh } = setUp({
    physics: fluid(1),
    domain: { shape: 'box', size: [2, 1] },
    boundaries: { default: { type: 'wall' } },
  });
  const marks = fc.array(fc.boolean(), { minLength: 7, maxLength: 31 });
  fc.assert(
    fc.property(marks, fc.constantFrom<[Degree, Degree]>([1, 1], [2, 2], [1, 2]), (pattern, [low, high]) => {
      const marked = ({ cells }: typeof mesh) =>
        Uint8Array.from({ length: cells.length / 6 }, (_, cell) =>
          Number(pattern[cell % pattern.length] && cell % 3 === 0),
        );
      const middle = refine(mesh, marked(mesh));
      const [coarse, fine] = [
        spaceOf(middle, low),
        spaceOf(low === high ? refine(middle, marked(middle)) : middle, high),
      ];
      const runtime = new Runtime(1);
      const transfer = flowTransfer(runtime, interpolationBetween(coarse, fine), undefined, undefined);
      checkTransfer(runtime, transfer, { fine: 3 * fine.count, coarse: 3 * coarse.count });

      const sampled = ({ count, nodes, mesh: { points } }: Space) =>
        runtime.arena.copyOf(
          Float64Array.from({ length: 3 * count }, (_, k) => {
            const [x, y] = points.subarray(2 * nodes[Math.floor(k / 3)]);
            return [1, x - 2 * y, low === 2 ? x * (x + y) : y][k % 3];
          }),
        );
      const [prolonged, restricted] = [fine, coarse].map(({ count }) => runtime.arena.doubles(3 * count));
      transfer.addCorrection(sampled(coarse), prolonged);
      transfer.restrictState(sampled(fine), restricted);
      for (const [got, wanted] of [
        [prolonged, sampled(fine)],
        [restricted, sampled(coarse)],
      ])
        expect(Math.hypot(...got.map((value, k) => value - wanted[k]))).toBeLessThan(1e-12);
    }),
    { seed: 3, numRuns: 12 },
  );
});
