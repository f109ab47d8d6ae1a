// The orders that the error bars may assume. With velocities of degree r and pressures of degree s, the pressure
// and the gradients have order s + 1, the velocity s + 2, and an integral such as a heat flow 2s + 2.
import { type Convergence, type FieldName, fieldsUsedBy, type Quantity } from '@vcycle/core';
import type { BlockDomain } from './domain/domain';
import { pressureDegree } from '../options';

const GRADIENTS: readonly FieldName[] = ['p', 'vorticity', 'nusselt', 'shearRate', 'wallShear'];
/** Where data may jump or kink inside a cell; and where the blocks meet at every jump and kink that was found. */
const ROUGH_ORDER = { inside: 2, between: 4 };

/** The order that the smoothness of the data and the map allows. */
export function orderOfData({ problem: { physics, domain }, loops, roughData }: BlockDomain): number {
  const formulas = domain.shape === 'mapped' ? [domain.x, domain.y] : [];
  // A force is sampled at the nodes, so a jump in it moves by up to their spacing.
  if (physics.model === 'incompressible' && physics.bodyForce?.some(({ smooth }) => !smooth)) return 1;
  if (roughData || formulas.some(({ smooth }) => !smooth)) return ROUGH_ORDER.inside;
  return loops.flat().every(({ smooth }) => smooth) ? Infinity : ROUGH_ORDER.between;
}

export function ordersOf(domain: BlockDomain, degree: number) {
  const { problem, corners } = domain;
  const low = pressureDegree(degree);
  const allowed = orderOfData(domain);
  const limited = (order: number, erratic = false): Convergence => {
    const reached = Math.min(order, domain.order, allowed);
    return { order: reached, erratic: erratic || allowed < Infinity, highOrderElements: reached >= 3 };
  };
  // A point lies anywhere in its cell, so its error follows no one power of the spacing.
  const pointwise = (ofGradient: boolean) => limited(low + (ofGradient ? 1 : 2), true);

  /** The gradient decides how two boundaries that both fix a field divide the flux where they meet. */
  function flux(boundary: string, fields: readonly number[]): Convergence {
    const shared = corners.some(
      ({ sides: [before, after] }) =>
        before.names.includes(boundary) !== after.names.includes(boundary) &&
        fields.some((field) => before.dirichlet[field] && after.dirichlet[field]),
    );
    return limited(shared ? low + 2 : 2 * low + 2);
  }

  function ofQuantity(quantity: Quantity): Convergence {
    if ('formula' in quantity) {
      const inputs = quantity.formula.uses.map(named);
      const order = Math.min(limited(2 * low + 2).order, ...inputs.map((input) => input.order));
      return limited(
        order,
        inputs.some(({ erratic }) => erratic),
      );
    }
    const fields = fieldsUsedBy(quantity);
    const ofGradient = fields.some((field) => GRADIENTS.includes(field));
    if ('probe' in quantity || 'min' in quantity || 'max' in quantity)
      return fields.join() === 'thermodynamicPressure' ? limited(2 * low + 2) : pointwise(ofGradient);
    if ('heatFlow' in quantity) return flux(quantity.heatFlow, [2]);
    if ('force' in quantity) return flux(quantity.force, [0, 1]);
    if ('torque' in quantity) return flux(quantity.torque, [0, 1]);
    if ('mean' in quantity || 'integral' in quantity || 'bulk' in quantity) {
      // The errors of a gradient cancel in its plain mean over the domain, but not in that of a function of it.
      const cancels = quantity.over === undefined && !quantity.expression && fields[0] !== 'shearRate';
      return limited(ofGradient && !cancels ? low + 1 : 2 * low + 2);
    }
    return 'flowRate' in quantity ? limited(2 * low + 2) : pointwise(true);
  }

  function named(name: string): Convergence {
    const quantity = problem.quantities.get(name);
    return quantity ? ofQuantity(quantity) : limited(low + 1);
  }

  return { least: limited(low + 1), named, heatFlow: (boundary: string) => flux(boundary, [2]) };
}
