// Builds terms, and the functions that a problem has without defining them: selectors, testers and division.
//
// Where SMT-LIB leaves a value unspecified, the function calls an opaque one, so nothing can be proved of that value.

import type { Span } from "../../syntax/source.ts";
import { at } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import { BOOL, type Datatype, INT, type SmtSort, SortTable } from "./sorts.ts";
import { BY_ZERO, type Operator, sortOf } from "./terms.ts";
import {
  type Callee,
  type Constructor,
  type Definition,
  definitionOf,
  type Pattern,
  type Term,
  use,
  type Variable,
} from "./tree.ts";

const NOWHERE: Span = { start: 0, end: 0 };

export class Builder {
  readonly sorts = new SortTable();
  readonly constructors = new Map<Datatype | undefined, readonly Constructor[]>();
  readonly #divisions = new Map<"/" | "%", Definition>();

  /** None, unless it is a datatype. */
  constructorsOf({ datatype }: SmtSort): readonly Constructor[] {
    return this.constructors.get(datatype) ?? [];
  }

  numeral(value: bigint): Term {
    return { kind: "numeral", value, sort: INT, operands: [] };
  }

  truth(value: boolean): Term {
    return this.of(value ? "∧" : "∨");
  }

  apply(operator: Operator, operands: readonly Term[]): Term {
    const [first] = operands;
    if (operands.length === 1 && first !== undefined) {
      if (operator === "∧" || operator === "∨") return first;
      if (operator === "-" && first.kind === "numeral") return this.numeral(-first.value);
    }
    return { kind: "operation", operator, operands, sort: sortOf(operator, operands) };
  }

  of(operator: Operator, ...operands: readonly Term[]): Term {
    return this.apply(operator, operands);
  }

  call(callee: Callee, types: readonly SmtSort[], operands: readonly Term[]): Term {
    const sort = types.length === 0 ? callee.sort : this.sorts.substitute(callee.sort, callee.types, types);
    return { kind: "call", callee, types, operands, sort };
  }

  match(subject: Term, cases: readonly (readonly [Pattern, Term])[]): Term {
    const branches = cases.map(([, branch]) => branch);
    const patterns = cases.map(([pattern]) => pattern);
    return { kind: "match", patterns, operands: [subject, ...branches], sort: at(branches, 0).sort };
  }

  /** New variables for the fields of a constructor, at an instance of its datatype. */
  fields({ domain, types }: Constructor, sort: SmtSort, names: readonly string[] = []): Variable[] {
    return domain.map((field, position) => ({
      name: names[position] ?? "field",
      sort: this.sorts.substitute(field, types, sort.values),
    }));
  }

  divide(operator: "/" | "%", left: Term, right: Term): Term {
    if (right.kind === "numeral" && right.value !== 0n) return this.of(operator, left, right);
    const division = obtain(this.#divisions, operator, () => this.#division(operator));
    return this.call(division, [], [left, right]);
  }

  #division(operator: "/" | "%"): Definition {
    const variables = ["x", "y"].map((name) => ({ name, sort: INT }));
    const [left, right] = [use(at(variables, 0)), use(at(variables, 1))];
    const head = { name: operator === "/" ? "div" : "mod", span: NOWHERE, types: [], sort: INT };
    const byZero = this.call({ ...head, ...BY_ZERO[operator], kind: "opaque" }, [], [left]);
    const body = this.of("if", this.of("=", right, this.numeral(0n)), byZero, this.of(operator, left, right));
    return { ...definitionOf(head, variables), divides: operator, body };
  }

  /** The selector of the field at `position`, or with none the tester of the constructor. */
  inspector(variant: Constructor, span: Span, position?: number): Definition {
    const { types, sort, selectors } = variant;
    const whole = { name: "x", sort };
    const variables = this.fields(variant, sort);
    const result = position === undefined ? this.truth(true) : use(at(variables, position));
    const name = position === undefined ? `is_${variant.name}` : at(selectors, position);
    const head = { name, span, types, sort: result.sort };
    const unspecified: Callee = { ...head, kind: "opaque", name: `${name}_otherwise`, domain: [sort] };
    const otherwise =
      position === undefined ? this.truth(false) : this.call(unspecified, types, [use(whole)]);
    const cases: [Pattern, Term][] = [[{ variant, variables }, result]];
    if (this.constructorsOf(sort).length > 1) cases.push([{ variant: undefined, variables: [] }, otherwise]);
    const body = this.match(use(whole), cases);
    return { ...definitionOf(head, [whole]), body, inspects: { variant, position } };
  }

  /** The number of constructors with recursive fields in a value, as a Nat. */
  size(constructors: readonly Constructor[], natural: SmtSort): Definition {
    const { sort, types, span } = at(constructors, 0);
    const whole = { name: "x", sort };
    const size = definitionOf({ name: `${sort.name}_size`, span, types, sort: natural }, [whole]);
    const cases = constructors.map((variant) => {
      const variables = this.fields(variant, sort);
      const parts = variables.filter((each) => each.sort === sort);
      let total = this.numeral(parts.length > 0 ? 1n : 0n);
      for (const part of parts) total = this.of("+", total, this.call(size, types, [use(part)]));
      return [{ variant, variables }, total] as const;
    });
    size.body = this.match(use(whole), cases);
    return size;
  }

  /** `=` as a function, for the sorts at which no program computes it. */
  readonly equality: Callee = {
    kind: "equality",
    name: "equal",
    span: NOWHERE,
    types: [this.sorts.parameter("a")],
    domain: [this.sorts.parameter("a"), this.sorts.parameter("a")],
    sort: BOOL,
  };
}
