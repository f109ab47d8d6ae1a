// The case: where it comes from, and what is wrong with it.
import { CASE_LIMITS, decodeText, listOf } from '@vcycle/core';
import type { Input } from '../messages';
import { Client, WorkerRefusal } from './client';
import { byId, messageOf } from './dom';
import { caseEditor } from './editor';
import { caseIn, hashFor } from './link';
import { solveOrStop } from './solving';

const CHECK_DELAY_MS = 300;
const FIRST_EXAMPLE = 'cavity';

const examples = new Map(
  Object.entries(
    import.meta.glob<string>('../../../../examples/*.yaml', {
      query: '?raw',
      import: 'default',
      eager: true,
    }),
  ).map(([path, text]) => [path.replace(/^.*\/|\.yaml$/g, ''), text]),
);

/** Each is a module with a data URL, since the page may connect to nothing. It is loaded when a case first names it. */
const exampleMeshes = Object.entries(
  import.meta.glob<string>('../../../../examples/*.msh', { query: '?url&inline', import: 'default' }),
).map(([path, load]) => [path.replace(/^.*\//, ''), load] as const);

const choice = byId('example', HTMLSelectElement);
const chooser = byId('chooser', HTMLInputElement);
const link = byId('link', HTMLInputElement);
const [notice, problems] = ['notice', 'problems'].map((id) => byId(id, HTMLElement));

const checker = new Client();
const files = new Map<string, Blob>();
let timer: ReturnType<typeof setTimeout> | undefined;

const editor = caseEditor(byId('editor', HTMLElement), () => {
  link.hidden = true;
  choice.value = [...examples].find(([, text]) => text === editor.text())?.[0] ?? '';
  clearTimeout(timer);
  timer = setTimeout(() => void check(), CHECK_DELAY_MS);
});

async function input(): Promise<Input> {
  const text = editor.text();
  for (const [name, load] of exampleMeshes) {
    if (!text.includes(name) || files.has(name)) continue;
    // If it cannot be loaded, the case is refused for want of it.
    const base64 = (await load().catch(() => undefined))?.split(',')[1];
    if (base64) files.set(name, new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]));
  }
  return { text, files };
}

async function check(): Promise<void> {
  const asked = await input();
  const outcome = await checker.ask('check', asked).catch((error: unknown) => error as WorkerRefusal);
  if (asked.text !== editor.text()) return;
  const refused = outcome instanceof WorkerRefusal;
  editor.mark(refused ? outcome.diagnostics : []);
  problems.textContent = refused ? outcome.message : `Valid. It can be solved by ${listOf(outcome, 'or')}.`;
  problems.className = refused ? 'failed' : '';
}

async function open(file: File): Promise<string> {
  const { name } = file;
  if (/\.(ya?ml|json)$/i.test(name)) {
    if (file.size > CASE_LIMITS.bytes) return `${name} is too large for a case file.`;
    editor.replace(decodeText(new Uint8Array(await file.arrayBuffer())));
    return `Opened ${name}.`;
  }
  const starter = await checker.ask('caseFor', name, file);
  files.set(name, file);
  if (editor.text().includes(name)) return `Opened ${name}, which the case names.`;
  editor.replace(starter);
  return `Opened ${name}, and wrote a case for it. Undo brings back the earlier one.`;
}

/** Cases come first, so that a mesh dropped with its case finds itself named there. */
async function openAll(chosen: FileList | null | undefined): Promise<void> {
  const isCase = ({ name }: File) => Number(/\.(ya?ml|json)$/i.test(name));
  const said = [];
  for (const file of Array.from(chosen ?? []).sort((a, b) => isCase(b) - isCase(a)))
    said.push(await open(file).catch(messageOf));
  notice.textContent = said.join('\n');
  chooser.value = '';
  await check();
}

async function share(): Promise<void> {
  const hash = hashFor(editor.text());
  if (hash === undefined) {
    notice.textContent = 'The case is too long for a link.';
    return;
  }
  history.replaceState(null, '', hash);
  [link.value, link.hidden] = [location.href, false];
  link.select();
  const named = [...files.keys()].filter((name) => editor.text().includes(name));
  const besides = named.length > 0 ? ` Send ${listOf(named)} with it.` : '';
  notice.textContent = `The link holds the whole case.${besides}`;
  try {
    await navigator.clipboard.writeText(location.href);
    notice.append(' It has been copied.');
  } catch {
    // It is selected, for the user to copy.
  }
}

/** A linked case is shown, and not solved until the user asks. */
function followLink(): void {
  try {
    const text = caseIn(location.hash);
    if (text !== undefined) editor.replace(text);
  } catch {
    notice.textContent = 'The case in this link is damaged or cut short. Ask for the link again.';
  }
}

choice.append(
  Object.assign(new Option('Your own case', ''), { disabled: true }),
  ...[...examples].map(([name, text]) => new Option(/^title: (.*)$/m.exec(text)?.[1] ?? name, name)),
);
choice.onchange = () => {
  notice.textContent = '';
  editor.replace(examples.get(choice.value) ?? '');
};
byId('open', HTMLButtonElement).onclick = chooser.click.bind(chooser);
chooser.onchange = () => openAll(chooser.files);
byId('share', HTMLButtonElement).onclick = share;
byId('solve', HTMLButtonElement).onclick = () => input().then(solveOrStop);
addEventListener('keydown', (event) => {
  if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  void input().then(solveOrStop);
});
addEventListener('dragover', (event) => {
  if (event.dataTransfer?.types.includes('Files')) event.preventDefault();
});
addEventListener('drop', (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  void openAll(event.dataTransfer.files);
});
addEventListener('hashchange', followLink);

editor.replace(examples.get(FIRST_EXAMPLE) ?? '');
followLink();
