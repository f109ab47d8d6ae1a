// The k-ε model on one grid: the viscosity that the mean flow feels, and the terms that k and ε have beyond a scalar's.
import type { Direction } from '../domain/chart';
import { isWall } from '../domain/segments';
import { fillSlopes } from '../grid/metrics';
import {
  Closure,
  Conduction,
  ScalarFace,
  KEpsilonPlane,
  GradientWeight,
  Viscous,
  KEpsilonFace,
} from '../grid/tables';
import type { GridTables, TransportedScalar } from '../grid-tables';
import type { KEpsilonScratch } from '../workspace';
import { inletTurbulence } from './developed';
import { C_2, SIGMA_EPSILON, SIGMA_K, TURBULENT_PRANDTL } from './model';
import type { KEpsilonScales } from './scales';

/**
 * Where the model lets turbulence die, ln k has no steady state. Faint sources hold k at this fraction of the speed's
 * square instead (Spalart and Rumsey 2007).
 */
const AMBIENT = 1e-12;

export class KEpsilon {
  /** Those of ln k and ln ε, whose planes follow each other. */
  readonly scalars: readonly [TransportedScalar, TransportedScalar];
  readonly closure: Float64Array;
  /** A `KEpsilonFace` record for each boundary face. */
  readonly faces: Float64Array;
  private readonly scratch: KEpsilonScratch;
  private readonly slopes: Float64Array;
  private conductivity = 0;

  constructor(
    private readonly grid: GridTables,
    { friction, wallDistance, thermalLaw }: KEpsilonScales,
    newScalar: (capacity: number) => TransportedScalar,
  ) {
    const { runtime, block, flow } = grid;
    const { density, speed, length } = flow;
    this.scratch = grid.scratch;
    this.scalars = [newScalar(density), newScalar(density)];
    fillSlopes(block, (this.slopes = runtime.arena.doubles(GradientWeight.Count * block.plane)));

    const closure = (this.closure = runtime.arena.doubles(Closure.Count));
    closure[Closure.Density] = density;
    closure[Closure.WallDistance] = wallDistance;
    closure[Closure.DissipationWeight] = 4 * density * friction;
    closure[Closure.Ambient] = (AMBIENT * speed ** 3) / length;
    closure[Closure.Ambient + 1] = (C_2 * closure[Closure.Ambient] * speed) / length;
    closure.set([thermalLaw.prandtl, thermalLaw.resistance, thermalLaw.sublayer], Closure.Prandtl);

    this.faces = runtime.arena.doubles(KEpsilonFace.Count * block.boundary.length);
    const wallsOfCell = new Map<number, number>();
    for (const { cell, segment } of block.boundary)
      if (isWall(segment)) wallsOfCell.set(cell, (wallsOfCell.get(cell) ?? 0) + 1);
    for (const [number, face] of block.boundary.entries()) {
      if (isWall(face.segment))
        this.faces[number * KEpsilonFace.Count + KEpsilonFace.WallWeight] =
          1 / (wallsOfCell.get(face.cell) ?? 1);
      const given = inletTurbulence(flow, block, face);
      for (const [variable, value] of (given ? [given.k, given.epsilon] : []).entries()) {
        const record = this.scalars[variable].boundaryData.subarray(number * ScalarFace.Count);
        [record[ScalarFace.DirichletWeight], record[ScalarFace.Given]] = [1, Math.log(value)];
      }
    }
  }

  setMolecular(viscosity: number, conductivity: number): void {
    this.closure[Closure.Viscosity] = viscosity;
    this.conductivity = conductivity;
  }

  /** k, ε and μ_t in cells, from a state whose halos are filled. */
  findValues(state: Float64Array): void {
    const { grid, closure, scratch } = this;
    const { kernels, allRows, shape, metrics } = grid;
    kernels.eddyViscosity(
      allRows,
      shape,
      metrics,
      closure,
      grid.from(state, this.scalars[0].plane),
      scratch.kEpsilon,
    );
    grid.wrap(scratch.kEpsilon, KEpsilonPlane.Viscosity);
  }

