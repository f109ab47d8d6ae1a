import { type Communicator, InputError, type Message } from '@vcycle/core';
import { openMpi } from './library';

/** The ranks that mpirun started. */
export interface World extends Communicator {
  /** All ranks must call it, last. */
  close(): void;
  /** Ends every rank at once, with this exit status. */
  abort(status: number): void;
}

/** Joins the job, once in a process. Throws an InputError that says what to install if there is no Open MPI. */
export function joinWorld(): World {
  const mpi = openMpi();
  const { WORLD, DOUBLE } = mpi;
  const answer = new Int32Array(1);
  function ask(question: typeof mpi.rank, group: bigint): number {
    question(group, answer);
    return answer[0];
  }
  mpi.init(null, null, mpi.THREAD_FUNNELED, answer);
  const size = ask(mpi.size, WORLD);
  // Under a launcher that it does not know, Open MPI makes each process a job of its own.
  const launched = Number(process.env.PMI_SIZE ?? process.env.SLURM_STEP_NUM_TASKS);
  if (size === 1 && launched > 1) {
    mpi.finalize();
    throw new InputError({
      message: `${launched} processes were started, and Open MPI does not connect them`,
      suggestion: "Start them with Open MPI's own mpirun, or with srun --mpi=pmix.",
    });
  }
  const here = new BigUint64Array(1);
  mpi.splitByType(WORLD, mpi.TYPE_SHARED, 0, mpi.NO_INFO, here);

  let requests = new BigUint64Array(0);
  let slots: BigUint64Array[] = [];
  function start(post: typeof mpi.startSend, messages: readonly Message[], first: number): void {
    messages.forEach(({ rank, values }, k) => {
      post(values, values.length, DOUBLE, rank, 0, WORLD, slots[first + k]);
    });
  }

  return {
    size,
    rank: ask(mpi.rank, WORLD),
    ranksHere: ask(mpi.size, here[0]),
    sum(values) {
      if (values.length > 0) mpi.allReduce(mpi.IN_PLACE, values, values.length, DOUBLE, mpi.SUM, WORLD);
    },
    exchange(sends, receives) {
      const count = sends.length + receives.length;
      if (count === 0) return;
      if (count > slots.length) {
        requests = new BigUint64Array(count);
        slots = Array.from(requests, (_, k) => requests.subarray(k));
      }
      start(mpi.startReceive, receives, 0);
      start(mpi.startSend, sends, receives.length);
      mpi.waitAll(count, requests, null);
    },
    close() {
      mpi.finalize();
    },
    abort(status) {
      mpi.abort(WORLD, status);
    },
  };
}
