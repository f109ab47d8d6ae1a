import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { yaml } from '@codemirror/lang-yaml';
import { defaultHighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { type Diagnostic as Mark, lintGutter, lintKeymap, setDiagnostics } from '@codemirror/lint';
import type { Text } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import type { Diagnostic } from '@vcycle/core';

/** Underlines the word at a diagnostic's place. One that is about another file has no mark. */
function marksFor(text: Text, { file, line, column = 1, message, suggestion }: Diagnostic): Mark[] {
  if (file !== 'case' || line === undefined) return [];
  const row = text.line(Math.min(line, text.lines));
  const from = Math.min(row.from + column - 1, row.to);
  const length = /^[^\s,:\]}]*/.exec(text.sliceString(from, row.to))?.[0].length ?? 0;
  return [
    { from, to: from + length, severity: 'error', message: [message, suggestion].filter(Boolean).join('\n') },
  ];
}

/** Tab is left to the page, so that the keyboard is never trapped. */
export function caseEditor(parent: HTMLElement, onEdit: () => void) {
  const view = new EditorView({
    parent,
    extensions: [
      lineNumbers(),
      lintGutter(),
      history(),
      yaml(),
      syntaxHighlighting(defaultHighlightStyle),
      keymap.of([...defaultKeymap.filter(({ key }) => key !== 'Mod-Enter'), ...historyKeymap, ...lintKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': 'Case file' }),
      // The page opens a dropped file. The editor would paste it.
      EditorView.domEventHandlers({ drop: ({ dataTransfer }) => Boolean(dataTransfer?.files.length) }),
      EditorView.updateListener.of(({ docChanged }) => {
        if (docChanged) onEdit();
      }),
    ],
  });
  return {
    text: () => view.state.doc.toString(),
    /** It can be undone. */
    replace(insert: string) {
      view.dispatch({
        changes: { from: 0, to: view.state.doc.length, insert },
        selection: { anchor: 0 },
        scrollIntoView: false,
      });
    },
    mark(diagnostics: readonly Diagnostic[]) {
      view.dispatch(
        setDiagnostics(
          view.state,
          diagnostics.flatMap((each) => marksFor(view.state.doc, each)),
        ),
      );
    },
  };
}
