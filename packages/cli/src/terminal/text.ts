import picocolors from 'picocolors';

/** Colours only where a person is looking. */
export function coloursFor(stream: NodeJS.WriteStream) {
  return picocolors.createColors(stream.isTTY && stream.hasColors());
}

/** Users' text cannot move the cursor or change the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, '\uFFFD');
}

export function say(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}
