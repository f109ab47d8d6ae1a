/** `error` rounded up to two digits, as an integer and a power of ten. */
function twoDigitsUp(error: number): { digits: number; power: number } {
  const power = Math.floor(Math.log10(error)) - 1;
  const digits = Math.ceil(error / 10 ** power - 1e-9);
  return digits < 100 ? { digits, power } : { digits: 10, power: power + 1 };
}

/**
 * A value to the digits that its error bar supports, such as "-0.118937 ± 0.000012". The bar has two
 * digits, and is widened by the rounding of the value, so that what is printed still covers the truth.
 */
export function formatWithError(value: number | null, error: number | null): string {
  if (value === null) return 'no value';
  if (error === null) return `${Number(value.toPrecision(4))} ± unknown`;
  if (error === 0) return `${value} ± 0`;
  const roundedAt = (power: number) => Math.round(value / 10 ** power);
  let { digits, power } = twoDigitsUp(error);
  for (let pass = 0; pass < 2; pass++)
    ({ digits, power } = twoDigitsUp(error + Math.abs(value - roundedAt(power) * 10 ** power)));

  const whole = roundedAt(power) + 0;
  const leading = Math.floor(Math.log10(Math.max(Math.abs(whole), digits))) + power;
  const exponent = leading < -3 || power > 0 ? leading : 0;
  const [shown, bar] = [whole, digits].map((count) =>
    (count * 10 ** (power - exponent)).toFixed(exponent - power),
  );
  return exponent === 0 ? `${shown} ± ${bar}` : `(${shown} ± ${bar})e${exponent}`;
}
