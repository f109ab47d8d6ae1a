import type { Plugin } from '@vcycle/core';
import { METHODS } from './methods';

const plugin: Plugin = { methods: METHODS };
export default plugin;
