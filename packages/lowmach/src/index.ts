import type { Plugin } from '@vcycle/core';
import { lowmach } from './method';

const plugin: Plugin = { methods: [lowmach] };
export default plugin;
