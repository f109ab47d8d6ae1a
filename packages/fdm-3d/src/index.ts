import type { Plugin } from '@vcycle/core';
import { dgs } from './method';

const plugin: Plugin = { methods: [dgs] };
export default plugin;
