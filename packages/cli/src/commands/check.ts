import { type CaseRequest, prepareJob } from '../job';
import { printable, printJson } from '../terminal/text';

export async function checkCommand(input: string, request: CaseRequest, json: boolean): Promise<number> {
  const { problem, method, capable, discretisation } = (await prepareJob(input, { ...request, all: true }))
    .plan;
  const notes = [...problem.notes, ...(discretisation.notes ?? [])];
  if (json) {
    printJson({ valid: true, method: method.name, methods: capable, notes });
  } else {
    const lines = [
      `${input} is a valid case.`,
      ...notes,
      `Methods that can solve it: ${capable.join(', ')}. A run would use ${method.name}.`,
    ];
    process.stdout.write(printable(`${lines.join('\n')}\n`));
  }
  return 0;
}
