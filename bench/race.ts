// Whole processes that answer one question, timed in turns.
import { against, inTurns, printTable, succeeds, timeProcess } from './measure';

interface Installation {
  readonly probe: string[];
  readonly debianPackage: string;
}

export const FENICSX = {
  probe: ['/usr/bin/python3', '-c', 'import dolfinx'],
  debianPackage: 'python3-dolfinx',
};
export const FREEFEM = { probe: ['which', 'FreeFem++-nw'], debianPackage: 'freefem++' };
export const SIMPLE_FOAM = { probe: ['which', 'simpleFoam'], debianPackage: 'openfoam' };

export interface Entrant {
  readonly name: string;
  readonly command: string[];
  readonly installed?: Installation;
  /** Finds its answers in its output, one in each group. The worst is shown. */
  readonly answer: RegExp;
  readonly truth: number | readonly number[];
  /** How many times the first entrant's time it should take. */
  readonly target?: number;
  /** Whether it is too slow to repeat. */
  readonly once?: boolean;
}

function isInstalled({ name, installed }: Entrant): boolean {
  if (!installed || succeeds(installed.probe)) return true;
  console.log(
    `Skipping ${name}. To install it on Debian or Ubuntu: apt-get install ${installed.debianPackage}`,
  );
  return false;
}

/** Times are compared with the first entrant's. */
export function race(title: string, invited: readonly Entrant[], rounds = 9): void {
  const entrants = invited.filter(isInstalled);
  // The first run fills caches: FEniCSx compiles its forms.
  const first = entrants.map(({ command }) => timeProcess(command));
  const times = inTurns(
    rounds,
    entrants.map(
      ({ command, once }, k) =>
        () =>
          (once ? first[k] : timeProcess(command)).seconds,
    ),
  );
  const rows = entrants.map(({ name, answer, truth, target }, k) => {
    const found = answer.exec(first[k].output);
    const error = Math.max(...[truth].flat().map((value, n) => Math.abs(Number(found?.[n + 1]) / value - 1)));
    const ratio = times[k] / times[0];
    return [
      name,
      error.toExponential(1),
      times[k].toFixed(2),
      target ? against(ratio, '≥', target) : ratio.toPrecision(3),
    ];
  });
  printTable(title, [['code', 'true error', 'seconds', 'times the first'], ...rows]);
}
