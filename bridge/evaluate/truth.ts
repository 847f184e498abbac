// Truth as evaluation finds it, with a third value for where it cannot tell.

import { Undecided } from "./values.ts";

/** Nothing if evaluation cannot tell. */
export type Truth = boolean | undefined;

/** Nothing if evaluation cannot tell. */
export function attempt<Result>(decide: () => Result): Result | undefined {
  try {
    return decide();
  } catch (error) {
    if (error instanceof Undecided) return undefined;
    throw error;
  }
}

export function negation(truth: Truth): Truth {
  return truth === undefined ? undefined : !truth;
}

export function either(first: Truth, second: () => Truth): Truth {
  if (first === true) return true;
  const other = second();
  return other === true || (first === false && other === false ? false : undefined);
}

export function both(first: Truth, second: () => Truth): Truth {
  return negation(either(negation(first), () => negation(second())));
}
