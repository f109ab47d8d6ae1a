// The stream function whose curl is nearest to the velocity: (∇ψ, ∇φ) = (U, curl φ). Along each loop of the boundary
// ψ follows the flow across it, so each loop has one unknown, its level. That is what lets a hole find its own.
import {
  aggregate,
  type Aggregation,
  directSolver,
  finish,
  gmres,
  type GridHierarchy,
  joinGroups,
  fieldsUsedBy,
  krylovCycle,
  reduceBy,
  Runtime,
  type Solver,
  sparseTransfer,
  sumOf,
} from '@vcycle/core';
import type { Triangulation } from '@vcycle/mesh/triangles';
import { ScalarMatrix } from '../solver/algebra/scalar-matrix';
import { type Side, sidesByRim } from '../discretisation/boundary/sides';
import { Elements } from '../discretisation/elements';
import type { Flow } from '../discretisation/flow';
import { sideShapes } from '../discretisation/shapes';
import { type Degree, numberedSpace, type Space, spaceOf } from '../discretisation/space';
import { carriedOver } from './guess';
import { fillMiddles } from './nodal-fields';
import type { SolutionData } from './solution';

const DIRECT_NODES = 200;
/** From nothing, and from the stream function of an earlier iterate, beside whose change the rest is nothing. */
const REDUCTION = { cold: 1e-10, warm: 1e-3 };
/** A loop whose net flow is more than this share of all that crosses it is a source, around which ψ has no one value. */
const SOURCE = 1e-3;

/** The rims of each loop in order. The first starts where ψ is 0: on `inner`, or else at the lowest leftmost corner. */
function loopsOf(mesh: Triangulation): number[][] {
  const { rims, points } = mesh;
  const starting = new Map(rims.map(({ nodes }, rim) => [nodes[0], rim]));
  const next = rims.map(({ nodes }) => starting.get(nodes[nodes.length - 1]) ?? -1);
  const rank = (rim: number) => [
    Number(!rims[rim].names.includes('inner')),
    points[2 * rims[rim].nodes[0] + 1],
    points[2 * rims[rim].nodes[0]],
  ];
  const left = new Set(
    [...rims.keys()].sort(
      (a, b) =>
        rank(a)
          .map((key, k) => key - rank(b)[k])
          .find(Boolean) ?? 0,
    ),
  );
  return [...left].flatMap((first) => {
    const loop = [];
    for (let rim = first; left.delete(rim); rim = next[rim]) loop.push(rim);
    return loop.length > 0 ? [loop] : [];
  });
}

/** Writes ψ at a loop's nodes, from 0 at its start. Returns whether the loop is a source. */
function integrateFlow(sides: readonly Side[], { u, v }: SolutionData, psi: Float64Array): boolean {
  const across = (side: Side, t: number) => {
    const [nx, ny] = side.normalAt(t);
    return sideShapes(t, side.degree).reduce(
      (sum, shape, k) => sum + shape * (u[side.nodes[k]] * nx + v[side.nodes[k]] * ny),
      0,
    );
  };
  // Simpson's rule on each half, which is exact.
  const halves = sides.flatMap((side) =>
    [0, 0.5].map((t) => (across(side, t) + 4 * across(side, t + 0.25) + across(side, t + 0.5)) / 12),
  );
  const net = sumOf(halves);
  const gross = halves.reduce((sum, flow) => sum + Math.abs(flow), 0);
  let sum = 0;
  halves.forEach((flow, k) => {
    psi[sides[k >> 1].nodes[k & 1]] = sum;
    sum += flow - (net * Math.abs(flow)) / (gross || 1);
  });
  // A wall that only slides has a tiny flow across it, whose sum may be as large as its parts.
  const swept = sides.reduce(
    (total, { length, nodes }) => total + length * Math.hypot(u[nodes[1]], v[nodes[1]]),
    0,
  );
  return Math.abs(net) > SOURCE * Math.max(gross, swept);
}

function aggregatedLevels(runtime: Runtime, finest: ScalarMatrix): GridHierarchy {
  const matrices = [finest];
  const transfers = [];
  for (let fine = finest; fine.count > DIRECT_NODES; fine = matrices[matrices.length - 1]) {
    const aggregation = aggregate(fine, fine.values);
    if (aggregation.interpolation.coarseCount > 0.9 * fine.count) break;
    const coarse = new ScalarMatrix(runtime, aggregation.pattern);
    aggregation.sum(fine.values, coarse.values);
    transfers.push(sparseTransfer(runtime, aggregation.interpolation, { components: 1 }));
    matrices.push(coarse);
  }
  const last = matrices[matrices.length - 1];
  const direct = directSolver(runtime, last);
  direct.factor(last.values);
  const exact = {
    smooth: (state: Float64Array, rhs: Float64Array) => {
      direct.solve(rhs, state);
    },
  };
  for (const matrix of matrices) matrix.prepare();
  return {
    levels: matrices.map((operator) => ({ operator, smoother: operator === last ? exact : operator })),
    transfers,
  };
}

/** The equation on one mesh. */
class Poisson {
  readonly loops: number[][];
  private readonly space: Space;
  private readonly elements: Elements;
  private readonly matrix: ScalarMatrix;
  /** Of the dofs into unknowns. */
  private readonly joined: Aggregation;
  private readonly solver: Solver;
  private readonly vectors: Record<'flow' | 'known' | 'load' | 'unknown' | 'rhs', Float64Array>;

