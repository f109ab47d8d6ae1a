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
  /** `sliding`: no-slip walls, with a lid that has a profile. `slip`: four slip walls. `open`: a wall, two inlets and an outlet. */
  readonly walls?: 'sliding' | 'slip' | 'open';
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

/** X(x), Y(y), the pressure and its gradient for each kind of boundary, with k = π / a and l = π / b in a box a × b. */
const CLOSED_PRESSURE = ['cos(k*x)*exp(y)', '-k*sin(k*x)*exp(y)', 'cos(k*x)*exp(y)'];
const FACTORS = {
  slip: [sine('k', 'x'), sine('l', 'y'), CLOSED_PRESSURE],
  sliding: [
    ['sin(k*x)^2', 'k*sin(2*k*x)', '2*k^2*cos(2*k*x)', '-4*k^3*sin(2*k*x)'],
    [
      '(y - b)*(exp(y) - 1 - y)',
      'exp(y)*(y - b + 1) - 1 - 2*y + b',
      'exp(y)*(y - b + 2) - 2',
      'exp(y)*(y - b + 3)',
    ],
    CLOSED_PRESSURE,
  ],
  // At the outlet, v, p and the derivatives along x vanish, so the flow meets the usual kinds of outlet condition alike.
  open: [
    [
      '1 - (k*x/pi - 1)^4/2',
      '-2*k/pi*(k*x/pi - 1)^3',
      '-6*(k/pi*(k*x/pi - 1))^2',
      '-12*(k/pi)^3*(k*x/pi - 1)',
    ],
    ['exp(y) - 1 - y', 'exp(y) - 1', 'exp(y)', 'exp(y)'],
    ['(1 + cos(k*x))*exp(y)', CLOSED_PRESSURE[1], '(1 + cos(k*x))*exp(y)'],
  ],
};

const FRACTIONS = [0.125, 0.375, 0.5, 0.75];
/** In the unit square. */
export const POINTS = FRACTIONS.flatMap((x) => FRACTIONS.map((y) => [x, 1 - y]));

export function compileFields(
  fields: Record<string, string>,
  parameters: Record<string, number> = {},
): Manufactured['exact'] {
  const scope = { constants: new Map(Object.entries(parameters)), variables: ['x', 'y'] };
  return Object.fromEntries(
    Object.entries(fields).map(([name, text]) => [name, compileExpression(text, scope).at]),
  );
}

/** Steady flow in a box with ψ = X(x) Y(y), driven by the body force that the momentum equation then needs. */
export function manufacturedFlow({
  walls = 'sliding',
  size = [1, 1],
  density = 20,
}: ManufacturedOptions = {}): Manufactured {
  const [width, height] = size;
  const parameters = { k: Math.PI / width, l: Math.PI / height, b: height, rho: density };
  const [[X, X1, X2, X3], [Y, Y1, Y2, Y3], [p, pX, pY]] = FACTORS[walls].map((parts) =>
    parts.map((part) => `(${part})`),
  );
  const fields = {
    streamfunction: `${X}*${Y}`,
    vorticity: `-${X2}*${Y} - ${X}*${Y2}`,
    u: `${X}*${Y1}`,
    v: `-${X1}*${Y}`,
    p,
  };
  // f = ρ (u·∇)u + ∇p − ∇²u
  const bodyForce = [
    `rho*${X}*${X1}*(${Y1}^2 - ${Y}*${Y2}) + ${pX} - ${X2}*${Y1} - ${X}*${Y3}`,
    `rho*${Y}*${Y1}*(${X1}^2 - ${X}*${X2}) + ${pY} + ${X3}*${Y} + ${X1}*${Y2}`,
  ];
  const inlet: Case['boundaries'][string] = { type: 'inlet', velocity: [fields.u, fields.v] };
  const boundaries: Record<typeof walls, Case['boundaries']> = {
    slip: { default: { type: 'slip' } },
    sliding: { top: { type: 'wall', velocity: [fields.u, 0] }, default: { type: 'wall' } },
    open: { left: inlet, top: inlet, right: { type: 'outlet' }, bottom: { type: 'wall' } },
  };
  return {
    case: {
      parameters,
      physics: { model: 'incompressible', density, viscosity: 1, bodyForce },
      domain: { shape: 'box', size: [width, height] },
      boundaries: boundaries[walls],
    },
    exact: compileFields(fields, parameters),
    points: POINTS.map(([x, y]) => [x * width, y * height]),
  };
}
