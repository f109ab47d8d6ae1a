// The k-ε model on one grid: the viscosity that the mean flow feels, and the terms that k and ε have beyond a scalar's.
import type { Direction } from '../domain/chart';
import { sticks } from '../domain/segments';
import { fillSlopes } from '../grid/metrics';
import { Closure, Conduction, Contact, Eddy, Slope, Viscous, Wall } from '../grid/tables';
import type { Equations, Scalar } from '../equations';
import type { EddyScratch } from '../workspace';
import { inletEddies } from './developed';
import { C_2, SIGMA_EPSILON, SIGMA_K, TURBULENT_PRANDTL } from './model';
import type { Turbulence } from './scales';

/**
 * Where the model lets turbulence die, ln k has no steady state. Faint sources hold k at this share of the speed's
 * square instead (Spalart and Rumsey 2007).
 */
const AMBIENT = 1e-12;

export class KEpsilon {
  /** Those of ln k and ln ε, whose planes follow each other. */
  readonly scalars: readonly [Scalar, Scalar];
  readonly closure: Float64Array;
  /** A `Wall` record for each boundary face. */
  readonly walls: Float64Array;
  private readonly scratch: EddyScratch;
  private readonly slopes: Float64Array;
  private conductivity = 0;

  constructor(
    private readonly equations: Equations,
    { friction, wallDistance, thermalLaw }: Turbulence,
    newScalar: (capacity: number) => Scalar,
  ) {
    const { runtime, block, flow } = equations;
    const { density, speed, length } = flow;
    this.scratch = equations.scratch;
    this.scalars = [newScalar(density), newScalar(density)];
    fillSlopes(block, (this.slopes = runtime.arena.doubles(Slope.Count * block.plane)));

    const closure = (this.closure = runtime.arena.doubles(Closure.Count));
    closure[Closure.Density] = density;
    closure[Closure.WallDistance] = wallDistance;
    closure[Closure.WallWeight] = 4 * density * friction;
    closure[Closure.Ambient] = (AMBIENT * speed ** 3) / length;
    closure[Closure.Ambient + 1] = (C_2 * closure[Closure.Ambient] * speed) / length;
    closure.set([thermalLaw.prandtl, thermalLaw.resistance, thermalLaw.sublayer], Closure.Prandtl);

    this.walls = runtime.arena.doubles(Wall.Count * block.boundary.length);
    const wallsOfCell = new Map<number, number>();
    for (const { cell, stretch } of block.boundary)
      if (sticks(stretch)) wallsOfCell.set(cell, (wallsOfCell.get(cell) ?? 0) + 1);
    for (const [number, face] of block.boundary.entries()) {
      if (sticks(face.stretch))
        this.walls[number * Wall.Count + Wall.Share] = 1 / (wallsOfCell.get(face.cell) ?? 1);
      const given = inletEddies(flow, block, face);
      for (const [variable, value] of (given ? [given.k, given.epsilon] : []).entries()) {
        const contact = this.scalars[variable].contacts.subarray(number * Contact.Count);
        [contact[Contact.Fixed], contact[Contact.Given]] = [1, Math.log(value)];
      }
    }
  }

  setMolecular(viscosity: number, conductivity: number): void {
    this.closure[Closure.Viscosity] = viscosity;
    this.conductivity = conductivity;
  }

  /** k, ε and μ_t in cells, from a state whose halos are filled. */
  findValues(state: Float64Array): void {
    const { equations, closure, scratch } = this;
    const { kernels, allRows, shape, metrics } = equations;
    kernels.eddyViscosity(
      allRows,
      shape,
      metrics,
      closure,
      equations.from(state, this.scalars[0].plane),
      scratch.eddies,
    );
    equations.wrap(scratch.eddies, Eddy.Viscosity);
  }

