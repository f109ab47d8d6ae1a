import type { Plugin } from '@vcycle/core';
import { hp } from './method';

export { type FurtherPhysics, hpWith } from './discretisation/physics/extend';
export type { Flow, Local, Piece, Terms } from './discretisation/physics/piece';
export { hp };
export default { methods: [hp] } satisfies Plugin;
