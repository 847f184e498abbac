// Builds terms, and the functions that a problem has without defining them: selectors, testers and division.
//
// Where SMT-LIB leaves a value unspecified, the function calls an opaque one, so nothing can be proved of that value.

import type { Span } from "../../syntax/source.ts";
import { at } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import { BOOL, INT, type SmtSort, SortTable } from "./sorts.ts";
import { BY_ZERO, type Operator, sortOf } from "./terms.ts";
import {
  type Callee,
  type Constructor,
  type Definition,
  type Pattern,
  type Term,
  use,
  type Variable,
} from "./tree.ts";

const NOWHERE: Span = { start: 0, end: 0 };

export class Builder {
  readonly sorts = new SortTable();
  readonly #divisions = new Map<"/" | "%", Definition>();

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
    return {
      kind: "call",
      callee,
      types,
      operands,
      sort: types.length === 0 ? callee.sort : this.sorts.substitute(callee.sort, callee.types, types),
    };
  }

  match(subject: Term, cases: readonly (readonly [Pattern, Term])[]): Term {
    const branches = cases.map(([, branch]) => branch);
    const patterns = cases.map(([pattern]) => pattern);
    return { kind: "match", patterns, operands: [subject, ...branches], sort: at(branches, 0).sort };
  }

  /** New variables for the fields of a constructor, at an instance of its datatype. */
  fields(
    variant: Constructor,
    sort: SmtSort,
    name: (position: number) => string = () => "field",
  ): Variable[] {
    return variant.domain.map((field, position) => ({
      name: name(position),
      sort: this.sorts.substitute(field, variant.types, sort.values),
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
    const common = { span: NOWHERE, types: [], sort: INT };
    const byZero = this.call({ ...common, ...BY_ZERO[operator], kind: "opaque" }, [], [left]);
    const body = this.of("if", this.of("=", right, this.numeral(0n)), byZero, this.of(operator, left, right));
    return {
      ...common,
      kind: "defined",
      name: operator === "/" ? "div" : "mod",
      domain: [INT, INT],
      divides: operator,
      variables,
      body,
    };
  }

  tester(variant: Constructor): Definition {
    return this.#inspector(
      `is_${variant.name}`,
      variant.span,
      { variant },
      () => this.truth(true),
      () => this.truth(false),
    );
  }

  selector(name: string, span: Span, variant: Constructor, position: number): Definition {
    const { types, sort, domain } = variant;
    const otherwise: Callee = {
      kind: "opaque",
      name: `${name}_otherwise`,
      span,
      types,
      domain: [sort],
      sort: at(domain, position),
    };
    return this.#inspector(
      name,
      span,
      { variant, position },
      (fields) => use(at(fields, position)),
      (whole) => this.call(otherwise, types, [whole]),
    );
  }

  /** A function that gives `yes` on one constructor, and `no` on the others. */
  #inspector(
    name: string,
    span: Span,
    inspects: NonNullable<Definition["inspects"]>,
    yes: (fields: readonly Variable[]) => Term,
    no: (whole: Term) => Term,
  ): Definition {
    const { variant } = inspects;
    const whole = { name: "x", sort: variant.sort };
    const variables = this.fields(variant, variant.sort);
    const cases: [Pattern, Term][] = [[{ variant, variables }, yes(variables)]];
    if (variant.siblings.length > 1) cases.push([{ variant: undefined, variables: [] }, no(use(whole))]);
    const body = this.match(use(whole), cases);
    return {
      kind: "defined",
      name,
      span,
      types: variant.types,
      domain: [whole.sort],
      sort: body.sort,
      variables: [whole],
      body,
      inspects,
    };
  }

  /** The number of constructors with recursive fields in a value, as a Nat. */
  size(constructors: readonly Constructor[], natural: SmtSort): Definition {
    const { sort, types, span } = at(constructors, 0);
    const whole = { name: "x", sort };
    const size: Definition = {
      kind: "defined",
      name: `${sort.name}_size`,
      span,
      types,
      domain: [sort],
      sort: natural,
      variables: [whole],
      body: undefined,
    };
    const cases = constructors.map((variant) => {
      const variables = this.fields(variant, sort);
      const parts = variables
        .filter((each) => each.sort === sort)
        .map((each) => this.call(size, types, [use(each)]));
      const total = parts.reduce(
        (sum, part) => this.of("+", sum, part),
        this.numeral(parts.length > 0 ? 1n : 0n),
      );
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
