import { workerData } from 'node:worker_threads';
import { instantiate, JobBoard, type WorkerBrief } from '../job-board';

const { board, memory, modules, threads, thread } = workerData as WorkerBrief;
const kernels = modules.flatMap((module) => instantiate(module, memory).map(([, kernel]) => kernel));
new JobBoard(kernels, threads, board).serve(thread);
