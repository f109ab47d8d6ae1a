// One process of the study.
import { asWorker } from './processes';
import { seed } from './settings';
import { findingsOf } from './tally';
import { trialsOf } from './trials';

await asWorker((folder, part) => findingsOf(trialsOf(seed, folder, part)));
