// The `airfoil` domain: its section, and the curves that bound the fluid.
import { brief, briefPoint, difference, InputError, type Point, type Problem } from '@vcycle/core';
import { CHORDS_OF_A_CURVE, line, type Side } from '../geometry/sides';
import type { OpenMesh } from '../mesh-file';
import { cMap, turningPoint } from './c-map';
import { type AirfoilSection, fileSection, nacaSection, sharpened } from './section';

type AirfoilDomain = Extract<Problem['domain'], { shape: 'airfoil' }>;

const FARFIELD = { usual: 100, least: 2, most: 10_000 };

function curve(name: string, at: (t: number) => Point): Side {
  return {
    names: [name],
    chords: CHORDS_OF_A_CURVE / 2,
    at,
    tangent(t) {
      const [from, to] = [Math.max(0, t - 1e-6), Math.min(1, t + 1e-6)];
      return difference(at(to), at(from)).map((part) => part / (to - from));
    },
  };
}

function givenSection(
  problem: Problem,
  { naca, file }: AirfoilDomain,
  notes: string[],
  open?: OpenMesh,
): AirfoilSection {
  const refuse = (key: string, message: string, suggestion: string) =>
    new InputError(problem.diagnose(['domain', key], message, suggestion));
  if (naca !== undefined && file !== undefined)
    throw refuse('file', 'cannot be given together with naca', 'Keep one of the two.');
  if (naca !== undefined) return nacaSection(naca, problem);
  if (file === undefined)
    throw refuse('shape', 'an airfoil needs a section', 'Give naca: "2412", or a file.');
  if (!open) throw new TypeError('A case with an airfoil file needs withGeometry(problem, open) first.');
  const read = open(file);
  if (!('airfoil' in read))
    throw refuse('file', 'this is a mesh, and no airfoil section', 'Use shape: mesh.');
  notes.push(...(read.airfoil.notes ?? []));
  return fileSection(read.airfoil);
}

/** Throws an InputError. */
export function airfoilGeometry(problem: Problem, domain: AirfoilDomain, open?: OpenMesh) {
  const { physics, diagnose } = problem;
  const { farfield = FARFIELD.usual } = domain;
  if (farfield < FARFIELD.least || farfield > FARFIELD.most)
    throw new InputError(
      diagnose(
        ['domain', 'farfield'],
        'is out of range',
        `Give from ${FARFIELD.least} to ${FARFIELD.most} chords.`,
      ),
    );
  const notes: string[] = [];
  let section = givenSection(problem, domain, notes, open);
  if (physics.model === 'compressible') {
    if (Math.abs(section.chord / physics.referenceLength - 1) > 0.05)
      notes.push(
        `The chord is ${brief(section.chord)}, but the coefficients and the Reynolds number are on physics.referenceLength, ${brief(physics.referenceLength)}.`,
      );
    if (physics.reynolds === undefined && section.gap > 0) {
      notes.push(
        `Inviscid flow has no one solution behind a blunt trailing edge, so the rear of the section is thinned to close its gap of ${brief(section.gap)}.`,
      );
      section = sharpened(section);
    }
  }
  const map = cMap(problem, section, farfield);
  const turned = turningPoint(map);
  if (turned)
    throw new InputError(
      diagnose(
        ['domain'],
        `cannot be meshed: the surface turns back towards the nose at ${briefPoint(turned)}`,
        'Check the coordinates, or bring a mesh.',
      ),
    );

  const { at, gap } = section;
  const [upper, lower] = ([1, -1] as const).map((surface) => map.column(surface, 2));
  const outer = [
    curve('farfield', upper.at),
    curve('farfield', (t) => map.column(1, 2 - 2 * t).at(1)),
    curve('farfield', (t) => map.column(-1, 2 * t).at(1)),
    curve('farfield', (t) => lower.at(1 - t)),
  ];
  const wall = [curve('airfoil', (t) => at(1 - t))];
  if (gap > 0) {
    outer.push(line(['farfield'], lower.foot, upper.foot));
    wall.push(line(['airfoil'], at(0), at(1)));
  }
  const fingerprint = Array.from({ length: 33 }, (_, k) =>
    at(k / 32).map((part) => part.toPrecision(9)),
  ).join(' ');
  return { loops: [outer, wall], map, notes, fingerprint };
}
