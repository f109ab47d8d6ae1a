import { type Case, finish, reduceBy, Runtime } from '@vcycle/core';
import { afterAll, describe, expect, it } from 'vitest';
import { compressibleEquations } from '../src/discretisation/flow/equations';
import { type CompressiblePhysics, freeStreamOf } from '../src/discretisation/flow/free-stream';
import type { PolygonMesh } from '../src/discretisation/mesh/polygon-mesh';
import { meshFamily } from '../src/discretisation/mesh/families';
import { nearestFinder } from '../src/discretisation/mesh/wall-distance';
import { radiationEquations } from '../src/discretisation/radiation/equations';
import type { MultilevelEquations, LevelEquations } from '../src/discretisation/equations';
import { flowSolver, radiationSolver } from '../src/solver/nonlinear';
import { airfoil, MESH_FILE, mixedSquare, problemOf } from './cases';

type Field = (x: number, y: number) => number[];

const OPTIONS = {
  iteration: 'tuned',
  preconverge: 0,
  multigrid: 'linear',
  directions: 'auto',
  krylov: true,
  relaxation: 'gauss-seidel',
  lines: true,
  stages: 3,
  cycles: 1,
  levels: 6,
  vortex: false,
} as const;
const runtime = new Runtime(1);
afterAll(() => {
  runtime.close();
});

function slope(field: Field, axis: number): Field {
  const [dx, dy] = axis === 0 ? [1e-4, 0] : [0, 1e-4];
  return (x, y) => {
    const behind = field(x - dx, y - dy);
    return field(x + dx, y + dy).map((value, k) => (value - behind[k]) / 2e-4);
  };
}
const divergence =
  (flux: (axis: number) => Field): Field =>
  (x, y) => {
    const [alongX, alongY] = [0, 1].map((axis) => slope(flux(axis), axis)(x, y));
    return alongX.map((value, k) => value + alongY[k]);
  };

/** x and y of one of the mesh's nodes in each volume of a level. */
const places = new WeakMap<LevelEquations, Float64Array>();

function placed<Built extends MultilevelEquations>(equations: Built, { points }: PolygonMesh): Built {
  let above = points;
  for (const level of equations.levels) {
    const own = new Float64Array(2 * level.layout.count);
    level.agglomerate.interpolation.columns.forEach((group, node) => {
      own.set(above.subarray(2 * node, 2 * node + 2), 2 * group);
    });
    places.set(level, (above = own));
  }
  return equations;
}

function sampled(level: LevelEquations, field: Field, integrated = false): Float64Array {
  const centres = places.get(level) ?? [];
  const values = runtime.arena.doubles(level.size);
  level.agglomerate.volumes.forEach((volume, node) => {
    const own = field(centres[2 * node], centres[2 * node + 1]);
    values.set(
      own.map((value) => (integrated ? volume : 1) * value),
      own.length * node,
    );
  });
  return values;
}

const gap = (a: Float64Array, b: Float64Array) =>
  Math.sqrt(a.reduce((sum, value, k) => sum + (value - b[k]) ** 2, 0) / a.length);

function flowOn(
  cells: number,
  physics: Partial<Record<'reynolds', number>> & { turbulence?: 'spalart-allmaras' },
) {
  const written: Case = {
    physics: { model: 'compressible', mach: 0.5, angleOfAttack: 20, ...physics },
    domain: MESH_FILE,
    boundaries: { default: { type: 'farfield' } },
  };
  const problem = problemOf(written, mixedSquare(cells));
  const stream = freeStreamOf(problem.physics as CompressiblePhysics);
  const mesh = meshFamily(problem).mesh(0);
  return { stream, equations: placed(compressibleEquations(runtime, mesh, stream, OPTIONS), mesh) };
}

function radiationOn(
  cells: number,
  atomicNumber: (at: readonly number[]) => number,
  multigrid: 'linear' | 'fas' = 'linear',
) {
  const written: Case = {
    physics: { model: 'radiation-diffusion', atomicNumber: 1, conductivity: 0.1 },
    domain: MESH_FILE,
    boundaries: { default: { type: 'wall' } },
    initial: { E: 1, T: 1 },
    time: { end: 1, step: 1 },
  };
  const mesh = meshFamily(problemOf(written, mixedSquare(cells))).mesh(0);
  const equations = radiationEquations(
    runtime,
    mesh,
    { atomicNumber, conductivity: 0.1 },
    { ...OPTIONS, multigrid },
  );
  return Object.assign(placed(equations, mesh), { perTime: 2 });
}

