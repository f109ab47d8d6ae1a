import type { KeyPath } from '@vcycle/core';
import { isPeriodic } from '../domain/stretches';
import type { Block, RimFace } from './block';

/** An unbroken run of an inlet with a developed profile. Each has a profile of its own. */
export interface Opening {
  readonly faces: readonly RimFace[];
  /** Whether each end has no shear, as on a line of symmetry. */
  readonly free: readonly boolean[];
  readonly meanVelocity: number;
  readonly path: KeyPath;
}

export function* developedOpenings({ loops }: Block): Generator<Opening> {
  for (const loop of loops) {
    for (let first = 0, last = 1; first < loop.length; first = last++) {
      const { name, boundary } = loop[first].stretch;
      while (last < loop.length && loop[last].stretch.name === name) last++;
      if (boundary?.condition.type !== 'inlet' || boundary.condition.velocity) continue;
      const free = [loop[(first + loop.length - 1) % loop.length], loop[last % loop.length]].map(
        ({ stretch }) =>
          isPeriodic(stretch) || stretch.boundary?.condition.type === 'slip' || stretch.name === name,
      );
      const { meanVelocity = 0 } = boundary.condition;
      yield { faces: loop.slice(first, last), free, meanVelocity, path: boundary.path };
    }
  }
}
