// The terms of the pieces of physics, as the integrand of a weak form without dimensions.
import type { FlowModel } from '@vcycle/core/model';
import { add, type Integrand, mul, range, type Scalar, scaled, sub, sum, type Vector } from '@vcycle/fem';
import type { Terms } from '../physics/piece';
import { axisOffsetOf } from '../units';
import type { Unknowns } from './unknowns';

/** What the integrands of a case are made from. */
export interface Setting {
  readonly model: FlowModel;
  readonly unknowns: Unknowns;
}

/** With a test function v, it is source × v + flux · ∇v. */
export interface BalanceTerms {
  readonly source: Scalar;
  readonly flux: Vector;
}

/** Three of momentum, even in the plane; that of mass; and one for each transported field. */
export type BalanceList = readonly BalanceTerms[];

export const NO_FLUX: Vector = [0, 0, 0];

export const joined = (...lists: BalanceList[]): BalanceList =>
  lists[0].map((_, k) => ({
    source: add(...lists.map((own) => own[k].source)),
    flux: sum(...lists.map((own) => own[k].flux)),
  }));

/** Of terms that have no dimensions. */
export const balancesOf = (
  { unknowns }: Setting,
  { force, stress, expansion, transport }: Terms,
): BalanceList => [
  ...range(3).map((k) => ({ source: sub(0, force?.[k] ?? 0), flux: stress?.[k] ?? NO_FLUX })),
  { source: expansion ?? 0, flux: NO_FLUX },
  ...unknowns.transported.map(({ name }) => ({
    source: sub(0, transport?.[name]?.source ?? 0),
    flux: scaled(-1, transport?.[name]?.flux ?? NO_FLUX),
  })),
];

/** Of terms in the case's units. On a face a source is a flux, and so has a length more. */
export function scaledBalances(setting: Setting, terms: readonly Terms[], onFace = false): BalanceList {
  const { all, components } = setting.unknowns;
  const { length } = setting.model.scales;
  return joined(...[{}, ...terms].map((own) => balancesOf(setting, own))).map(({ source, flux }, k) => {
    const { sourceUnit } = all[k < 3 ? 0 : k - 3 + components];
    return {
      source: mul(1 / (sourceUnit * (onFace ? length : 1)), source),
      flux: scaled(1 / (sourceUnit * length), flux),
    };
  });
}

/** Round an axis, a volume has the factor r; and a test function's gradient has the terms v/r and −w/r, as the velocity's has. */
export function integrandOf({ model, unknowns }: Setting, radius: Scalar, balances: BalanceList): Integrand {
  const turning =
    axisOffsetOf(model) === undefined ? [] : [0, balances[2].flux[2], sub(0, balances[1].flux[2])];
  const kept = balances
    .map(({ source, flux }, k) => ({ source: add(mul(radius, source), turning.at(k) ?? 0), flux }))
    .filter((_, k) => k !== 2 || unknowns.components === 3);
  return {
    sources: kept.map(({ source }) => source),
    fluxes: kept.map(({ flux }) => scaled(radius, flux.slice(0, model.problem.dimensions))),
  };
}
