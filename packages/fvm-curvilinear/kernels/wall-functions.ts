// The cells along walls. Their velocity scale is u* = Cμ^¼ √k, which stays finite where the shear vanishes.
import { addTo, at, get, set } from '@vcycle/core/kernels/simd';
import {
  Closure,
  Contact,
  Eddy,
  Edge,
  Joint,
  Matrix,
  Metric,
  Viscous,
  Wall,
} from '../src/discretisation/grid/tables';
import {
  C_MU,
  KARMAN,
  liftedYPlus,
  temperaturePlus,
  velocityPlus,
} from '../src/discretisation/turbulence/model';
import { logarithm } from './elementary';
import { indexIn, planeOf } from './grid';
import { tangentialAt } from './velocity';

function velocityScale(eddies: usize, plane: i32, edge: usize): f64 {
  return Math.sqrt(Math.sqrt(C_MU) * get(eddies, Eddy.Energy * plane + indexIn(edge, Edge.Cell)));
}

/** ν / u* */
function viscousLength(closure: usize, scale: f64): f64 {
  return get(closure, Closure.Viscosity) / (get(closure, Closure.Density) * scale);
}

function effectiveYPlus(closure: usize, edge: usize, unit: f64): f64 {
  return liftedYPlus(get(edge, Edge.Distance) / unit, get(closure, Closure.WallDistance) / unit);
}

/**
 * The viscosity and the conductivity at each boundary face. At a wall they are those with which the difference over
 * half a cell gives the wall functions' fluxes.
 */
export function wallFunctions(
  begin: i32,
  end: i32,
  shape: usize,
  closure: usize,
  edges: usize,
  walls: usize,
  joints: usize,
  jointCount: i32,
  eddies: usize,
): void {
  const plane = planeOf(shape);
  const molecular = get(closure, Closure.Viscosity);
  for (let number = begin; number < end; number++) {
    const edge = at(edges, number * Edge.Count);
    const wall = at(walls, number * Wall.Count);
    let viscosity = molecular + get(eddies, Eddy.Viscosity * plane + indexIn(edge, Edge.Cell));
    if (get(wall, Wall.Share) > 0) {
      const unit = viscousLength(closure, velocityScale(eddies, plane, edge));
      const yPlus = get(edge, Edge.Distance) / unit;
      const lifted = effectiveYPlus(closure, edge, unit);
      const log = logarithm(lifted);
      const thermal = temperaturePlus(
        lifted,
        log,
        get(closure, Closure.Prandtl),
        get(closure, Closure.ThermalResistance),
        get(closure, Closure.ThermalSublayer),
      );
      viscosity = (molecular * yPlus) / velocityPlus(lifted, log);
      set(wall, Wall.YPlus, yPlus);
      set(wall, Wall.Conduction, (get(closure, Closure.Prandtl) * yPlus) / thermal);
    }
    set(wall, Wall.Viscosity, viscosity);
    set(eddies, Eddy.FaceViscosity * plane + indexIn(edge, Edge.Face), viscosity - molecular);
  }
  for (let number = 0; number < jointCount; number++) {
    const joint = at(joints, number * Joint.Count);
    const before = get(walls, indexIn(joint, Joint.Before) * Wall.Count + Wall.Viscosity);
    const after = get(walls, indexIn(joint, Joint.After) * Wall.Count + Wall.Viscosity);
    set(joint, Joint.Viscosity, 0.5 * (before + after));
  }
}

/**
 * The difference of the velocity across a whole wall cell spans the sublayer, so it takes the viscosities of the cell's
 * two halves in series. With the cell's own, a skewed grid would get several times the wall's stress, as a pressure.
 */
export function acrossWallCells(
  begin: i32,
  end: i32,
  shape: usize,
  metrics: usize,
  closure: usize,
  edges: usize,
  walls: usize,
  eddies: usize,
  viscous: usize,
): void {
  const plane = planeOf(shape);
  for (let number = begin; number < end; number++) {
    const edge = at(edges, number * Edge.Count);
    const wall = at(walls, number * Wall.Count);
    if (get(wall, Wall.Share) == 0) continue;
    const top =
      get(closure, Closure.Viscosity) +
      get(eddies, Eddy.FaceViscosity * plane + indexIn(edge, Edge.Opposite));
    const series = 2 / (1 / get(wall, Wall.Viscosity) + 1 / top);
    const cell = indexIn(edge, Edge.Cell);
    const across = cell + (indexIn(edge, Edge.Face) < plane ? 0 : plane);
    set(viscous, Viscous.Along * plane + across, series * get(metrics, Metric.Along * plane + across));
    set(viscous, Viscous.CellCross * plane + cell, series * get(metrics, Metric.CellCross * plane + cell));
  }
}

