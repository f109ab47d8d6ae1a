// The commands in a block of the manual, as words.

const WORD = /(?:'[^']*'|"[^"]*"|[^\s'"])+/g;
const QUOTED = /'([^']*)'|"([^"]*)"/g;

/** Throws where a shell would do more than split the line, since the words would then not be the reader's. */
function wordsOf(line: string): string[] {
  const all: string[] = line.match(WORD) ?? [];
  const comment = all.findIndex((word) => word.startsWith('#'));
  return (comment < 0 ? all : all.slice(0, comment)).map((word) => {
    if (/[[\]{}()|&;<>*$]/.test(word.replace(QUOTED, '')))
      throw new Error(`${word} needs quotes, in: ${line}`);
    return word.replace(QUOTED, '$1$2');
  });
}

/** Each command of a block. The ways of starting vcycle all become `vcycle`. */
export const commandsOf = (text: string): string[][] =>
  text
    .replaceAll('\\\n', ' ')
    .replace(/^(npx vcycle|npm run (-s )?vcycle --) /gm, 'vcycle ')
    .replace(/^npm start\b/gm, 'vcycle run cavity')
    .split('\n')
    .map(wordsOf)
    .filter((words) => words.length > 0);
