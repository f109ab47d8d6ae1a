import { InputError } from '@vcycle/core';
import { Constraints } from './boundary/constraints';
import type { Flow } from './flow';
import type { Space } from './space';

/** Throws an InputError if the equations would have many solutions, any of which would look right. */
export function checkDetermined(space: Space, flow: Flow): void {
  const { diagnose } = flow.problem;
  if (space.pieces > 1) {
    throw new InputError(
      diagnose(
        ['domain'],
        `the mesh is in ${space.pieces} pieces that share no node`,
        'Merge the nodes where they meet, or solve each alone.',
      ),
    );
  }
  if (new Constraints(space, flow).allowsRigidMotion()) {
    throw new InputError(
      diagnose(
        ['boundaries'],
        'nothing keeps the fluid from moving as a whole, so its speed could be any',
        'Make some boundary a wall or an inlet.',
      ),
    );
  }
}
