// The tables of one grid that its equations read: its geometry, its boundary, and the scale of each equation.
import { onOneThread, type Point, type Runtime, type Span } from '@vcycle/core';
import { DIRECTIONS } from './domain/chart';
import type { CurvilinearCase } from './domain/flow';
import type { StructuredGrid } from './grid/block';
import { fillMetrics } from './grid/metrics';
import { facePairs, fillFaceRecords, fillVertexRecords } from './grid/records';
import { Conduction, FaceRecord, Metric, VertexRecord } from './grid/tables';
import { GridKernels, type ScratchPlanes } from './workspace';

/** The planes of a state, after the two of the velocity. */
export const PRESSURE = 2;
export const TEMPERATURE = 3;

/** A change of this much in ln k or ln ε counts as much as one of the typical speed. */
const LOGARITHM_RANGE = 10;

export const planesOf = ({ heat, turbulence }: CurvilinearCase) => 3 + (heat ? 1 : 0) + (turbulence ? 2 : 0);

/** Its plane in a state, and its tables of `Coefficient` and `ScalarFace`. */
export interface TransportedScalar {
  readonly plane: number;
  /** ρ, or ρ c for heat. */
  readonly capacity: number;
  readonly coefficients: Float64Array;
  readonly boundaryData: Float64Array;
}

export class GridTables extends GridKernels {
  readonly planes: number;
  readonly size: number;
  readonly metrics: Float64Array;
  readonly conduction: Float64Array | undefined;
  readonly hoop: Float64Array | undefined;
  /** A place where the grid folds over, if there is one. */
  readonly folded: Point | undefined;
  readonly faceRecords: Float64Array;
  readonly vertexRecords: Float64Array;
  readonly faceSpan: Span;
  readonly vertexSpan: Span;
  /**
   * What each unknown's equation is divided by, which makes its residual about a fraction of the typical speed or
   * temperature difference, whatever the units. It is 0 for everything that is not an unknown.
   */
  readonly scales: Float64Array;

  constructor(
    runtime: Runtime,
    readonly flow: CurvilinearCase,
    block: StructuredGrid,
    scratch: ScratchPlanes,
  ) {
    super(runtime, block, scratch);
    const { arena } = runtime;
    const { plane, boundary } = block;
    this.planes = planesOf(flow);
    this.size = this.planes * plane;
    this.metrics = arena.doubles(Metric.Count * plane);
    this.conduction = this.planes > TEMPERATURE ? arena.doubles(Conduction.Count * plane) : undefined;
    this.hoop = flow.axisymmetric ? arena.doubles(2 * plane) : undefined;
    this.folded = fillMetrics(block, this, this.wrap.bind(this));

    const pairs = facePairs(block);
    this.faceSpan = onOneThread(boundary.length);
    this.vertexSpan = onOneThread(pairs.length);
    fillFaceRecords(block, (this.faceRecords = arena.doubles(FaceRecord.Count * boundary.length)));
    fillVertexRecords(block, pairs, (this.vertexRecords = arena.doubles(VertexRecord.Count * pairs.length)));
    this.scales = arena.doubles(this.size);
    this.fillScales();
  }

  private fillScales(): void {
    const { block, metrics, scales } = this;
    const { plane, strides } = block;
    const { density, speed, heat, turbulence } = this.flow;
    const viscosity = this.flow.viscosity + (turbulence?.viscosity ?? 0);
    const conductivity = heat
      ? heat.conductivity + (turbulence ? (heat.capacity * turbulence.viscosity) / density : 0)
      : 0;
    // A cell's conductances are about its volume over the squares of its sides.
    const conductance = (k: number) =>
      2 * (metrics[Metric.Along * plane + k] + metrics[(Metric.Along + 1) * plane + k]);
    const volumes = this.from(metrics, Metric.CellVolume);
    block.eachCell((k) => {
      const area = Math.sqrt(conductance(k) * volumes[k]);
      scales[PRESSURE * plane + k] = speed * area;
      if (heat)
        scales[TEMPERATURE * plane + k] =
          heat.range * (conductivity * conductance(k) + 0.25 * heat.capacity * speed * area);
      for (let number = TEMPERATURE + (heat ? 1 : 0); number < this.planes; number++)
        scales[number * plane + k] =
          LOGARITHM_RANGE * (viscosity * conductance(k) + 0.25 * density * speed * area);
    });
    for (const direction of DIRECTIONS) {
      block.eachInnerFace(direction, (k) => {
        const mean = (conductance(k) + conductance(k - strides[direction])) / 2;
        const area = Math.sqrt(mean * metrics[(Metric.Volume + direction) * plane + k]);
        scales[direction * plane + k] = speed * (viscosity * mean + 0.25 * density * speed * area);
      });
    }
  }
}
