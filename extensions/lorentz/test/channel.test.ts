import { type Case, planSolve, readCase, runPlan } from '@vcycle/core';
import { withGeometry } from '@vcycle/mesh';
import { expect, it } from 'vitest';
import { lorentz } from '../src/index';

// Mercury between plates 2 cm apart, which a force drives along x.
const [viscosity, conductivity, half, force, B] = [1.53e-3, 1.04e6, 0.01, 0.5, 0.03];
const hartmann = B * half * Math.sqrt(conductivity / viscosity);

const channel = (options: Record<string, number>, top: object, method = 'lorentz'): Case => ({
  physics: {
    model: 'incompressible',
    density: 13_546,
    viscosity,
    bodyForce: [force, 0],
    scalars: { potential: { diffusivity: conductivity } },
  },
  domain: { shape: 'box', origin: [0, -half], size: [2 * half, 2 * half] },
  boundaries: {
    left: { type: 'periodic', with: 'right' },
    bottom: { type: 'wall', scalars: { potential: 0 } },
    top: { type: 'wall', ...top },
  },
  quantities: { speed: { mean: 'u' }, voltage: { mean: 'potential', over: 'top', within: 1e-15 } },
  solve: { method, accuracy: 1e-5, options },
});

async function expectExact(written: Case, exact: Record<string, number>): Promise<void> {
  const { result } = await runPlan(await planSolve(withGeometry(readCase(written)), [lorentz]), {
    threads: 1,
  });
  expect(result.status).toBe('converged');
  for (const [name, value] of Object.entries(exact))
    expect(Math.abs((result.quantities[name].value ?? NaN) - value), name).toBeLessThanOrEqual(
      result.quantities[name].error ?? NaN,
    );
}

const poiseuille = (force * half ** 2) / (3 * viscosity);

it("gives Hartmann's flow in a field across the plates", () =>
  expectExact(channel({ by: B }, {}), {
    speed: (force / (conductivity * B * B)) * (1 - Math.tanh(hartmann) / hartmann),
  }));

it('gives the voltage of a flow meter, in which no current flows', () =>
  expectExact(channel({ bz: B }, {}), { speed: poiseuille, voltage: -2 * half * B * poiseuille }));

it('brakes the flow between plates that are joined', () =>
  expectExact(channel({ bz: B }, { scalars: { potential: 0 } }), {
    speed: poiseuille / (1 + hartmann ** 2 / 3),
  }));

it('is not chosen for a case that does not name it', async () => {
  await expect(planSolve(withGeometry(readCase(channel({}, {}, 'auto'))), [lorentz])).rejects.toThrow();
});
