// The cases of the checkpoints in fixtures/, which a release with format 1 wrote. Never write those files again.
import type { Case } from '../src/index';

const channel = (method: string, top: number, bodyForce: number[]): Case => ({
  physics: { model: 'incompressible', viscosity: 0.1, bodyForce },
  domain: { shape: 'box', size: [2, 1] },
  boundaries: {
    left: { type: 'inlet', profile: 'developed', meanVelocity: 1 },
    right: { type: 'outlet', pressure: 3 },
    top: { type: 'wall', velocity: [top, 0] },
    bottom: { type: 'wall' },
  },
  quantities: { u: { probe: 'u', at: [0.1, 0.75] }, p: { probe: 'p', at: [0.5, 0.2] } },
  solve: { method, cells: [8, 6], options: method === 'lowmach' ? { degree: 3 } : {} },
});

export const PLANE_METHODS = ['supg', 'lowmach', 'curvilinear'];
export const besideMovingWall = (method: string) => channel(method, 1, [0, 0]);
export const underGravity = (method: string) => channel(method, 0, [-9, 0]);
