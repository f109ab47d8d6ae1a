import { workerData } from 'node:worker_threads';
import { work, type WorkerBrief } from '../job-board';

work(workerData as WorkerBrief);
