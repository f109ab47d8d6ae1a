// A tree of operations as a list of steps on registers. A field's formula is evaluated at every node of every
// grid, and a loop over such a list takes a fraction of the time of a closure for each operation.

export type FormulaOperation = (a: number, b: number, c: number) => number;

/** Exactly one of `constant`, `variable` and `operation` is set. */
export interface FormulaTerm {
  /** Terms for which it is equal have the same value, and are evaluated once. */
  readonly canonical: string;
  readonly constant?: number;
  /** Its place among the values. */
  readonly variable?: number;
  readonly operation?: {
    readonly name: string;
    readonly apply: FormulaOperation;
    readonly operands: readonly FormulaTerm[];
  };
}

/** The loop does these itself. A step's code is its place here, or else `CALL`. */
const INLINE = ['+', '-', '*', '/', '-1*'];
const CALL = -1;
const LOAD = -2;

export function evaluatorOf(root: FormulaTerm): (values: readonly number[]) => number {
  const registerOf = new Map<string, number>();
  const constants: number[] = [];
  /** Five numbers a step: its code, the register of its result, and those of its operands. */
  const listed: number[] = [];
  const calls: FormulaOperation[] = [];

  function place({ canonical, constant, variable, operation }: FormulaTerm): number {
    const known = constant === undefined ? registerOf.get(canonical) : undefined;
    if (known !== undefined) return known;
    const [a = 0, b = 0, c = 0] = operation?.operands.map(place) ?? [];
    const register = constants.push(constant ?? 0) - 1;
    registerOf.set(canonical, register);
    if (variable !== undefined) listed.push(LOAD, register, variable, 0, 0);
    if (operation) {
      listed.push(INLINE.indexOf(operation.name), register, a, b, c);
      if (!INLINE.includes(operation.name)) calls.push(operation.apply);
    }
    return register;
  }
  const result = place(root);
  const [steps, registers] = [Int32Array.from(listed), Float64Array.from(constants)];

  return (values) => {
    for (let k = 0, call = 0; k < steps.length; k += 5) {
      const code = steps[k];
      const to = steps[k + 1];
      if (code === LOAD) {
        registers[to] = values[steps[k + 2]];
        continue;
      }
      const a = registers[steps[k + 2]];
      const b = registers[steps[k + 3]];
      if (code === CALL) registers[to] = calls[call++](a, b, registers[steps[k + 4]]);
      else
        registers[to] =
          code === 0 ? a + b : code === 1 ? a - b : code === 2 ? a * b : code === 3 ? a / b : -a;
    }
    return registers[result];
  };
}