  /** All that momentum needs, after `findFlow`. */
  findViscosity(state: Float64Array): void {
    const { equations, closure, scratch, walls } = this;
    const { kernels, allRows, shape, metrics, edges, joints, edgeSpan, jointSpan, hoop } = equations;
    const { eddies, viscous } = scratch;
    this.findValues(state);
    kernels.faceViscosity(allRows, shape, metrics, eddies);
    kernels.wallFunctions(edgeSpan, shape, closure, edges, walls, joints, jointSpan.count, eddies);
    equations.wrap(eddies, Eddy.FaceViscosity, 2);
    kernels.effectiveViscosity(allRows, shape, metrics, closure, eddies, viscous);
    kernels.acrossWallCells(edgeSpan, shape, metrics, closure, edges, walls, eddies, viscous);
    equations.wrap(viscous, 0, Viscous.CellVolume);
    if (hoop)
      kernels.effectiveDiffusion(
        allRows,
        shape,
        eddies,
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
    const { equations, closure, slopes, walls } = this;
    const { kernels, rows, shape, metrics, edges, edgeSpan } = equations;
    const [{ eddies }, { flow }] = [this.scratch, equations.scratch];
    kernels.strain(rows, shape, metrics, slopes, flow, eddies);
    kernels.wallProduction(edgeSpan, shape, closure, flow, edges, walls, eddies);
    equations.wrap(eddies, Eddy.ForceX, 2);
  }

  addForce(direction: Direction): void {
    const { kernels, rows, shape, metrics, scratch } = this.equations;
    kernels.eddyForce(rows, shape, direction, metrics, this.scratch.eddies, scratch.residual);
  }

  /** Sets a scalar's diffusivity at the boundary, and returns the table `Conduction` with it inside. */
  diffuse(scalar: Scalar, geometry: Float64Array): Float64Array {
    const { kernels, allRows, shape } = this.equations;
    const { eddies, conduction } = this.scratch;
    kernels.effectiveDiffusion(
      allRows,
      shape,
      eddies,
      ...this.diffusivityOf(scalar),
      Conduction.Count,
      geometry,
      conduction,
    );
    this.diffuseAtBoundary(scalar);
    return conduction;
  }

  diffuseAtBoundary(scalar: Scalar): void {
    const { kernels, edgeSpan } = this.equations;
    kernels.boundaryDiffusion(
      edgeSpan,
      this.closure,
      this.walls,
      ...this.diffusivityOf(scalar),
      scalar.contacts,
    );
  }

  /** Completes the equation of k or ε in the scratch planes, and leaves any other scalar's as it is. */
  addSources(scalar: Scalar, state: Float64Array, rhs: Float64Array): void {
    const variable = this.scalars.indexOf(scalar);
    if (variable < 0) return;
    const { equations, closure, walls } = this;
    const { kernels, rows, shape, metrics, edges, edgeSpan } = equations;
    const { residual, matrix, spare: vertices } = equations.scratch;
    const { eddies, conduction } = this.scratch;
    const [logarithms, source, scale] = [state, rhs, equations.scales].map((table) =>
      equations.from(table, scalar.plane),
    );
    const values = equations.from(eddies, Eddy.Energy + variable);
    kernels.steepDiffusion(rows, shape, metrics, conduction, values, logarithms, vertices, residual, matrix);
    kernels.eddySources(rows, shape, variable, metrics, closure, eddies, residual, matrix);
    if (variable === 1)
      kernels.wallDissipation(
        edgeSpan,
        shape,
        closure,
        edges,
        walls,
        eddies,
        logarithms,
        source,
        scale,
        residual,
        matrix,
      );
  }

  /** The molecular part, and what μ_t is multiplied by. */
  private diffusivityOf(scalar: Scalar): [number, number] {
    const variable = this.scalars.indexOf(scalar);
    return variable < 0
      ? [this.conductivity, scalar.capacity / (this.closure[Closure.Density] * TURBULENT_PRANDTL)]
      : [this.closure[Closure.Viscosity], 1 / [SIGMA_K, SIGMA_EPSILON][variable]];
  }
}
