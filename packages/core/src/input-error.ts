/** Where in the user's input something stands. */
export interface SourceLocation {
  file?: string;
  line?: number;
  column?: number;
  /** A dotted path such as `physics.viscosity`. */
  key?: string;
  /** Whether an override, not the file, gave the value. */
  overridden?: boolean;
}

export interface Diagnostic extends SourceLocation {
  message: string;
  suggestion?: string;
}

const MOST_SHOWN = 12;

function describe({ file, line, column, key, overridden, message, suggestion }: Diagnostic): string {
  const position = [file, line, column].filter((part) => part !== undefined).join(':');
  const subject = key && overridden ? `${key} (overridden)` : key;
  const text = [position, subject, message].filter(Boolean).join(': ');
  return suggestion ? `${text}\n  ${suggestion}` : text;
}

/** Input that cannot be solved as it stands. The message is complete, and meant for the user. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly diagnostics: readonly Diagnostic[];

  constructor(...diagnostics: Diagnostic[]) {
    const lines = diagnostics.slice(0, MOST_SHOWN).map(describe);
    if (diagnostics.length > MOST_SHOWN) lines.push(`and ${diagnostics.length - MOST_SHOWN} more`);
    super(lines.join('\n'));
    this.diagnostics = diagnostics;
  }
}
