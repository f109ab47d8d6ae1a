import type { Method } from '@vcycle/core';
import volume from '@vcycle/fdm-3d';
import group from '@vcycle/fdm-group';
import vorticity from '@vcycle/fdm-vorticity';
import hp from '@vcycle/fem-hp';
import supg from '@vcycle/fem-supg';
import agglomeration from '@vcycle/fvm-agglomeration';
import curvilinear from '@vcycle/fvm-curvilinear';
import lowmach from '@vcycle/lowmach';

export const ALL_METHODS: readonly Method[] = [
  vorticity,
  group,
  supg,
  lowmach,
  curvilinear,
  volume,
  agglomeration,
  hp,
].flatMap(({ methods }) => methods);
