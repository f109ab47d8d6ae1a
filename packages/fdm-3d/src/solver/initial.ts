// What following the flow in time from `initial` adds to the steady equations: ρ V rate (φ − φ_past).
import { setForce } from '../discretisation/force';
import type { ComponentDatum } from '../discretisation/flow';
import type { DgsLevel } from '../discretisation/level';

const ONE: ComponentDatum = { at: () => 1, constant: 1, smooth: true };

/** `rhs` is that of the steady equations. */
export function timeTerm(
  { equations, layout, outlet, exchangeHalo }: DgsLevel,
  initial: readonly ComponentDatum[],
  rhs: Float64Array,
) {
  const { flow } = equations;
  const volume = flow.frame.size[0] * flow.frame.size[1] * flow.frame.size[2];
  /** Over the control volume of each velocity that is an unknown of this rank, and 0 elsewhere. */
  function integrals(force: readonly ComponentDatum[]): Float64Array {
    const values = new Float64Array(layout.size);
    setForce({ force, outlet: flow.outlet }, layout, values);
    return values;
  }
  const weights = integrals([ONE, ONE, ONE]).map((each) => each / volume);
  const outletPlane = 2 * layout.field + layout.offset(2, layout.cells[2]);
  let force: Float64Array | undefined;

  return {
    weights,
    /** `state` must have its boundary values. */
    setInitial(state: Float64Array): void {
      for (const [k, integral] of integrals(initial).entries())
        if (weights[k] > 0) state[k] = integral / (volume * weights[k]);
      outlet?.balance(state);
      exchangeHalo(state, 1);
    },
    setRate(rate: number, past: Float64Array): void {
      [equations.density, equations.rate] = [flow.density, rate];
      force ??= rhs.slice();
      for (let k = 0; k < rhs.length; k++) {
        const density = outlet && k >= outletPlane ? outlet.density() : flow.density;
        rhs[k] = force[k] + density * rate * volume * weights[k] * past[k];
      }
    },
  };
}
