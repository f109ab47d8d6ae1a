// The three steps of Emvin and Davidson's Tables 10 and 11.
import { type Case, type Result, solve } from 'vcycle';
import { printTable, verdict } from './table';

const STEPS = [
  { Re: 46_000, height: 2, paper: 7.2, measured: '6 to 8 (Kim)', cycles: 6 },
  { Re: 38_000, height: 1.5, paper: 8, measured: '7.95 (Eaton)', cycles: 5 },
  { Re: 5500, height: 2, paper: 6.9, measured: '6.51 (Kasagi)', cycles: 4 },
];
const MOST = { nodes: 100_000, workUnits: 300 };

/** Behind a step of height 1. The inlet's mean speed makes that on its centre line about 1. */
function step({ Re, height }: (typeof STEPS)[number], settings: Case['solve']): Promise<Result> {
  const length = 10 * (height + 1);
  return solve({
    physics: { model: 'incompressible', viscosity: 1 / Re, turbulence: 'k-omega' },
    domain: {
      shape: 'outline',
      edges: [
        { from: [0, 0], name: 'floor' },
        { from: [length, 0], name: 'outlet' },
        { from: [length, height + 1], name: 'walls' },
        { from: [-length, height + 1], name: 'inlet' },
        { from: [-length, 1], name: 'walls' },
        { from: [0, 1], name: 'walls' },
      ],
    },
    boundaries: {
      inlet: { type: 'inlet', profile: 'developed', meanVelocity: 0.88 },
      outlet: { type: 'outlet' },
      default: { type: 'wall' },
    },
    quantities: { length: { reattachment: 'floor' } },
    solve: { method: 'supg', ...settings },
  });
}

export async function kOmegaSteps(): Promise<void> {
  const rows = [['Re', 'inlet', 'here', 'paper', 'measured', 'nodes', 'work units', 'mean y+']];
  let cheap = true;
  for (const flow of STEPS) {
    const { quantities, unknowns, work, turbulence } = await step(flow, {
      accuracy: 3e-2,
      maxUnknowns: 5 * MOST.nodes,
    });
    const { value, error } = quantities.length;
    cheap &&= error !== null && unknowns / 5 < MOST.nodes && work.workUnits <= MOST.workUnits;
    const found = `${value?.toFixed(2) ?? 'none'} ± ${error?.toFixed(2) ?? 'unknown'}`;
    const effort = [unknowns / 5, Math.round(work.workUnits), turbulence?.yPlus?.mean.toFixed(2)];
    rows.push([flow.Re, flow.height, found, flow.paper, flow.measured, ...effort].map(String));
  }
  printTable('k-omega: reattachment behind a step', rows);
  verdict(
    cheap,
    `each has an error bar on under ${MOST.nodes} nodes, in ${MOST.workUnits} work units at most`,
  );
}

/** Table 11's cycles, which take 80 to 120 work units there, on meshes of up to 30,000 nodes. */
export async function kOmegaIteration(): Promise<void> {
  const rows = [
    [
      'Re',
      'paper: cycles',
      'iteration',
      'outcome',
      'nodes',
      'cycles',
      'factor',
      'work units',
      'reattachment',
    ],
  ];
  let converged = true;
  for (const flow of STEPS) {
    for (const iteration of ['paper', 'tuned']) {
      const settings = {
        accuracy: 1e-4,
        maxUnknowns: 5 * 30_000,
        options: { smoother: 'simple', iteration },
      };
      const { status, unknowns, work, quantities, notes } = await step(flow, settings);
      const fellBack = notes.some((note) => note.includes('SIMPLE'));
      const outcome = status !== 'accuracy-not-reached' ? status : fellBack ? 'fell back' : 'solved';
      converged &&= outcome === 'solved' || iteration === 'paper';
      const effort = [work.cycles, work.convergenceFactor?.toFixed(2), Math.round(work.workUnits)];
      rows.push(
        [
          flow.Re,
          flow.cycles,
          iteration,
          outcome,
          unknowns / 5,
          ...effort,
          quantities.length.value?.toFixed(2),
        ].map(String),
      );
    }
  }
  printTable('k-omega: full multigrid with the SIMPLE smoother', rows);
  verdict(converged, 'the tuned iteration solves every mesh above the coarsest by SIMPLE alone');
}
