// A whole method from core's exports: flow in a closed box by Allen and Southwell's exponential fitting (1955).
import type { Plugin } from '@vcycle/core';
import { fitted } from './method.js';

export default { methods: [fitted] } satisfies Plugin;
