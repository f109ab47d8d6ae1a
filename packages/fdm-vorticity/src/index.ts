import type { Plugin } from '@vcycle/core';
import { conformal } from './conformal/method';
import { dcmg } from './dcmg/method';
import { homotopy } from './homotopy/method';

export { dcmgWith } from './dcmg/method';
export type { Scheme, SchemeLevel } from './box/scheme';

const plugin: Plugin = { methods: [dcmg, homotopy, conformal] };
export default plugin;
