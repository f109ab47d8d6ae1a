// How many unknowns a second hp's Jacobian takes, for each shape of cell and each degree.
import { readCase, Runtime } from '@vcycle/core';
import { flowModel } from '@vcycle/core/model';
import { spaceOn, WeakForm } from '@vcycle/fem';
import { type CellMesh, type CellShape, topologyOf } from '@vcycle/mesh/meshing';
import { formulationOf } from '../packages/fem-hp/src/discretisation/formulation/formulation';
import {
  listed,
  PARAMETER_COUNT,
  parametersAt,
} from '../packages/fem-hp/src/discretisation/formulation/parameters';
import { inTurns, printTable } from './measure';

const DEGREES = [2, 3, 4, 5, 6];
const NODES = { 2: 100_000, 3: 60_000 };

/** The cells that fill a unit square or cube. A corner is numbered by the bits of its coordinates, and 8 is the centre. */
const FILLINGS: Record<CellShape, string> = {
  triangle: '012 321',
  quadrilateral: '0123',
  tetrahedron: '0137 0175 0273 0267 0457 0476',
  hexahedron: '01234567',
  prism: '012456 321765',
  pyramid: '01238 46578 04158 23678 02468 15378',
};

function latticeMesh(shape: CellShape, across: number): CellMesh {
  const { corners } = topologyOf(shape);
  const dimensions = corners[0].length as 2 | 3;
  const axes = [...corners[0].keys()];
  const side = 2 * across + 1;
  const vertices = Int32Array.from(
    Array.from({ length: across ** dimensions }, (_, box) =>
      axes.map((axis) => Math.floor(box / across ** axis) % across),
    ).flatMap((box) =>
      Array.from(FILLINGS[shape].replaceAll(' ', ''), Number).map((corner) =>
        axes.reduce(
          (sum, axis) =>
            sum + (2 * box[axis] + (corner === 8 ? 1 : 2 * ((corner >> axis) & 1))) * side ** axis,
          0,
        ),
      ),
    ),
  );
  // Every cell is an affine image of the reference cell, so the corners on its axes give its map.
  const spanning = [
    0,
    ...axes.map((axis) => corners.findIndex((corner) => corner.every((x, k) => x === Number(k === axis)))),
  ];
  return {
    dimensions,
    vertexCount: side ** dimensions,
    blocks: [{ shape, first: 0, count: vertices.length / corners.length, vertices }],
    mapAt: (_, points) => (cell, out) => {
      for (const axis of axes) {
        const [start, ...ends] = spanning.map(
          (corner) => Math.floor(vertices[cell * corners.length + corner] / side ** axis) % side,
        );
        points.forEach(
          (point, k) =>
            (out[dimensions * k + axis] = point.reduce(
              (x, along, n) => x + along * (ends[n] - start),
              start,
            )),
        );
      }
    },
    ...{ boundaries: new Map(), regions: new Map(), periodic: [] },
  };
}

/** In millions of unknowns a second, on one thread and on two. */
function speedsOf(shape: CellShape, degree: number): number[] {
  const dimensions = topologyOf(shape).corners[0].length as 2 | 3;
  const across = Math.round((NODES[dimensions] / (shape === 'pyramid' ? 2 : 1)) ** (1 / dimensions) / degree);
  const space = spaceOn(latticeMesh(shape, across), degree, { origin: [0, 0, 0], length: across });
  const model = flowModel(
    readCase({
      physics: { model: 'incompressible', viscosity: 0.01 },
      domain: { shape: 'box', size: [1, 1, 1].slice(0, dimensions) },
      boundaries: {
        top: { type: 'wall', velocity: [1, 0, 0].slice(0, dimensions) },
        default: { type: 'wall' },
      },
    }),
  );
  const { functionsOf, whole } = formulationOf(model);
  const runtimes = [1, 2].map((threads) => new Runtime(threads));
  const measurements = runtimes.map((runtime) => {
    const integrals = functionsOf(whole).cells.flatMap((own) => (own ? { over: space.blocks, ...own } : []));
    const form = new WeakForm(runtime, space, integrals, {
      fields: dimensions + 1,
      parameters: PARAMETER_COUNT,
      actions: ['jacobian'],
    });
    const [state, weights, rhs, out] = [1, 1, 0, 0].map((value) =>
      runtime.arena.doubles(form.size).fill(value),
    );
    form.setParameters(listed(parametersAt(model, degree)));
    form.apply('residual', state, weights, rhs, out);
    return () => {
      const start = performance.now();
      for (let k = 0; k < 4; k++) form.apply('jacobian', state, weights, rhs, out);
      return (4e-3 * form.size) / (performance.now() - start);
    };
  });
  const speeds = inTurns(7, measurements);
  for (const runtime of runtimes) runtime.close();
  return speeds;
}

export function hpOperator(): void {
  const rows = (Object.keys(FILLINGS) as CellShape[]).map((shape) => [
    shape,
    ...DEGREES.map((degree) =>
      speedsOf(shape, degree)
        .map((speed) => speed.toFixed(1))
        .join(' / '),
    ),
  ]);
  printTable("hp's Jacobian, in millions of unknowns a second on one thread / on two", [
    ['degree', ...DEGREES.map(String)],
    ...rows,
  ]);
}