/** How far the level's matrix is from central differences of its residual, relative to them. */
function jacobianError(level: LevelEquations, state: Float64Array): number {
  const [zero, direction, moved, ahead, behind, claimed] = [0, 1, 2, 3, 4, 5].map(() =>
    runtime.arena.doubles(level.size),
  );
  direction.set(direction.map((_, k) => Math.sin(0.37 * k * k)));
  [ahead, behind].forEach((out, side) => {
    moved.set(state.map((value, k) => value + (0.5 - side) * 1e-7 * direction[k]));
    level.residual(moved, zero, out);
  });
  level.linearise(state);
  level.matrices[0].factor(Infinity);
  level.matrices[0].residual(direction, zero, claimed);
  const differenced = ahead.map((value, k) => (value - behind[k]) / 1e-7);
  return gap(claimed, differenced) / gap(differenced, zero);
}

/** FAS keeps the Jacobian of the lines alone, so its smoother must be one Jacobi sweep of the whole matrix from 0. */
function expectSameLineSolves(whole: LevelEquations, lines: LevelEquations, state: Float64Array): void {
  for (const level of [whole, lines]) {
    level.freeze?.(state);
    level.linearise(state);
  }
  whole.matrices.forEach((matrix, set) => {
    const [zero, rhs, swept] = [0, 1, 2].map(() => runtime.arena.doubles(matrix.size));
    rhs.set(rhs.map((_, k) => Math.sin(0.37 * k * k)));
    for (const each of [matrix, lines.matrices[set]]) each.factor(Infinity);
    matrix.relax(swept, rhs, 1, true, [1]);
    lines.matrices[set].solveLines(rhs);
    expect(gap(rhs, swept) / gap(swept, zero)).toBeLessThan(1e-3);
    expect(lines.matrices[set].blocks.length).toBeLessThan(matrix.blocks.length / 2);
  });
}

describe('flow', () => {
  it.each([{}, { reynolds: 100 }])('keeps a free stream uniform on every level, with %j', (physics) => {
    const { stream, equations } = flowOn(24, physics);
    expect(equations.levels.length).toBeGreaterThan(2);
    for (const level of equations.levels) {
      const [zero, out] = [0, 1].map(() => runtime.arena.doubles(level.size));
      level.residual(
        sampled(level, () => [0, ...stream.direction, 1]),
        zero,
        out,
      );
      expect(gap(out, zero)).toBeLessThan(1e-15);
    }
  });

  it.each([{}, { reynolds: 20 }])('has the Jacobian of its first-order fluxes, with %j', (physics) => {
    const level = flowOn(16, physics).equations.levels[1];
    // The dissipation's coefficients count as constants, which is exact where the state is uniform.
    expect(
      jacobianError(
        level,
        sampled(level, () => [0, Math.cos(Math.PI / 9), Math.sin(Math.PI / 9), 1]),
      ),
    ).toBeLessThan(1e-5);
    expect(
      jacobianError(
        level,
        sampled(level, (x, y) => [0.1 * x, 1 - 0.1 * y, 0.3 + 0.1 * x * y, 1 + 0.05 * y]),
      ),
    ).toBeLessThan(0.02);
  });

  it.each([{}, { reynolds: 50 }])('is of second order on a manufactured solution, with %j', (physics) => {
    const errors = [24, 48].map((cells) => {
      const { stream, equations } = flowOn(cells, physics);
      const heat = 1 / (0.4 * stream.mach ** 2);
      const exact: Field = (x, y) => {
        const bump = (Math.sin(Math.PI * x) * Math.sin(Math.PI * y)) ** 2;
        return [
          0.1 * bump,
          stream.direction[0] - 0.2 * bump * y,
          stream.direction[1] + 0.2 * bump * x,
          1 + 0.1 * bump,
        ];
      };
      const flux =
        (axis: number): Field =>
        (x, y) => {
          const [p, u, v, T] = exact(x, y);
          const slopes = [0, 1].map((by) => slope(exact, by)(x, y));
          const viscosity = (stream.viscosity * T ** 1.5 * (1 + stream.sutherland)) / (T + stream.sutherland);
          const dilatation = (2 / 3) * (slopes[0][1] + slopes[1][2]);
          const stress = [0, 1].map(
            (k) => viscosity * (slopes[axis][1 + k] + slopes[k][1 + axis] - (k === axis ? dilatation : 0)),
          );
          const mass = ((1 + p / stream.pressure) / T) * [u, v][axis];
          const conducted = (heat * viscosity * slopes[axis][3]) / 0.72;
          const energy =
            mass * (heat * (T - 1) + (u * u + v * v - 1) / 2) - u * stress[0] - v * stress[1] - conducted;
          return [
            mass,
            ...[u, v].map((speed, k) => mass * speed + (k === axis ? p : 0) - stress[k]),
            energy / (heat + 0.5),
          ];
        };
      const [finest] = equations.levels;
      const state = sampled(finest, () => [0, ...stream.direction, 1]);
      const solver = flowSolver(runtime, equations, OPTIONS, { courant: 10, patience: 10 });
      const rhs = sampled(finest, divergence(flux), true);
      expect(finish(solver.solve(state, rhs, reduceBy(1e-7))).reason).toBe('converged');
      return gap(state, sampled(finest, exact));
    });
    expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(1.85);
  });
});

