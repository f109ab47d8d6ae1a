import type { Plugin } from '@vcycle/core';
import { agglomeration } from './method';

export { agglomeration };
export type { AgglomerationOptions } from './options';
export default { methods: [agglomeration] } satisfies Plugin;
