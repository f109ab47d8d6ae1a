import { type Case, finish, readCase, reduceBy, Runtime } from '@vcycle/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { plannedLevels } from '../src/solver/coarsening';
import { flowOf } from '../src/discretisation/flow';
import { AXES } from '../src/discretisation/frame';
import { gridFamily } from '../src/discretisation/grading';
import { upwindHierarchy } from '../src/solver/hierarchy';
import { CellLayout, PRESSURE } from '../src/discretisation/layout';
import type { DgsEquations } from '../src/discretisation/equations';
import { levelOf } from '../src/discretisation/level';
import { collocatedLine, staggeredLine } from '../src/discretisation/line';
import { systemBytes } from '../src/solver/memory';
import { accurateOperator, upwindOperator } from '../src/discretisation/operators';
import { dgsSystem } from '../src/solver/system';
import { cubeCase, DEFAULT_OPTIONS, ductCase } from './cases';

function setUp(
  input: Case,
  cells: number[],
  { scheme = 'upwind', uniform = false }: { scheme?: DgsEquations['scheme']; uniform?: boolean } = {},
) {
  const runtime = new Runtime(1);
  const flow = flowOf(readCase(input), DEFAULT_OPTIONS);
  const nodes = gridFamily(flow, uniform, false).nodes(cells);
  const layout = new CellLayout(nodes.map(scheme === 'collocated' ? collocatedLine : staggeredLine));
  const level = levelOf(
    { runtime, flow, scheme, isPaper: false, density: flow.density, rate: 0, upwinding: 1, outflow: 0 },
    layout,
    false,
  );
  const vector = (size = layout.size) => runtime.arena.doubles(size);
  function scattered(seed: number): Float64Array {
    const values = vector();
    for (let k = 0; k < values.length; k++) values[k] = Math.sin(seed + 0.37 * k * (k + seed));
    return values;
  }
  return { runtime, flow, layout, level, vector, scattered };
}

const largest = (values: Float64Array) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const gap = (a: Float64Array, b: Float64Array) => largest(a.map((value, k) => value - b[k]));
const massPart = (vector: Float64Array) => vector.subarray((PRESSURE * vector.length) / 4);
const anyCells = fc.array(fc.integer({ min: 3, max: 13 }), { minLength: 3, maxLength: 3 });
const SEEDED = { seed: 1984, numRuns: 12 };

describe('the discrete equations', () => {
  it("are the paper's (14) on the collocated grid", () => {
    const { flow, layout, level, vector, scattered } = setUp(cubeCase(30), [7, 7, 7], {
      scheme: 'collocated',
      uniform: true,
    });
    const [state, residual, h] = [scattered(1), vector(), 1 / 7];
    accurateOperator(level).residual(state, vector(), residual);
    for (const node of [
      [1, 2, 3],
      [4, 1, 5],
      [5, 5, 1],
      [2, 4, 2],
    ]) {
      const [i, j, k] = node;
      const at = (field: number, axis = 0, step = 0) => {
        const [x, y, z] = node.with(axis, node[axis] + step);
        return state[layout.index(field, x, y, z)];
      };
      const forward = (field: number, axis: number) => (at(field, axis, 1) - at(field)) / h;
      const backward = (field: number, axis: number) => (at(field) - at(field, axis, -1)) / h;
      const sum = (term: (axis: number) => number) => AXES.map(term).reduce((a, b) => a + b);
      for (const own of AXES) {
        const friction = sum((axis) => (forward(own, axis) - backward(own, axis)) / h);
        const convection = sum((axis) => at(axis) * (at(axis) >= 0 ? backward : forward)(own, axis));
        const expected = flow.viscosity * friction - flow.density * convection - forward(PRESSURE, own);
        expect(residual[layout.index(own, i, j, k)] / h ** 3).toBeCloseTo(expected, 10);
      }
      expect(residual[layout.index(PRESSURE, i, j, k)] / h ** 3).toBeCloseTo(
        -sum((axis) => backward(axis, axis)),
        10,
      );
    }
  });

  it('are the same in the two kernels where both are upwind, and leave nothing in the halo', () => {
    fc.assert(
      fc.property(anyCells, (cells) => {
        const { level, vector, scattered } = setUp(ductCase(50, 2), cells, { uniform: true });
        const [state, rhs, accurate, upwind] = [scattered(1), scattered(2), vector(), scattered(3)];
        accurateOperator(level).residual(state, rhs, accurate);
        upwindOperator(level).residual(state, rhs, upwind);
        expect(gap(accurate, upwind)).toBeLessThan(1e-13);
        const [x, y, z] = cells;
        expect(upwind.filter((value) => value !== 0).length).toBe(4 * x * y * z - y * z - x * z);
      }),
      SEEDED,
    );
  });
});

