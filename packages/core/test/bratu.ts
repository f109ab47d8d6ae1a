// −∇²u − λ eᵘ = f on the unit square, in plain TypeScript: a model problem for the solvers.
import {
  coarsenedGrids,
  controlLength,
  type GridHierarchy,
  PlaneLayout,
  type Runtime,
  type TensorGrid,
  tensorTransfer,
} from '../src/index';

export const uniformAxis = (cells: number, length = 1) =>
  Float64Array.from({ length: cells + 1 }, (_, k) => (length * k) / cells);

function level({ x, y }: TensorGrid, strength: { lambda: number }) {
  const layout = new PlaneLayout(x.length, y.length);

  /** The residual at a node, and its derivative with the sign turned. */
  function equation(state: Float64Array, rhs: Float64Array, i: number, j: number): [number, number] {
    const [width, height] = [controlLength(x, i), controlLength(y, j)];
    const centre = state[layout.index(i, j)];
    const source = width * height * strength.lambda * Math.exp(centre);
    let [residual, slope] = [rhs[layout.index(i, j)] + source, -source];
    for (const step of [-1, 1]) {
      const [across, up] = [height / Math.abs(x[i + step] - x[i]), width / Math.abs(y[j + step] - y[j])];
      residual +=
        across * (state[layout.index(i + step, j)] - centre) +
        up * (state[layout.index(i, j + step)] - centre);
      slope += across + up;
    }
    return [residual, slope];
  }

  const inner = [...y.keys()].slice(1, -1).flatMap((j) => [...x.keys()].slice(1, -1).map((i) => [i, j]));
  return {
    operator: {
      size: layout.plane,
      residual(state: Float64Array, rhs: Float64Array, out: Float64Array) {
        const values = inner.map(([i, j]) => equation(state, rhs, i, j)[0]);
        out.fill(0);
        inner.forEach(([i, j], k) => (out[layout.index(i, j)] = values[k]));
      },
    },
    smoother: {
      smooth(state: Float64Array, rhs: Float64Array, sweeps: number) {
        for (let sweep = 0; sweep < sweeps; sweep++) {
          for (const [i, j] of inner) {
            const [residual, slope] = equation(state, rhs, i, j);
            state[layout.index(i, j)] += residual / slope;
          }
        }
      },
    },
  };
}

export function bratu(runtime: Runtime, grid: TensorGrid, lambda: number) {
  const strength = { lambda };
  const grids = coarsenedGrids(grid, 4);
  const hierarchy: GridHierarchy = {
    levels: grids.map((nodes) => level(nodes, strength)),
    transfers: grids.slice(1).map((coarse, k) => tensorTransfer(runtime, grids[k], coarse, 1)),
  };
  const layout = new PlaneLayout(grid.x.length, grid.y.length);
  const [state, rhs] = [0, 1].map(() => runtime.arena.doubles(layout.plane));
  const centre = () => state[layout.index(grid.x.length >> 1, grid.y.length >> 1)];
  return { hierarchy, strength, state, rhs, centre };
}
