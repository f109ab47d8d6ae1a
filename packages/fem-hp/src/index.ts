import type { Plugin } from '@vcycle/core';
import { hp } from './method';

export { hp };
export default { methods: [hp] } satisfies Plugin;
