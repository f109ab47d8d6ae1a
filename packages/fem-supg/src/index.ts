import type { Plugin } from '@vcycle/core';
import { supg } from './method';

export { supg };
export default { methods: [supg] } satisfies Plugin;
