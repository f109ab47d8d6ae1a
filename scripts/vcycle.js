#!/usr/bin/env node
// The program of the repository as a package: in a clone the workspace's, and once installed the bundle's.
import { existsSync } from 'node:fs';

const inClone = new URL('../packages/vcycle/bin/vcycle.js', import.meta.url);
await import(existsSync(inClone) ? inClone.href : new URL('../bundle/bin/vcycle.js', import.meta.url).href);
