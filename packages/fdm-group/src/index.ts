import type { Plugin } from '@vcycle/core';
import { METHODS } from './method';

const plugin: Plugin = { methods: METHODS };
export default plugin;
