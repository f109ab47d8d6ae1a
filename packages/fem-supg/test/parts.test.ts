import { type Case, readCase, Runtime } from '@vcycle/core';
import { BlockMatrix, blockVector, interpolated } from '@vcycle/fem';
import { withGeometry } from '@vcycle/mesh';
import { refine, triangulate } from '@vcycle/mesh/triangles';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { FlowEquations } from '../src/discretisation/equations/flow-equations';
import { LaminarEquations } from '../src/discretisation/equations/laminar-equations';
import { flowOf } from '../src/discretisation/flow';
import { injection, prolongation } from '../src/discretisation/grids/interpolation';
import { type MeshSpace, spaceOf } from '../src/discretisation/space';
import type { Degree } from '../src/options';
import { fluid } from './solve';

function setUp(input: Case) {
  const problem = withGeometry(readCase(input));
  return { problem, mesh: triangulate(problem), runtime: new Runtime(1) };
}

const BEARING: Case = {
  physics: fluid(0.02, { bodyForce: ['y', 'x*y'] }),
  domain: { shape: 'annulus', innerRadius: 1, outerRadius: 2, offset: 0.3 },
  boundaries: { inner: { type: 'wall', rotation: 1 }, outer: { type: 'slip' } },
};

/** The relative gap between the Jacobian's product with a direction, and central differences of the residual. */
function jacobianError(runtime: Runtime, equations: FlowEquations): number {
  const { fields, size, space } = equations;
  const [state, direction, zero, moved, ahead, behind] = Array.from({ length: 6 }, () =>
    runtime.arena.doubles(size),
  );
  state.set(state.map((_, k) => Math.sin(0.37 * k * k)));
  direction.set(state.map((_, k) => Math.cos(0.91 * k * k)));
  equations.constraints.project(direction);
  const matrix = new BlockMatrix(runtime, { fields }, space.pattern);
  equations.linearise(state, matrix, { kind: 'exact' });
  const claimed = matrix.vector();
  matrix.residual(blockVector(runtime, fields, direction), claimed, claimed);
  for (const [step, out] of [
    [1e-7, ahead],
    [-1e-7, behind],
  ] as const) {
    moved.set(state.map((value, k) => value + step * direction[k]));
    equations.residual(moved, zero, out);
  }
  const wanted = blockVector(
    runtime,
    fields,
    ahead.map((value, k) => (value - behind[k]) / 2e-7),
  );
  return Math.hypot(...claimed.map((value, k) => value - wanted[k])) / Math.hypot(...claimed);
}

it.each<Degree>([1, 2])(
  'has the Jacobian of its residual on curved cells with slip, at degree %i',
  (degree) => {
    const { problem, mesh, runtime } = setUp(BEARING);
    const flow = flowOf(problem, mesh);
    const space = spaceOf(runtime, mesh, degree, flow.units.length);
    expect(jacobianError(runtime, new LaminarEquations(runtime, space, flow))).toBeLessThan(1e-5);
  },
);

it('interpolates its own polynomials exactly between any adapted meshes', () => {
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
      const [middle, runtime] = [refine(mesh, marked(mesh)), new Runtime(1)];
      const coarse = spaceOf(runtime, middle, low, 1);
      const fine = spaceOf(runtime, low === high ? refine(middle, marked(middle)) : middle, high, 1);
      const sampled = ({ pointOfNode, coordinates }: MeshSpace) =>
        Float64Array.from(pointOfNode, (point) => {
          const [x, y] = coordinates.subarray(2 * point);
          return 1 + x - 2 * y + (low === 2 ? x * (x + y) : 0);
        });
      for (const [interpolation, from, to] of [
        [prolongation(coarse, fine), coarse, fine],
        [injection(fine, coarse), fine, coarse],
      ] as const) {
        const [got, wanted] = [
          interpolated(interpolation, sampled(from), new Float64Array(to.nodeCount)),
          sampled(to),
        ];
        expect(Math.hypot(...got.map((value, k) => value - wanted[k]))).toBeLessThan(1e-12);
      }
    }),
    { seed: 3, numRuns: 12 },
  );
});
