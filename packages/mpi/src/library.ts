// The few functions of Open MPI that a communicator needs. Its handles are the addresses of exported objects.
import { InputError } from '@vcycle/core';
import koffi, { type LibraryHandle } from 'koffi';

/** Open MPI 3 to 5, on Linux and macOS. */
const NAMES = ['libmpi.so.40', 'libmpi.so', 'libmpi.40.dylib', '/opt/homebrew/lib/libmpi.dylib'];
const SETTING = 'VCYCLE_MPI_LIBRARY';
const INSTALL = `Install it: apt-get install openmpi-bin on Debian or Ubuntu, or module load openmpi on a cluster. ${SETTING} can name its libmpi.`;

/** An address, or an array whose memory is passed as it is. */
export type Pointer = bigint | ArrayBufferView | null;

function open(): { library: LibraryHandle; name: string } {
  const given = process.env[SETTING];
  const causes = [];
  for (const name of given ? [given] : NAMES) {
    try {
      // Open MPI's own plugins look up its symbols.
      return { library: koffi.load(name, { global: true }), name };
    } catch (error) {
      causes.push(error instanceof Error ? error.message : String(error));
    }
  }
  throw new InputError({
    message: `--mpi needs Open MPI, which was not found (${causes[0]})`,
    suggestion: INSTALL,
  });
}

export function openMpi() {
  const { library, name } = open();
  function handle(symbol: string): bigint {
    try {
      return koffi.address(library.symbol(symbol));
    } catch {
      throw new InputError({
        message: `--mpi needs Open MPI, and ${name} is something else`,
        suggestion: INSTALL,
      });
    }
  }
  /** An error ends the job by MPI's default handler, so there is no status to check. */
  const bind = (symbol: string, ...types: string[]): ((...values: (number | Pointer)[]) => void) =>
    library.func(symbol, 'int', types);
  const [int, pointer] = ['int', 'void *'];
  const transfer = [pointer, int, pointer, int, int, pointer, pointer];
  return {
    WORLD: handle('ompi_mpi_comm_world'),
    DOUBLE: handle('ompi_mpi_double'),
    SUM: handle('ompi_mpi_op_sum'),
    NO_INFO: handle('ompi_mpi_info_null'),
    IN_PLACE: 1n,
    /** Other threads run kernels, and never call MPI. */
    THREAD_FUNNELED: 1,
    TYPE_SHARED: 0,
    init: bind('MPI_Init_thread', pointer, pointer, int, pointer),
    finalize: bind('MPI_Finalize'),
    abort: bind('MPI_Abort', pointer, int),
    rank: bind('MPI_Comm_rank', pointer, pointer),
    size: bind('MPI_Comm_size', pointer, pointer),
    splitByType: bind('MPI_Comm_split_type', pointer, int, int, pointer, pointer),
    allReduce: bind('MPI_Allreduce', pointer, pointer, int, pointer, pointer, pointer),
    startSend: bind('MPI_Isend', ...transfer),
    startReceive: bind('MPI_Irecv', ...transfer),
    waitAll: bind('MPI_Waitall', int, pointer, pointer),
  };
}
