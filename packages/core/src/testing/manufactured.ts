import type { Point } from '../case/problem';
import type { Case, FieldName } from '../case/types';
import { compileExpression } from '../expression/compile';

/** A case whose exact solution is known. */
export interface Manufactured {
  readonly case: Case;
  readonly exact: Readonly<Partial<Record<FieldName, (point: Point) => number>>>;
  /** Places to compare at. */
  readonly points: readonly Point[];
}

export interface ManufacturedOptions {
  /** `sliding`: no-slip walls, with a lid that has a profile. `slip`: four slip walls. */
  readonly walls?: 'sliding' | 'slip';
  readonly size?: readonly [number, number];
  /** The viscosity is 1, and speeds are about 1. */
  readonly density?: number;
}

/** A function and its first three derivatives. */
type Derivatives = readonly [string, string, string, string];

const sine = (k: string, x: string): Derivatives => [
  `sin(${k}*${x})`,
  `${k}*cos(${k}*${x})`,
  `-${k}^2*sin(${k}*${x})`,
  `-${k}^3*cos(${k}*${x})`,
];

/** Steady flow in a box with ψ = X(x) Y(y), driven by the body force that the momentum equation then needs. */
export function manufacturedFlow({
  walls = 'sliding',
  size = [1, 1],
  density = 20,
}: ManufacturedOptions = {}): Manufactured {
  const [width, height] = size;
  const parameters = { k: Math.PI / width, l: Math.PI / height, b: height, rho: density };
  const bracketed = (parts: Derivatives) => parts.map((part) => `(${part})`);
  const [X, X1, X2, X3] = bracketed(
    walls === 'slip'
      ? sine('k', 'x')
      : ['sin(k*x)^2', 'k*sin(2*k*x)', '2*k^2*cos(2*k*x)', '-4*k^3*sin(2*k*x)'],
  );
  const [Y, Y1, Y2, Y3] = bracketed(
    walls === 'slip'
      ? sine('l', 'y')
      : [
          '(y - b)*(exp(y) - 1 - y)',
          'exp(y)*(y - b + 1) - 1 - 2*y + b',
          'exp(y)*(y - b + 2) - 2',
          'exp(y)*(y - b + 3)',
        ],
  );
  const fields = {
    streamfunction: `${X}*${Y}`,
    vorticity: `-${X2}*${Y} - ${X}*${Y2}`,
    u: `${X}*${Y1}`,
    v: `-${X1}*${Y}`,
    p: 'cos(k*x)*exp(y)',
  };
  // f = ρ (u·∇)u + ∇p − ∇²u
  const bodyForce = [
    `rho*${X}*${X1}*(${Y1}^2 - ${Y}*${Y2}) - k*sin(k*x)*exp(y) - ${X2}*${Y1} - ${X}*${Y3}`,
    `rho*${Y}*${Y1}*(${X1}^2 - ${X}*${X2}) + cos(k*x)*exp(y) + ${X3}*${Y} + ${X1}*${Y2}`,
  ];
  const scope = { constants: new Map(Object.entries(parameters)), variables: ['x', 'y'] };
  const shares = [0.125, 0.375, 0.5, 0.75];
  return {
    case: {
      parameters,
      physics: { model: 'incompressible', density, viscosity: 1, bodyForce },
      domain: { shape: 'box', size: [width, height] },
      boundaries:
        walls === 'slip'
          ? { default: { type: 'slip' } }
          : { top: { type: 'wall', velocity: [fields.u, 0] }, default: { type: 'wall' } },
    },
    exact: Object.fromEntries(
      Object.entries(fields).map(([name, text]) => [name, compileExpression(text, scope).at]),
    ),
    points: shares.flatMap((alongX) => shares.map((alongY) => [alongX * width, (1 - alongY) * height])),
  };
}
