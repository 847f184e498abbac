// The functions that a script has declared, and which of those with one name a call means.

import { Failure, fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import { at } from "../../term/build.ts";
import type { Builder } from "./builder.ts";
import { type Sexpr, symbolOf } from "./reader.ts";
import { keyOf, type SmtSort, sorted } from "./sorts.ts";
import { countArguments, operandsOf, type Read, Unclear, type Use, unlessUnclear } from "./theories.ts";
import type { Callee, Term } from "./tree.ts";

export class Symbols {
  readonly #callees = new Map<string, readonly Callee[]>();
  readonly #refusals = new Map<string, Failure>();

  /** A name may be declared again at other sorts. */
  declare(name: Sexpr, callee: Callee): void {
    const text = symbolOf(name);
    const rank = ({ domain, sort }: Callee): string => keyOf([...domain, sort]);
    if (this.#callees.get(text)?.some((each) => rank(each) === rank(callee)))
      fail("scope", name, `\`${text}\` is declared already`);
    this.add(text, callee);
  }

  /** As `declare`, but a clash is no fault until the name is used. */
  add(name: string, callee: Callee): void {
    this.#callees.set(name, [...this.#before(name, callee.span), callee]);
  }

  /** A name whose declaration cannot be read. It is no fault until it is used. */
  refuse(name: string, span: Span, failure: Failure): void {
    this.#callees.set(name, this.#before(name, span));
    this.#refusals.set(name, failure);
  }

  /** An argument may be read twice, and a label in it must count once. */
  #before(name: string, { start }: Span): readonly Callee[] {
    return this.#callees.get(name)?.filter(({ span }) => span.start !== start) ?? [];
  }

  refusalOf(name: string): Failure | undefined {
    return this.#refusals.get(name);
  }

  named(name: string): readonly Callee[] {
    const callees = this.#callees.get(name) ?? [];
    const refusal = callees.length === 0 ? this.#refusals.get(name) : undefined;
    if (refusal !== undefined) throw refusal;
    return callees;
  }
}

/**
 * The one reading of an overloaded name that is well sorted. With a tie, the sort of the place decides. With none,
 * the declaration that gave `refusal` may have been meant.
 */
export function resolve(
  name: string,
  use: Use,
  readings: readonly ((use: Use) => Term | undefined)[],
  refusal: Failure | undefined,
): Term {
  const clear = new Map(use.values.map((value) => [value, unlessUnclear(() => use.read(value, undefined))]));
  const read: Read = (value, hint) => clear.get(value) ?? use.read(value, hint);
  const failures: Failure[] = [];
  const fitting = readings.flatMap((reading) => {
    try {
      return reading({ ...use, read }) ?? [];
    } catch (error) {
      if (!(error instanceof Failure) || error.cause !== "type") throw error;
      failures.push(error);
      return [];
    }
  });
  const isOpen = use.hint === undefined && failures.some((each) => each instanceof Unclear);
  if (fitting.length === 0 && !isOpen) throw refusal ?? at(failures, 0);
  const [only, other] = fitting.length > 1 ? fitting.filter(({ sort }) => sort === use.hint) : fitting;
  if (only !== undefined && other === undefined && !isOpen) return only;
  throw new Unclear(use.whole, `it is not clear which \`${name}\` this is; give its sort with \`as\``);
}

/** A call, at the sort parameters that its arguments and its place call for. Those that are `given` stand. */
export function instantiate(builder: Builder, callee: Callee, use: Use, given: readonly SmtSort[]): Term {
  const { types, domain } = callee;
  const { whole, values, hint, read } = use;
  if (types.length === 0) return builder.call(callee, types, operandsOf(use, domain));
  countArguments(use, domain.length);
  const learn = (known: Map<SmtSort, SmtSort>, pattern: SmtSort, sort: SmtSort | undefined): void => {
    if (sort === undefined) return;
    if (types.includes(pattern)) known.set(pattern, known.get(pattern) ?? sort);
    else for (const [position, part] of pattern.values.entries()) learn(known, part, sort.values[position]);
  };
  const settled = new Map(given.map((sort, position) => [at(types, position), sort]));
  const hinted = new Map<SmtSort, SmtSort>();
  learn(hinted, callee.sort, hint);
  const guess = (type: SmtSort): SmtSort | undefined => settled.get(type) ?? hinted.get(type);
  const isOpen = (sort: SmtSort): boolean =>
    types.includes(sort) ? guess(sort) === undefined : sort.values.some(isOpen);
  const guesses = (): SmtSort[] => types.map((type) => guess(type) ?? type);
  const instance = (sort: SmtSort): SmtSort => builder.sorts.substitute(sort, types, guesses());
  const unclear = (): never => {
    throw new Unclear(whole, `the sorts of \`${callee.name}\` are not clear here; give them with \`as\``);
  };
  const operandAt = (position: number): Term => {
    const [value, wanted] = [at(values, position), at(domain, position)];
    const operand = read(value, isOpen(wanted) ? undefined : instance(wanted));
    learn(settled, wanted, operand.sort);
    return sorted(value, instance(wanted), operand);
  };
  // A later argument may settle an earlier one, as in `(append nil l)`.
  const operands = domain
    .map((wanted, position) =>
      isOpen(wanted) ? unlessUnclear(() => operandAt(position)) : operandAt(position),
    )
    .map((operand, position) => operand ?? (isOpen(at(domain, position)) ? unclear() : operandAt(position)));
  return types.some(isOpen) ? unclear() : builder.call(callee, guesses(), operands);
}
