import type { Scanner } from './scanner';

/** Gmsh's three kinds of number, from a text or a binary file. */
export interface GmshValues {
  int(): number;
  /** A count or a tag, of C's size_t in version 4. */
  size(): number;
  double(): number;
  /** Where the next number begins. */
  offset(): number;
}

export function textValues(scanner: Scanner): GmshValues {
  return {
    int: () => scanner.integer(),
    size: () => scanner.integer(),
    double: () => scanner.number(),
    offset() {
      scanner.peek();
      return scanner.offset;
    },
  };
}

/** The scanner stands at the integer 1 by which a binary file shows its byte order. */
export function binaryValues(scanner: Scanner, sizeBytes: number): GmshValues {
  const { bytes } = scanner;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  function take(count: number): number {
    if (scanner.offset + count > bytes.length) throw scanner.truncated();
    scanner.start = scanner.offset;
    scanner.offset += count;
    return scanner.start;
  }
  const one = take(4);
  const little = view.getInt32(one, true) === 1;
  if (view.getInt32(one, little) !== 1)
    throw scanner.fault(
      one,
      'the file says that it is binary, but is not',
      'Export it again, and copy it as binary.',
    );
  scanner.binary = true;

  return {
    int: () => view.getInt32(take(4), little),
    size() {
      const at = take(sizeBytes);
      if (sizeBytes === 4) return view.getUint32(at, little);
      return (
        view.getUint32(little ? at : at + 4, little) + 2 ** 32 * view.getUint32(little ? at + 4 : at, little)
      );
    },
    double() {
      const value = view.getFloat64(take(8), little);
      if (!Number.isFinite(value))
        throw scanner.fault(
          scanner.start,
          `${scanner.within} has a number that is not finite`,
          'Export the file again.',
        );
      return value;
    },
    offset: () => scanner.offset,
  };
}