  /** All that momentum needs, after `findFlow`. */
  findViscosity(state: Float64Array): void {
    const { grid, closure, scratch, faces } = this;
    const { kernels, allRows, shape, metrics, faceRecords, vertexRecords, faceSpan, vertexSpan, hoop } = grid;
    const { kEpsilon, viscous } = scratch;
    this.findValues(state);
    kernels.faceViscosity(allRows, shape, metrics, kEpsilon);
    kernels.wallFunctions(
      faceSpan,
      shape,
      closure,
      faceRecords,
      faces,
      vertexRecords,
      vertexSpan.count,
      kEpsilon,
    );
    grid.wrap(kEpsilon, KEpsilonPlane.FaceViscosity, 2);
    kernels.effectiveViscosity(allRows, shape, metrics, closure, kEpsilon, viscous);
    kernels.acrossWallCells(faceSpan, shape, metrics, closure, faceRecords, faces, kEpsilon, viscous);
    grid.wrap(viscous, 0, Viscous.CellVolume);
    if (hoop)
      kernels.effectiveDiffusion(
        allRows,
        shape,
        kEpsilon,
        closure[Closure.Viscosity],
        1,
        2,
        hoop,
        scratch.hoop,
      );
    this.findStrain();
  }

  /** After `findFlow`, for the viscosity as it stands. */
  findStrain(): void {
    const { grid, closure, slopes, faces } = this;
    const { kernels, rows, shape, metrics, faceRecords, faceSpan } = grid;
    const [{ kEpsilon }, { flow }] = [this.scratch, grid.scratch];
    kernels.strain(rows, shape, metrics, slopes, flow, kEpsilon);
    kernels.wallProduction(faceSpan, shape, closure, flow, faceRecords, faces, kEpsilon);
    grid.wrap(kEpsilon, KEpsilonPlane.ForceX, 2);
  }

  addForce(direction: Direction): void {
    const { kernels, rows, shape, metrics, scratch } = this.grid;
    kernels.transposedStress(rows, shape, direction, metrics, this.scratch.kEpsilon, scratch.residual);
  }

  /** Sets a scalar's diffusivity at the boundary, and returns the table `Conduction` with it inside. */
  diffuse(scalar: TransportedScalar, geometry: Float64Array): Float64Array {
    const { kernels, allRows, shape } = this.grid;
    const { kEpsilon, conduction } = this.scratch;
    kernels.effectiveDiffusion(
      allRows,
      shape,
      kEpsilon,
      ...this.diffusivityOf(scalar),
      Conduction.Count,
      geometry,
      conduction,
    );
    this.diffuseAtBoundary(scalar);
    return conduction;
  }

  diffuseAtBoundary(scalar: TransportedScalar): void {
    const { kernels, faceSpan } = this.grid;
    kernels.boundaryDiffusion(
      faceSpan,
      this.closure,
      this.faces,
      ...this.diffusivityOf(scalar),
      scalar.boundaryData,
    );
  }

  /** Completes the equation of k or ε in the scratch planes, and leaves any other scalar's as it is. */
  addSources(scalar: TransportedScalar, state: Float64Array, rhs: Float64Array): void {
    const variable = this.scalars.indexOf(scalar);
    if (variable < 0) return;
    const { grid, closure, faces } = this;
    const { kernels, rows, shape, metrics, faceRecords, faceSpan } = grid;
    const { residual, matrix, spare: vertices } = grid.scratch;
    const { kEpsilon, conduction } = this.scratch;
    const [logarithms, source, scale] = [state, rhs, grid.scales].map((table) =>
      grid.from(table, scalar.plane),
    );
    const values = grid.from(kEpsilon, KEpsilonPlane.Energy + variable);
    kernels.logarithmicDiffusion(
      rows,
      shape,
      metrics,
      conduction,
      values,
      logarithms,
      vertices,
      residual,
      matrix,
    );
    kernels.turbulenceSources(rows, shape, variable, metrics, closure, kEpsilon, residual, matrix);
    if (variable === 1)
      kernels.wallDissipation(
        faceSpan,
        shape,
        closure,
        faceRecords,
        faces,
        kEpsilon,
        logarithms,
        source,
        scale,
        residual,
        matrix,
      );
  }

  /** The molecular part, and what μ_t is multiplied by. */
  private diffusivityOf(scalar: TransportedScalar): [number, number] {
    const variable = this.scalars.indexOf(scalar);
    return variable < 0
      ? [this.conductivity, scalar.capacity / (this.closure[Closure.Density] * TURBULENT_PRANDTL)]
      : [this.closure[Closure.Viscosity], 1 / [SIGMA_K, SIGMA_EPSILON][variable]];
  }
}
