// The cells along walls. Their velocity scale is u* = Cμ^¼ √k, which stays finite where the shear vanishes.
import { addTo, at, get, set } from '@vcycle/core/kernels/simd';
import {
  Closure,
  ScalarFace,
  KEpsilonPlane,
  FaceRecord,
  VertexRecord,
  Stencil,
  Metric,
  Viscous,
  KEpsilonFace,
} from '../src/discretisation/grid/tables';
import {
  C_MU,
  KARMAN,
  limitedYPlus,
  temperaturePlus,
  velocityPlus,
} from '../src/discretisation/turbulence/model';
import { logarithm } from './elementary';
import { indexIn, planeOf } from './grid';
import { tangentialAt } from './velocity';

function velocityScale(turbulence: usize, plane: i32, faceRecord: usize): f64 {
  return Math.sqrt(
    Math.sqrt(C_MU) * get(turbulence, KEpsilonPlane.Energy * plane + indexIn(faceRecord, FaceRecord.Cell)),
  );
}

/** ν / u* */
function viscousLength(closure: usize, scale: f64): f64 {
  return get(closure, Closure.Viscosity) / (get(closure, Closure.Density) * scale);
}

function effectiveYPlus(closure: usize, faceRecord: usize, unit: f64): f64 {
  return limitedYPlus(get(faceRecord, FaceRecord.Distance) / unit, get(closure, Closure.WallDistance) / unit);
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
  faceRecords: usize,
  kEpsilonFaces: usize,
  vertexRecords: usize,
  vertexCount: i32,
  turbulence: usize,
): void {
  const plane = planeOf(shape);
  const molecular = get(closure, Closure.Viscosity);
  for (let number = begin; number < end; number++) {
    const faceRecord = at(faceRecords, number * FaceRecord.Count);
    const kEpsilonFace = at(kEpsilonFaces, number * KEpsilonFace.Count);
    let viscosity =
      molecular + get(turbulence, KEpsilonPlane.Viscosity * plane + indexIn(faceRecord, FaceRecord.Cell));
    if (get(kEpsilonFace, KEpsilonFace.WallWeight) > 0) {
      const unit = viscousLength(closure, velocityScale(turbulence, plane, faceRecord));
      const yPlus = get(faceRecord, FaceRecord.Distance) / unit;
      const limited = effectiveYPlus(closure, faceRecord, unit);
      const log = logarithm(limited);
      const thermal = temperaturePlus(
        limited,
        log,
        get(closure, Closure.Prandtl),
        get(closure, Closure.ThermalResistance),
        get(closure, Closure.ThermalSublayer),
      );
      viscosity = (molecular * yPlus) / velocityPlus(limited, log);
      set(kEpsilonFace, KEpsilonFace.YPlus, yPlus);
      set(kEpsilonFace, KEpsilonFace.Conduction, (get(closure, Closure.Prandtl) * yPlus) / thermal);
    }
    set(kEpsilonFace, KEpsilonFace.Viscosity, viscosity);
    set(
      turbulence,
      KEpsilonPlane.FaceViscosity * plane + indexIn(faceRecord, FaceRecord.Face),
      viscosity - molecular,
    );
  }
  for (let number = 0; number < vertexCount; number++) {
    const vertexRecord = at(vertexRecords, number * VertexRecord.Count);
    const before = get(
      kEpsilonFaces,
      indexIn(vertexRecord, VertexRecord.Before) * KEpsilonFace.Count + KEpsilonFace.Viscosity,
    );
    const after = get(
      kEpsilonFaces,
      indexIn(vertexRecord, VertexRecord.After) * KEpsilonFace.Count + KEpsilonFace.Viscosity,
    );
    set(vertexRecord, VertexRecord.Viscosity, 0.5 * (before + after));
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
  faceRecords: usize,
  kEpsilonFaces: usize,
  turbulence: usize,
  viscous: usize,
): void {
  const plane = planeOf(shape);
  for (let number = begin; number < end; number++) {
    const faceRecord = at(faceRecords, number * FaceRecord.Count);
    const kEpsilonFace = at(kEpsilonFaces, number * KEpsilonFace.Count);
    if (get(kEpsilonFace, KEpsilonFace.WallWeight) == 0) continue;
    const top =
      get(closure, Closure.Viscosity) +
      get(turbulence, KEpsilonPlane.FaceViscosity * plane + indexIn(faceRecord, FaceRecord.Opposite));
    const series = 2 / (1 / get(kEpsilonFace, KEpsilonFace.Viscosity) + 1 / top);
    const cell = indexIn(faceRecord, FaceRecord.Cell);
    const across = cell + (indexIn(faceRecord, FaceRecord.Face) < plane ? 0 : plane);
    set(viscous, Viscous.Along * plane + across, series * get(metrics, Metric.Along * plane + across));
    set(viscous, Viscous.CellCross * plane + cell, series * get(metrics, Metric.CellCross * plane + cell));
  }
}

/** Sets a scalar's diffusivity at the boundary. k and ε do not cross a wall, so there it is that of heat. */
export function boundaryDiffusion(
  begin: i32,
  end: i32,
  closure: usize,
  kEpsilonFaces: usize,
  molecular: f64,
  factor: f64,
  boundaryData: usize,
): void {
  for (let number = begin; number < end; number++) {
    const kEpsilonFace = at(kEpsilonFaces, number * KEpsilonFace.Count);
    const diffusivity =
      get(kEpsilonFace, KEpsilonFace.WallWeight) > 0
        ? molecular * get(kEpsilonFace, KEpsilonFace.Conduction)
        : molecular + factor * (get(kEpsilonFace, KEpsilonFace.Viscosity) - get(closure, Closure.Viscosity));
    set(boundaryData, number * ScalarFace.Count + ScalarFace.Diffusivity, diffusivity);
  }
}

/** Overwrites the strain in wall cells with that which gives the production τ u* / (κ y). */
export function wallProduction(
  begin: i32,
  end: i32,
  shape: usize,
  closure: usize,
  flow: usize,
  faceRecords: usize,
  kEpsilonFaces: usize,
  turbulence: usize,
): void {
  const plane = planeOf(shape);
  for (let round = 0; round < 2; round++) {
    for (let number = begin; number < end; number++) {
      const faceRecord = at(faceRecords, number * FaceRecord.Count);
      const kEpsilonFace = at(kEpsilonFaces, number * KEpsilonFace.Count);
      const cell = indexIn(faceRecord, FaceRecord.Cell);
      if (get(kEpsilonFace, KEpsilonFace.WallWeight) == 0) continue;
      if (round == 0) {
        set(turbulence, KEpsilonPlane.Strain * plane + cell, 0);
        continue;
      }
      const sum =
        tangentialAt(flow, plane, faceRecord, FaceRecord.SideBefore) +
        tangentialAt(flow, plane, faceRecord, FaceRecord.SideAfter);
      const stress =
        (get(kEpsilonFace, KEpsilonFace.Viscosity) *
          Math.abs(0.5 * sum - get(faceRecord, FaceRecord.TangentialVelocity))) /
        get(faceRecord, FaceRecord.Distance);
      const scale = velocityScale(turbulence, plane, faceRecord);
      const unit = viscousLength(closure, scale);
      const production = (stress * scale) / (KARMAN * unit * effectiveYPlus(closure, faceRecord, unit));
      const equivalent = production / get(turbulence, KEpsilonPlane.Viscosity * plane + cell);
      addTo(
        turbulence,
        KEpsilonPlane.Strain * plane + cell,
        get(kEpsilonFace, KEpsilonFace.WallWeight) * equivalent,
      );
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
  faceRecords: usize,
  kEpsilonFaces: usize,
  turbulence: usize,
  logarithms: usize,
  rhs: usize,
  scale: usize,
  residual: usize,
  matrix: usize,
): void {
  const plane = planeOf(shape);
  for (let round = 0; round < 2; round++) {
    for (let number = begin; number < end; number++) {
      const faceRecord = at(faceRecords, number * FaceRecord.Count);
      const cell = indexIn(faceRecord, FaceRecord.Cell);
      if (get(kEpsilonFaces, number * KEpsilonFace.Count + KEpsilonFace.WallWeight) == 0) continue;
      if (round == 0) {
        set(residual, cell, get(rhs, cell) * get(scale, cell));
        for (let entry = 0; entry < (Stencil.Count as i32); entry++) set(matrix, entry * plane + cell, 0);
        continue;
      }
      const velocity = velocityScale(turbulence, plane, faceRecord);
      const unit = viscousLength(closure, velocity);
      const dissipation =
        (velocity * velocity * velocity) / (KARMAN * unit * effectiveYPlus(closure, faceRecord, unit));
      const weight = get(closure, Closure.DissipationWeight) * get(faceRecord, FaceRecord.Area);
      addTo(residual, cell, weight * (logarithm(dissipation) - get(logarithms, cell)));
      addTo(matrix, cell, weight);
    }
  }
}
