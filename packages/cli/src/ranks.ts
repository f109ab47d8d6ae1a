// A command under mpirun.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { clamp, type Communicator, InputError, isCollectiveError, type Team, teamOf } from '@vcycle/core';
import { importFile } from './import-file';
import { ownFolders } from './plugins/installed';
import { say } from './terminal/text';

const PACKAGE = '@vcycle/mpi';
const MOST_THREADS = 8;

interface MpiWorld extends Communicator {
  close(): void;
  abort(status: number): void;
}

async function joinWorld(home: string | undefined): Promise<MpiWorld> {
  const refuse = (why: string) =>
    new InputError({
      message: `--mpi needs the package ${PACKAGE}, which ${why}`,
      suggestion: `Install it with npm install ${PACKAGE}, and Open MPI with apt-get install openmpi-bin.`,
    });
  const folder = ownFolders(home).find((modules) => existsSync(join(modules, PACKAGE)));
  if (!folder) throw refuse('is not installed');
  const loaded = await (async () => {
    const entry = createRequire(join(folder, PACKAGE, 'package.json')).resolve(PACKAGE);
    return (await importFile(entry)) as { joinWorld(): MpiWorld };
  })().catch((error: unknown) => {
    throw refuse(`does not load: ${error instanceof Error ? error.message : String(error)}`);
  });
  return loaded.joinWorld();
}

/** The ranks on a machine share its cores. */
export const threadsOn = ({ ranksHere }: Communicator) =>
  clamp(Math.floor(availableParallelism() / ranksHere), 1, MOST_THREADS);

/** Runs a command on every rank, and returns its exit status. A lone rank has no team. */
export async function onRanks(
  home: string | undefined,
  command: (team?: Team) => Promise<number>,
): Promise<number> {
  const world = await joinWorld(home);
  if (world.size === 1)
    return command().finally(() => {
      world.close();
    });

  let status;
  try {
    status = await command(teamOf(world));
  } catch (error) {
    const badInput = error instanceof InputError;
    const text = badInput
      ? error.message
      : error instanceof Error
        ? (error.stack ?? error.message)
        : String(error);
    status = badInput ? 2 : 1;
    if (!isCollectiveError(error)) {
      // The others are waiting for this rank's next message.
      say(`error on rank ${world.rank}: ${text}`);
      world.abort(status);
    } else if (world.rank === 0) say(`error: ${text}`);
  }
  world.close();
  return status;
}