describe('the transfers', () => {
  it('give every coarse cell the mass balance of the cells that it covers', () => {
    fc.assert(
      fc.property(
        anyCells,
        fc.constantFrom('point', 'plane' as const),
        fc.boolean(),
        (cells, relaxation, collocated) => {
          const { layout, level, vector, scattered } = setUp(ductCase(10, 2), cells, {
            scheme: collocated ? 'collocated' : 'upwind',
          });
          const { levels, transfers } = upwindHierarchy(level, plannedLevels(layout, relaxation, 10), 1);
          expect(levels[levels.length - 1].operator.size).toBeLessThan(layout.size);
          let state = scattered(1);
          for (const [depth, transfer] of transfers.entries()) {
            const [fine, coarse] = [levels[depth].operator, levels[depth + 1].operator];
            const [residual, restricted, own, coarseState] = [
              vector(fine.size),
              vector(coarse.size),
              vector(coarse.size),
              vector(coarse.size),
            ];
            fine.residual(state, residual, residual);
            transfer.restrictResidual(residual, restricted);
            transfer.restrictState(state, coarseState);
            coarse.residual(coarseState, own, own);
            expect(gap(massPart(own), massPart(restricted))).toBeLessThan(1e-13);
            state = coarseState;
          }
        },
      ),
      SEEDED,
    );
  });
});

describe('a solve', () => {
  for (const [name, input] of Object.entries({ duct: ductCase(100, 3), cube: cubeCase(100) })) {
    it(`of the ${name} leaves divergence at its tolerance on every level, in the memory that was promised`, () => {
      const { runtime, flow, layout, level, vector } = setUp(input, [14, 12, 18]);
      const own = new Runtime(1);
      const system = dgsSystem(own, flow, layout, DEFAULT_OPTIONS);
      expect(finish(system.solve(reduceBy(1e-10))).reason).toBe('converged');
      const planned = plannedLevels(layout, 'auto', flow.reynolds);
      expect(own.arena.peakBytes + 16 * layout.size).toBeLessThan(systemBytes(planned));

      const { levels, transfers } = upwindHierarchy(level, planned, 1);
      const states = levels.map(({ operator }) => runtime.arena.doubles(operator.size));
      states[0].set(system.solution().state.values);
      for (const [depth, { operator }] of levels.entries()) {
        if (depth > 0) transfers[depth - 1].restrictState(states[depth - 1], states[depth]);
        const residual = vector(operator.size);
        operator.residual(states[depth], residual, residual);
        // A coarse cell has the sum of its cells' residuals.
        const joined = layout.size / operator.size;
        expect(largest(massPart(residual))).toBeLessThan(1e-10 * system.restResidual * Math.sqrt(joined));
      }
    });
  }

  it('relaxes planes where they are small and their cells are long, and semi-coarsens elsewhere', () => {
    const { layout } = setUp(ductCase(1, 4), [16, 16, 4], { uniform: true });
    const plan = (reynolds: number) =>
      plannedLevels(layout, 'auto', reynolds).map(
        (level) => `${level.layout.cells.join()}${level.withinPlanes ? ' planes' : ''}`,
      );
    expect(plan(1).slice(0, 3)).toEqual(['16,16,4', '8,8,4', '4,4,4 planes']);
    expect(plan(1000).join()).not.toContain('planes');
  });
});
