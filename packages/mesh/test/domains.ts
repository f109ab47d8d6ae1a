import { type Case, type Problem, readCase } from '@vcycle/core';
import { type PlaneMesh, withGeometry } from '../src/index';

export type Domain = Case['domain'];

export function problemOn(domain: Domain, more: Partial<Case> = {}, mesh?: PlaneMesh): Problem {
  const physics = { model: 'incompressible', viscosity: 1 } as const;
  const problem = readCase({ physics, domain, boundaries: { default: { type: 'wall' } }, ...more });
  return withGeometry(problem, mesh && (() => ({ mesh })));
}

export const polygon = (corners: number[][], name = 'wall') => corners.map((from) => ({ from, name }));

export const rectangle = (x: number, y: number, width: number, height: number, name?: string) =>
  polygon(
    [
      [x, y],
      [x + width, y],
      [x + width, y + height],
      [x, y + height],
    ],
    name,
  );

export const disc = (name: string, centre: number[], radius: number) => ({
  name,
  circle: { centre, radius },
});