  constructor(
    runtime: Runtime,
    readonly mesh: Triangulation,
    degree: Degree,
    private readonly flow: Flow,
  ) {
    const periodic = mesh.rims.some(({ partner }) => partner !== undefined);
    const space = (this.space = periodic
      ? numberedSpace(
          mesh,
          degree,
          Int32Array.from({ length: mesh.points.length / 2 }, (_, node) => node),
        )
      : spaceOf(mesh, degree));
    this.elements = new Elements(runtime, space, flow, false);
    this.matrix = new ScalarMatrix(runtime, this.elements);
    this.elements.run('addLaplacian', this.matrix.values);

    this.loops = loopsOf(mesh);
    const groups = new Int32Array(space.count).fill(-1);
    this.loops.forEach((loop, number) => {
      for (const rim of loop)
        for (const node of mesh.rims[rim].nodes) if (space.dofs[node] >= 0) groups[space.dofs[node]] = number;
    });
    for (let dof = 0, count = this.loops.length; dof < groups.length; dof++)
      if (groups[dof] < 0) groups[dof] = count++;
    this.joined = joinGroups(space, groups);
    const operator = new ScalarMatrix(runtime, this.joined.pattern);
    this.joined.sum(this.matrix.values, operator.values);
    // The equations add up to 0 = 0, so a heavier diagonal makes the first loop's level 0 and changes nothing else.
    operator.values[0] = 2 * operator.values[0] + 1;
    const preconditioner = krylovCycle(runtime, aggregatedLevels(runtime, operator), {
      preSweeps: 0,
      postSweeps: 1,
    });
    this.solver = gmres(runtime, operator, { restart: 10, preconditioner });
    const [known, load, unknown, rhs] = [space.count, space.count, operator.size, operator.size].map(
      (length) => runtime.arena.doubles(length),
    );
    this.vectors = { flow: runtime.arena.doubles(3 * space.count), known, load, unknown, rhs };
  }

  /** `psi` has each loop's values but for their level, and 0 elsewhere. It is completed. */
  solve({ u, v }: SolutionData, psi: Float64Array, guess: Float64Array | undefined): void {
    const { nodes, dofs } = this.space;
    const { groups } = this.joined;
    const { flow, known, load, unknown, rhs } = this.vectors;
    const { length } = this.flow.units;
    for (let dof = 0; dof < nodes.length; dof++) {
      flow[3 * dof] = length * u[nodes[dof]];
      flow[3 * dof + 1] = length * v[nodes[dof]];
      known[dof] = psi[nodes[dof]];
      unknown[groups[dof]] = guess && groups[dof] > 0 ? guess[nodes[dof]] - known[dof] : 0;
    }
    this.elements.run('addCirculation', flow, load.fill(0));
    this.matrix.residual(known, load, load);
    rhs.fill(0);
    for (let dof = 0; dof < nodes.length; dof++) rhs[groups[dof]] += load[dof];
    const enough = reduceBy(guess ? REDUCTION.warm : REDUCTION.cold);
    const rounding = 1e-13 * Math.sqrt(rhs.reduce((sum, value) => sum + value * value, 0) * rhs.length);
    const report = finish(
      this.solver.solve(
        unknown,
        rhs,
        (residuals) => enough(residuals) || residuals[residuals.length - 1] <= rounding,
      ),
    );
    for (let node = 0; node < psi.length; node++)
      if (dofs[node] >= 0) psi[node] += report.reason === 'converged' ? unknown[groups[dofs[node]]] : NaN;
  }
}

/** Finds the stream functions of one problem's solutions, when they are asked for, in a memory of its own. */
export class StreamFunctions {
  private runtime: Runtime | undefined;
  private open: { poisson: Poisson; release(): void } | undefined;
  /** Set while the case's quantities need ψ of every iterate, each of which is a good guess for the next. */
  private last: { psi: Float64Array; mesh: Triangulation } | undefined;

  constructor(
    private readonly flow: Flow,
    private readonly degree: Degree,
  ) {}

  /** NaN if it has no one value. */
  of(data: SolutionData, sides: readonly Side[]): Float64Array {
    const { degree, last } = this;
    const mesh = data.triangulation;
    const poisson = this.poissonOn(mesh);
    const psi = new Float64Array(data.u.length);
    const byRim = sidesByRim(mesh, sides);
    const sources = poisson.loops.filter((loop) =>
      integrateFlow(
        loop.flatMap((rim) => byRim[rim]),
        data,
        psi,
      ),
    );
    if (sources.length > 1) return psi.fill(NaN);
    poisson.solve(data, psi, last && carriedOver(last.psi, last.mesh, mesh, degree));
    if (degree === 1) fillMiddles(mesh, psi);
    const watched = [...this.flow.model.problem.quantities.values()].some((quantity) =>
      fieldsUsedBy(quantity).includes('streamfunction'),
    );
    if (watched && Number.isFinite(psi[0])) this.last = { psi, mesh };
    return psi;
  }

  private poissonOn(mesh: Triangulation): Poisson {
    if (this.open?.poisson.mesh === mesh) return this.open.poisson;
    const runtime = (this.runtime ??= new Runtime(1));
    this.open?.release();
    const release = runtime.arena.mark();
    this.open = { release, poisson: new Poisson(runtime, mesh, this.degree, this.flow) };
    return this.open.poisson;
  }
}
