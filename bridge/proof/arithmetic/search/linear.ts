// Integer linear forms over numbered variables. Read as a row, a form means `form ≤ 0`.

/** The integer linear form Σ coefficient·variable + constant. Coefficients are never zero. */
export interface Linear {
  readonly coefficients: ReadonlyMap<number, bigint>;
  readonly constant: bigint;
}

export function constant(value: bigint): Linear {
  return { coefficients: new Map(), constant: value };
}

export function variable(index: number): Linear {
  return { coefficients: new Map([[index, 1n]]), constant: 0n };
}

/** left + factor·right */
export function add(left: Linear, right: Linear, factor: bigint = 1n): Linear {
  const coefficients = new Map(left.coefficients);
  for (const [index, coefficient] of right.coefficients) {
    const sum = (coefficients.get(index) ?? 0n) + factor * coefficient;
    if (sum === 0n) coefficients.delete(index);
    else coefficients.set(index, sum);
  }
  return { coefficients, constant: left.constant + factor * right.constant };
}

export function scale(form: Linear, factor: bigint): Linear {
  return add(constant(0n), form, factor);
}

export function absolute(value: bigint): bigint {
  return value < 0n ? -value : value;
}

/** Never negative, and zero only when both arguments are. */
export function gcd(a: bigint, b: bigint): bigint {
  let [divisor, remainder] = [a, b];
  while (remainder !== 0n) {
    const next = divisor % remainder;
    divisor = remainder;
    remainder = next;
  }
  return absolute(divisor);
}

/** The quotient rounded towards −∞, whatever the signs. */
export function floorDivide(a: bigint, b: bigint): bigint {
  const quotient = a / b;
  return a < 0n !== b < 0n && quotient * b !== a ? quotient - 1n : quotient;
}

/** The gcd of the coefficients and `start`. By default it is zero for a constant form. */
export function content(form: Pick<Linear, "coefficients">, start: bigint = 0n): bigint {
  let divisor = start;
  for (const coefficient of form.coefficients.values()) {
    if (divisor === 1n) break;
    divisor = gcd(coefficient, divisor);
  }
  return divisor;
}

/**
 * The row `form ≤ 0` with its coefficients divided by their gcd and its constant rounded: the same integer
 * solutions. A row with nothing to divide, such as a constant one, is returned itself.
 */
export function tighten(form: Linear): Linear {
  const divisor = content(form);
  if (divisor <= 1n) return form;
  const coefficients = new Map<number, bigint>();
  for (const [index, coefficient] of form.coefficients) coefficients.set(index, coefficient / divisor);
  return { coefficients, constant: -floorDivide(-form.constant, divisor) };
}

/** The row that holds exactly where `form ≤ 0` does not: 1 − form. */
export function negate(form: Linear): Linear {
  return add(constant(1n), form, -1n);
}

/** The same for equal forms. */
export function textOf({ coefficients, constant }: Linear): string {
  return `${[...coefficients].sort(([left], [right]) => left - right).join(" ")} ${constant}`;
}