describe('radiation', () => {
  const exact: Field = (x, y) => [
    2 + Math.cos(Math.PI * x) * (1 + 0.3 * Math.cos(Math.PI * y)),
    1 + 0.3 * Math.cos(Math.PI * y),
  ];

  it('has its exact Jacobian on every level', () => {
    for (const level of radiationOn(16, ([x]) => (x > 0.5 ? 3 : 1)).levels)
      expect(
        jacobianError(
          level,
          sampled(level, (x, y) => [1 + x + 2.3 * y, 1 + x * y]),
        ),
      ).toBeLessThan(1e-5);
  });

  it('stores only the lines for FAS', () => {
    const [whole, lines] = (['linear', 'fas'] as const).map(
      (multigrid) => radiationOn(16, ([x]) => (x > 0.5 ? 3 : 1), multigrid).levels[0],
    );
    expectSameLineSolves(whole, lines, sampled(whole, exact));
  });

  it('is of second order on a manufactured solution', () => {
    // The limiter acts along each edge, so it is the continuous one only where it is idle: in an opaque medium.
    const opacity = 1e4;
    const source: Field = (x, y) => {
      const [E, T] = exact(x, y);
      const flux =
        (axis: number): Field =>
        (...at) => {
          const [[, own], [byE, byT]] = [exact(...at), slope(exact, axis)(...at)];
          return [(-byE * own ** 3) / (3 * opacity), -0.1 * own ** 2.5 * byT];
        };
      const emitted = opacity * (T - E / T ** 3);
      return divergence(flux)(x, y).map((value, k) => value + (k === 0 ? 2 * E - emitted : 2 * T + emitted));
    };
    const errors = [16, 32].map((cells) => {
      const equations = radiationOn(cells, () => Math.cbrt(opacity));
      const [state, truth] = [0, 1].map(() => sampled(equations.levels[0], exact));
      const solver = radiationSolver(runtime, equations, OPTIONS);
      finish(solver.solve(state, sampled(equations.levels[0], source, true), reduceBy(1e-6)));
      return gap(state, truth);
    });
    expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(1.8);
  });
});

describe("a turbulent airfoil's mesh", () => {
  const problem = problemOf(airfoil({ mach: 0.3, reynolds: 6e6, turbulence: 'spalart-allmaras' }, {}));
  const mesh = meshFamily(problem).mesh(0);

  it('coarsens about fourfold with no volume lost, and has lines through the wall layer', () => {
    const { levels } = compressibleEquations(
      runtime,
      mesh,
      freeStreamOf(problem.physics as CompressiblePhysics),
      OPTIONS,
    );
    const [fine, coarse] = levels.map(({ agglomerate }) => agglomerate);
    const total = (volumes: Float64Array) => volumes.reduce((sum, volume) => sum + volume);
    expect(fine.volumes.length / coarse.volumes.length).toBeGreaterThan(3.5);
    expect(total(coarse.volumes) / total(fine.volumes)).toBeCloseTo(1, 12);
    const { lineStarts } = levels[0].layout;
    expect(lineStarts.filter((start, k) => lineStarts[k + 1] - start >= 12).length).toBeGreaterThan(48);
  });

  it('stores only the lines for FAS, on several strips', () => {
    const [stream, fine] = [
      freeStreamOf(problem.physics as CompressiblePhysics),
      meshFamily(problem).mesh(3),
    ];
    const [whole, lines] = (['linear', 'fas'] as const).map(
      (multigrid) =>
        compressibleEquations(runtime, fine, stream, { ...OPTIONS, multigrid, levels: 1 }).levels[0],
    );
    expect(lines.layout.spans.strips.count).toBeGreaterThan(1);
    const state = runtime.arena.doubles(whole.size);
    state.set(
      state.map(
        (_, k) => (k < 4 * whole.layout.count ? [0, 1, 0.1, 1][k & 3] : 0.01) * (1 + 0.01 * Math.sin(k)),
      ),
    );
    expectSameLineSolves(whole, lines, state);
  });

  it('finds the same nearest wall as a search of all edges', () => {
    const walls = mesh.boundaryEdges.filter(({ condition }) => condition.type === 'wall');
    const [nearest, ...each] = [walls, ...walls.map((edge) => [edge])].map((edges) =>
      nearestFinder(mesh, edges),
    );
    for (let k = 0; k < mesh.points.length; k += 14) {
      const [x, y] = mesh.points.subarray(k);
      expect(nearest(x, y).distance).toBe(Math.min(...each.map((find) => find(x, y).distance)));
    }
  });
});
