import type { Plugin } from '@vcycle/core';
import { supg } from './method';

export type { Degree, SupgOptions } from './options';
export { supg };
export default { methods: [supg] } satisfies Plugin;
