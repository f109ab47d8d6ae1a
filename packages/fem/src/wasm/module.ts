// Assembles a WebAssembly module of kernels, for code that depends on the physics and so cannot be compiled ahead.
import { type Code, i32, type Integer, integer, unsigned } from './instructions';

const [I32, V128] = [0x7f, 0x7b];

/** A local variable. As code, it leaves its value. */
export type Variable = readonly [get: 0x20, index: Code];

/** The body of a function, which takes integers and returns nothing. Statements are appended in order. */
export class Body {
  readonly code: Code[] = [];
  readonly locals: number[] = [];

  constructor(private readonly parameters: number) {}

  do(statement: Code): void {
    this.code.push(statement);
  }

  set(variable: Variable, value: Integer): void {
    this.do([integer(value), 0x21, variable[1]]);
  }

  increase(variable: Variable, step: Integer): void {
    this.set(variable, i32.add(variable, step));
  }

  integer(value: Integer): Variable {
    return this.declare(I32, value);
  }

  /** Reads a table of integers into variables with these names. */
  words<Name extends string>(table: Code, names: readonly Name[]): Record<Name, Variable> {
    return Object.fromEntries(names.map((name, k) => [name, this.integer(i32.load(table, 4 * k))])) as Record<
      Name,
      Variable
    >;
  }

  vector(value: Code): Variable {
    return this.declare(V128, value);
  }

  when(condition: Code, then: () => void): void {
    this.do([condition, 0x04, 0x40]);
    then();
    this.do([0x0b]);
  }

  /** Runs at least once. The engine hoists invariants only out of code that is sure to run. */
  doWhile(step: () => void, condition: Code): void {
    this.do([0x03, 0x40]);
    step();
    this.do([condition, 0x0d, 0, 0x0b]);
  }

  while(condition: Code, step: () => void): void {
    this.when(condition, () => {
      this.doWhile(step, condition);
    });
  }

  /** For each of `from`, `from + stride`, … below `to`. */
  for(from: Integer, to: Integer, stride: Integer, step: (counter: Variable) => void): void {
    const [counter, end] = [this.integer(from), this.integer(to)];
    this.while(i32.less(counter, end), () => {
      step(counter);
      this.increase(counter, stride);
    });
  }

  private declare(type: number, value: Integer): Variable {
    const variable: Variable = [0x20, unsigned(this.parameters + this.locals.push(type) - 1)];
    this.set(variable, value);
    return variable;
  }
}

function flatten(code: Code, into: number[] = []): number[] {
  for (let k = 0; k < code.length; k++) {
    const part = code[k];
    if (typeof part === 'number') into.push(part);
    else flatten(part, into);
  }
  return into;
}

const list = (items: readonly (number | Code)[]): Code => [unsigned(items.length), items];

/** Bytes as the characters of a string, which are far quicker to join than to flatten again. */
function charactersOf(code: Code): string {
  const bytes = flatten(code);
  let characters = '';
  for (let k = 0; k < bytes.length; k += 8192) characters += String.fromCharCode(...bytes.slice(k, k + 8192));
  return characters;
}

const sized = (characters: string) => charactersOf(unsigned(characters.length)) + characters;
const section = (id: number, items: readonly string[]) =>
  charactersOf([id]) + sized(charactersOf(unsigned(items.length)) + items.join(''));
const text = (name: string) => list([...new TextEncoder().encode(name)]);

/** Writes a function's body. It takes one variable for each of the function's arguments. */
type Writer = (body: Body, ...parameters: Variable[]) => void;
export type Call = (...values: Integer[]) => Code;

export class ModuleBuilder {
  private readonly functions: { parameters: number; body: Body; name?: string }[] = [];

  /** Returns how to call it. The engine optimises a function between calls, so a kernel should do its work in these. */
  function(write: Writer, name?: string): Call {
    const parameters = write.length - 1;
    const body = new Body(parameters);
    write(body, ...Array.from({ length: parameters }, (_, k): Variable => [0x20, unsigned(k)]));
    const index = this.functions.push({ parameters, body, name }) - 1;
    return (...values) => [values.map(integer), 0x10, unsigned(index)];
  }

  /** Its first two arguments are the range of a span. */
  kernel(name: string, write: Writer): void {
    this.function(write, name);
  }

  /** In base64, for `Runtime.load`. */
  encode(): string {
    const { functions } = this;
    const sections: [number, Code[]][] = [
      [1, functions.map(({ parameters }) => [0x60, list(new Array<number>(parameters).fill(I32)), 0])],
      // A shared memory of 1 to 65,536 pages.
      [2, [[text('env'), text('memory'), 2, 3, 1, unsigned(65536)]]],
      [3, functions.map((_, k) => unsigned(k))],
      [7, functions.flatMap(({ name }, k) => (name ? [[text(name), 0, unsigned(k)]] : []))],
    ];
    const bodies = functions.map(({ body }) =>
      sized(charactersOf([list(body.locals.map((type) => [1, type])), body.code, 0x0b])),
    );
    const declarations = sections.map(([id, items]) => section(id, items.map(charactersOf)));
    return btoa(['\0asm\x01\0\0\0', ...declarations, section(10, bodies)].join(''));
  }
}
