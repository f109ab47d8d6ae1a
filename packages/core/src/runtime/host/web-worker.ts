import { work, type WorkerBrief } from '../job-board';

self.onmessage = ({ data }: MessageEvent<WorkerBrief>) => {
  work(data);
  self.close();
};
