// One process of the study: `worker.ts FOLDER K` solves its part of the flows, and writes its findings to FOLDER/K.json.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { processes, seed, selection } from './settings';
import { findingsOf } from './tally';
import { trialsOf } from './trials';

const [folder, part] = process.argv.slice(2);
const findings = await findingsOf(trialsOf(seed, folder, { ...selection, part: [Number(part), processes] }));
writeFileSync(join(folder, `${part}.json`), JSON.stringify(findings));
