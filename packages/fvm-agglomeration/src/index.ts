import type { Plugin } from '@vcycle/core';
import { agglomeration } from './method';

export { agglomeration };
export default { methods: [agglomeration] } satisfies Plugin;
