// Radiation in time, on a family of meshes.
import {
  brief,
  briefPoint,
  type Discretisation,
  type Formula,
  InputError,
  type KeyPath,
  type Point,
  type Problem,
} from '@vcycle/core';
import { type AgglomerationOptions, unusedOptionNotes } from '../../options';
import { type RadiationSolution, radiationSolution } from '../../solution/radiation';
import { type RadiationCase, radiationSystem } from '../../solver/radiation-system';
import { type FamilyGrid, gridsOf } from '../grids';
import { type PolygonMesh, pointAt } from '../mesh/polygon-mesh';
import { meshFamily } from '../mesh/families';

export function radiationDiscretisation(
  problem: Problem,
  options: AgglomerationOptions,
): Discretisation<FamilyGrid, RadiationSolution> {
  const { physics, time, initial, diagnose } = problem;
  if (physics.model !== 'radiation-diffusion' || !time || !initial?.E || !initial.T)
    throw new TypeError('The case was not assessed.');
  const family = meshFamily(problem);

  const checked =
    (formula: Pick<Formula, 'at'>, path: KeyPath, mayBeZero = false) =>
    (at: Point) => {
      const value = formula.at(at);
      if (value < Infinity && (value > 0 || (mayBeZero && value === 0))) return value;
      const message = `is ${brief(value)} at ${briefPoint(at.slice(0, 2))}`;
      throw new InputError(
        diagnose(path, message, mayBeZero ? 'It cannot be below 0.' : 'It must be above 0 everywhere.'),
      );
    };
  const atomicNumber = checked(physics.atomicNumber, ['physics', 'atomicNumber']);
  const starts = [checked(initial.E, ['initial', 'E']), checked(initial.T, ['initial', 'T'])];
  const startOn = (mesh: PolygonMesh) =>
    mesh.points.map((_, k) => starts[k & 1]([...pointAt(mesh, k >> 1), 0]));
  startOn(family.mesh(0));

  const radiation: RadiationCase = {
    family,
    options,
    atomicNumber,
    conductivity: physics.conductivity,
    startOn,
    incoming: (flux, boundary) => checked(flux, [...boundary, 'incoming'], true),
  };
  const reference = family.describe(family.requested ?? 0).spacing;
  return {
    order: 2,
    notes: unusedOptionNotes(problem, options),
    erratic: physics.atomicNumber.uses.length > 0,
    ...gridsOf(
      family,
      { unknowns: 2, bytes: 2000 },
      (level) => (time.step * family.describe(level).spacing) / reference,
    ),
    open() {
      throw new TypeError('Radiation is solved only in time.');
    },
    march: (runtime, { level }, past) => radiationSystem(runtime, radiation, level, past),
    restore({ numbers: { level, time: now, fallbackTime }, arrays }) {
      radiation.fallbackTime ??= fallbackTime;
      return radiationSolution(family.mesh(level), level, now, arrays.values, radiation.fallbackTime);
    },
  };
}
