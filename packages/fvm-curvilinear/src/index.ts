import type { Plugin } from '@vcycle/core';
import { curvilinear } from './method';

const plugin: Plugin = { methods: [curvilinear] };
export default plugin;