/** Sets a scalar's diffusivity at the boundary. k and ε do not cross a wall, so there it is that of heat. */
export function boundaryDiffusion(
  begin: i32,
  end: i32,
  closure: usize,
  walls: usize,
  molecular: f64,
  factor: f64,
  contacts: usize,
): void {
  for (let number = begin; number < end; number++) {
    const wall = at(walls, number * Wall.Count);
    const diffusivity =
      get(wall, Wall.Share) > 0
        ? molecular * get(wall, Wall.Conduction)
        : molecular + factor * (get(wall, Wall.Viscosity) - get(closure, Closure.Viscosity));
    set(contacts, number * Contact.Count + Contact.Diffusivity, diffusivity);
  }
}

/** Overwrites the strain in wall cells with that which gives the production τ u* / (κ y). */
export function wallProduction(
  begin: i32,
  end: i32,
  shape: usize,
  closure: usize,
  flow: usize,
  edges: usize,
  walls: usize,
  eddies: usize,
): void {
  const plane = planeOf(shape);
  for (let round = 0; round < 2; round++) {
    for (let number = begin; number < end; number++) {
      const edge = at(edges, number * Edge.Count);
      const wall = at(walls, number * Wall.Count);
      const cell = indexIn(edge, Edge.Cell);
      if (get(wall, Wall.Share) == 0) continue;
      if (round == 0) {
        set(eddies, Eddy.Strain * plane + cell, 0);
        continue;
      }
      const sum =
        tangentialAt(flow, plane, edge, Edge.SideBefore) + tangentialAt(flow, plane, edge, Edge.SideAfter);
      const stress =
        (get(wall, Wall.Viscosity) * Math.abs(0.5 * sum - get(edge, Edge.Slide))) / get(edge, Edge.Distance);
      const scale = velocityScale(eddies, plane, edge);
      const unit = viscousLength(closure, scale);
      const production = (stress * scale) / (KARMAN * unit * effectiveYPlus(closure, edge, unit));
      const equivalent = production / get(eddies, Eddy.Viscosity * plane + cell);
      addTo(eddies, Eddy.Strain * plane + cell, get(wall, Wall.Share) * equivalent);
    }
  }
}

/**
 * Overwrites the equation of ε in wall cells with ε = u*³ / (κ y). It is weighed by the wall's area, so that the sum of
 * two cells' equations is that of their union.
 */
export function wallDissipation(
  begin: i32,
  end: i32,
  shape: usize,
  closure: usize,
  edges: usize,
  walls: usize,
  eddies: usize,
  logarithms: usize,
  rhs: usize,
  scale: usize,
  residual: usize,
  matrix: usize,
): void {
  const plane = planeOf(shape);
  for (let round = 0; round < 2; round++) {
    for (let number = begin; number < end; number++) {
      const edge = at(edges, number * Edge.Count);
      const cell = indexIn(edge, Edge.Cell);
      if (get(walls, number * Wall.Count + Wall.Share) == 0) continue;
      if (round == 0) {
        set(residual, cell, get(rhs, cell) * get(scale, cell));
        for (let entry = 0; entry < (Matrix.Count as i32); entry++) set(matrix, entry * plane + cell, 0);
        continue;
      }
      const velocity = velocityScale(eddies, plane, edge);
      const unit = viscousLength(closure, velocity);
      const dissipation =
        (velocity * velocity * velocity) / (KARMAN * unit * effectiveYPlus(closure, edge, unit));
      const weight = get(closure, Closure.WallWeight) * get(edge, Edge.Area);
      addTo(residual, cell, weight * (logarithm(dissipation) - get(logarithms, cell)));
      addTo(matrix, cell, weight);
    }
  }
}
