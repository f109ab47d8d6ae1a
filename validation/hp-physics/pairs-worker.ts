// One process of the study of pairs.
import { asWorker } from '../hp-bars/processes';
import { seed } from '../hp-bars/settings';
import { findingsOfPairs } from './pairs';

await asWorker((folder, part) => findingsOfPairs(seed, folder, part));
