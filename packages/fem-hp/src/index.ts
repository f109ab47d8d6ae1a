import type { Plugin } from '@vcycle/core';
import { hp } from './method';

export { type FurtherPhysics, hpWith, type PieceOptions } from './discretisation/physics/extend';
export type { Flow, Local, Piece, Terms } from './discretisation/physics/piece';
export type { HpOptions } from './options';
export { hp };
export default { methods: [hp] } satisfies Plugin;
