// A solution with wall functions. Its nodes on a wall continue the profile of the cell beside them in a straight line,
// which is what means and the next grid need. Its fields follow the law of the wall down to the wall's own values.
import type { Field, FieldName, Point } from '@vcycle/core';
import { otherOf } from '../discretisation/domain/chart';
import type { CurvilinearCase } from '../discretisation/domain/flow';
import { isPeriodic, isWall } from '../discretisation/domain/segments';
import { nodeAt } from '../discretisation/grid/axes';
import type { StructuredGrid, OutlineFace } from '../discretisation/grid/block';
import { C_MU, temperaturePlus, velocityPlus } from '../discretisation/turbulence/model';
import { loadCorrections } from './balance';
import { fieldOnBlock } from './field';
import { faceVelocity } from './gradients';
import { atNodes, withBoundary } from './nodes';
import { type FaceCentre, StaggeredSolution } from './solution';
import type { KEpsilonValues, StaggeredValues } from './values';

class KEpsilonSolution extends StaggeredSolution {
  private wallFaces: Map<number, OutlineFace[]> | undefined;
  private corrections: Map<OutlineFace, Point> | undefined;

  constructor(
    flow: CurvilinearCase,
    block: StructuredGrid,
    values: StaggeredValues,
    private readonly kEpsilon: KEpsilonValues,
  ) {
    super(flow, block, values);
  }

  yPlus({ face }: FaceCentre): number {
    return this.kEpsilon.yPlus[this.numberOf(face)];
  }

  loadCorrection({ face }: FaceCentre): Point {
    if (this.flow.problem.time && !this.values.acceleration) return [0, 0];
    const traction = (each: OutlineFace) => this.tractionOn(each);
    this.corrections ??= loadCorrections(this.flow, this.block, this.values, {
      pressure: this.nodal('p'),
      traction,
    });
    return this.corrections.get(face) ?? [0, 0];
  }

  protected override eddyViscosityAt(face: OutlineFace): number {
    return isPeriodic(face.segment)
      ? this.onFace(this.nodal('eddyViscosity'), face)
      : this.kEpsilon.viscosity[this.numberOf(face)] - this.flow.viscosity;
  }

  protected override findNodal(name: FieldName): Float64Array {
    const { block, kEpsilon, flow } = this;
    if (name === 'k' || name === 'epsilon')
      return atNodes(block, [[kEpsilon[name].map(Math.log)]]).map(Math.exp);
    if (name === 'eddyViscosity') {
      const epsilon = this.nodal('epsilon');
      return this.nodal('k').map((k, node) => (flow.density * C_MU * k * k) / epsilon[node]);
    }
    const nodes = super.findNodal(name);
    if (name !== 'u' && name !== 'v' && name !== 'T') return nodes;
    return withBoundary(block, nodes, (face) => this.continued(name, face), isWall);
  }

  protected override findField(name: FieldName): Field {
    if (name === 'k' || name === 'epsilon' || name === 'eddyViscosity') return this.positiveField(name);
    const outer = super.findField(name);
    if (name !== 'u' && name !== 'v' && name !== 'T') return outer;
    const walled = fieldOnBlock(this.block, super.findNodal(name));
    return {
      ...outer,
      at: (point) => this.nearWalls(name, point, outer, walled),
      extremum: (kind) => walled.extremum(kind),
      nodal: () => walled.nodal(),
    };
  }

  /** Interpolated in its logarithm, so that it is positive between nodes too. */
  private positiveField(name: FieldName): Field {
    const logarithm = fieldOnBlock(this.block, this.nodal(name).map(Math.log));
    return {
      ...fieldOnBlock(this.block, this.nodal(name)),
      at: (point) => Math.exp(logarithm.at(point)),
      extremum(kind) {
        const { value, at } = logarithm.extremum(kind);
        return { value: Math.exp(value), at };
      },
    };
  }

  /** The value at a wall face on the line through the cell's top and its node. */
  private continued(name: 'u' | 'v' | 'T', { segment, index, cell }: OutlineFace): number {
    const { block, values } = this;
    const { direction, sign } = segment;
    const inward = -sign * block.strides[direction];
    if (name === 'T') {
      const [own, next] = [cell, block.fluid[cell + inward] ? cell + inward : cell].map((k) => {
        const place = block.placeOf(block.wrapped(k));
        const [axis, n] = [block.axes[direction], place[direction]];
        return {
          value: values.heat?.cells[place[1] * block.counts[0] + place[0]] ?? NaN,
          size: axis[n + 1] - axis[n],
        };
      });
      return own.value + ((own.value - next.value) * own.size) / (own.size + next.size);
    }
    const across = otherOf(direction);
    const [before, after, top] = [
      faceVelocity(block, values, across, cell),
      faceVelocity(block, values, across, cell + block.strides[across]),
      faceVelocity(block, values, direction, index + inward),
    ].map((velocity) => velocity[name === 'u' ? 0 : 1]);
    return before + after - top;
  }

  /** The nearest wall face of the cell that holds a place, with the fraction of the way across the cell. */
  private wallAt(place: Point): { face: OutlineFace; fraction: number; top: number } | undefined {
    const { block } = this;
    if (!this.wallFaces) {
      const faces = (this.wallFaces = new Map<number, OutlineFace[]>());
      for (const face of block.boundary)
        if (isWall(face.segment)) faces.set(face.cell, [...(faces.get(face.cell) ?? []), face]);
    }
    // A place on a grid line is in the cells on both sides of it.
    const [columns, rows] = block.axes.map((axis, direction) => {
      const node = nodeAt(axis, place[direction]);
      const offset = (place[direction] - axis[node]) / (axis[axis.length - 1] - axis[0]);
      return [...(offset < 1e-12 ? [node - 1] : []), ...(offset > -1e-12 ? [node] : [])];
    });
    return rows
      .flatMap((j) => columns.flatMap((i) => this.wallFaces?.get(block.index(i, j)) ?? []))
      .map((face) => {
        const { direction, level, sign } = face.segment;
        const top = block.axes[direction][nodeAt(block.axes[direction], level) - sign];
        return { face, top, fraction: Math.max(0, (place[direction] - level) / (top - level)) };
      })
      .sort((a, b) => a.fraction - b.fraction)
      .at(0);
  }

  private nearWalls(name: FieldName, point: Point, outer: Field, walled: Field): number {
    const { chart, turbulence } = this.flow;
    const place = this.flow.locate(point);
    const found = place && this.wallAt(place);
    if (!found || !turbulence) return outer.at(point);
    const { face, fraction, top } = found;
    const [foot, head] = [face.segment.level, top].map((level) => {
      const [xi, eta] = place.with(face.segment.direction, level);
      return chart.at(xi, eta);
    });
    const [low, high, wall] = [outer.at(foot), outer.at(head), walled.at(foot)];
    if (fraction >= 0.5) return low + fraction * (high - low);
    const { prandtl, resistance, sublayer } = turbulence.thermalLaw;
    const law = (y: number) =>
      name === 'T'
        ? temperaturePlus(y, Math.log(y), prandtl, resistance, sublayer)
        : velocityPlus(y, Math.log(y));
    const yPlus = this.kEpsilon.yPlus[this.numberOf(face)];
    return wall + (((low + high) / 2 - wall) * law(2 * fraction * yPlus)) / law(yPlus);
  }
}

export function solutionFrom(
  flow: CurvilinearCase,
  block: StructuredGrid,
  values: StaggeredValues,
): StaggeredSolution {
  return values.kEpsilon
    ? new KEpsilonSolution(flow, block, values, values.kEpsilon)
    : new StaggeredSolution(flow, block, values);
}
