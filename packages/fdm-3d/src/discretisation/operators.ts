import type { Operator } from '@vcycle/core';
import { type CellLayout, PRESSURE } from './layout';
import type { DgsLevel } from './level';

export function splitOf({ partition, wholeSize }: CellLayout, fields = 4): Operator['split'] {
  return partition && { communicator: partition.communicator, wholeSize: (wholeSize * fields) / 4 };
}

function withContinuity(
  { layout, kernels, planes, box, outlet }: DgsLevel,
  momentum: Operator['residual'],
): Operator {
  return {
    size: layout.size,
    split: splitOf(layout),
    residual(state, rhs, out) {
      momentum(state, rhs, out);
      kernels.massResidual(planes, box, state, rhs, out, PRESSURE);
      outlet?.project(out);
    },
  };
}

/** The first-order equations that the cycle solves. */
export function upwindOperator(level: DgsLevel): Operator {
  const { kernels, planes, box, outlet, equations } = level;
  return withContinuity(level, (state, rhs, out) => {
    const { density, rate, upwinding } = equations;
    kernels.momentumResidual(planes, box, state, rhs, out, density, rate, outlet?.density() ?? 0, upwinding);
  });
}

/** The equations whose solution is wanted. */
export function accurateOperator(level: DgsLevel): Operator {
  const { kernels, planes, box, outlet, equations } = level;
  const staggered = equations.scheme === 'collocated' ? 0 : 1;
  return withContinuity(level, (state, rhs, out) => {
    level.exchangeHalo(state, 2);
    kernels.accurateResidual(
      planes,
      box,
      state,
      rhs,
      out,
      equations.density,
      equations.rate,
      outlet?.density() ?? 0,
      staggered,
    );
  });
}
