// The extremes of a list of numbers.

export const largestMagnitude = (values: readonly number[]) =>
  values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** The least and the greatest of some numbers. */
export const rangeOf = (values: readonly number[]): [least: number, greatest: number] => [
  values.reduce((least, value) => Math.min(least, value), Infinity),
  values.reduce((most, value) => Math.max(most, value), -Infinity),
];
