// Terms and proofs: sends each form to the part of the elaborator that knows it.

import { fail } from "../syntax/failure.ts";
import type { Span } from "../syntax/source.ts";
import { applicationOf, type Expression, type Form, type Identifier, unwrap } from "../syntax/tree.ts";
import { at } from "../term/build.ts";
import { isInt, type Library } from "../term/library.ts";
import { baseOf } from "../term/subsets.ts";
import { isUnsolved } from "../term/substitute.ts";
import { node, type Term, TRIVIAL } from "../term/term.ts";
import { literalTerm } from "../term/text.ts";
import { typeOf } from "../term/typing.ts";
import { applyTo, call } from "./applications.ts";
import { lambda, nameOf, withAlias } from "./binders.ts";
import { block } from "./blocks/block.ts";
import { conditional, letIn } from "./branches.ts";
import { applyBuiltin, BUILTIN_NAMES, builtinAt, CLASSIFIER_NAMES, TERM_BUILTINS } from "./builtins.ts";
import { classifier } from "./classifiers.ts";
import { match, matchValues } from "./data/matches.ts";
import { isAboutCarrier, tuple } from "./data/pairs.ts";
import { cases } from "./data/recursors.ts";
import { letRec } from "./definitions.ts";
import {
  builtinName,
  complain,
  type Elaborator,
  type Environment,
  type Evidence,
  inhabitantOf,
  sorted,
  type Wording,
} from "./elaborator.ts";
import { FLEXIBLE, flexibility, overloadedName } from "./flexibility.ts";
import { resolved } from "./notation/calls.ts";
import { boundedTest, elementCall } from "./notation/collections.ts";
import { projection, record } from "./notation/records.ts";
import { noteClash, orSigned, promoted } from "./notation/signs.ts";
import { arithmetic, binary, extremum, list, numeral, prefix } from "./operators.ts";
import { Output } from "./output.ts";
import { naming, Scope, type Typed } from "./scope.ts";
import { awaitingProof, supplied } from "./subtyping.ts";
import { Unifier } from "./unify/unifier.ts";
import { warnOfUse } from "./warnings.ts";

export class Elaboration implements Elaborator {
  readonly environment: Environment;
  readonly library: Library;
  readonly scope = new Scope();
  readonly unifier = new Unifier();
  readonly output: Output;
  readonly evidence: Evidence;
  readonly isImplicit: boolean;

  constructor(
    environment: Environment,
    name: string,
    evidenceFor: (elaborator: Elaborator) => Evidence,
    isImplicit = true,
  ) {
    this.isImplicit = isImplicit;
    this.environment = environment;
    this.library = environment.library;
    this.output = new Output(environment.module, name);
    this.evidence = evidenceFor(this);
  }

  classifier(expression: Expression): Term {
    this.environment.observer?.enter(expression, undefined, this.scope);
    warnOfUse(this, expression);
    const stated = this.scope.upgraded(() => classifier(this, expression));
    this.evidence.stated?.(expression, stated);
    return stated;
  }

  elaborate(expression: Expression, expected?: Term): Typed {
    if (expected?.sort === "type" && isUnsolved(expected) && flexibility(this, expression) === FLEXIBLE)
      this.unifier.guess(expected);
    const typed = this.infer(expression, expected);
    if (expected === undefined) return typed;
    return this.unifier.unify(typed.type, expected)
      ? { term: typed.term, type: expected }
      : this.convert(typed, expected, expression);
  }

  infer(expression: Expression, hint?: Term): Typed {
    this.environment.observer?.enter(expression, hint, this.scope);
    const isUnread = this.evidence.isUnread && hint?.sort === "proposition";
    const form = isUnread ? unwrap(expression) : resolved(this, expression);
    return this.scope.upgraded(
      () => this.evidence.proof(form, hint) ?? this.#signed(form, hint),
      ({ term }) => term.sort === "proof",
    );
  }

  /** Branches that mix `Nat` and `Int` are all `Int`. A call that cannot give an `Int` may give a `Nat`. */
  #signed(form: Expression, hint: Term | undefined): Typed {
    const read = (type: Term | undefined) => (): Typed => this.#form(form, type);
    if (form.kind === "application" && hint !== undefined && isInt(baseOf(hint)))
      return orSigned(this, form.values, read(hint), read(undefined));
    const place = form.kind === "if" ? form.consequent : form.kind === "match" ? form.arms : undefined;
    if (place === undefined || (hint !== undefined && !isUnsolved(hint))) return this.#form(form, hint);
    return orSigned(this, place, read(hint), () => this.#form(form, this.library.int));
  }

  resolved(expression: Expression): Expression {
    return resolved(this, expression);
  }

  convert(typed: Typed, expected: Term, span: Span): Typed {
    const coerced = this.evidence.coerce(promoted(this, typed, expected), expected, span);
    if (coerced !== undefined) return { term: coerced, type: expected };
    noteClash(this, typed.type, expected);
    const goal = expected.sort === "type" ? undefined : expected;
    const message = (show: (term: Term) => string, { adviceOnType }: Wording): string => {
      const advice = adviceOnType(typed.type, expected);
      return `expected ${inhabitantOf(expected, show)}, but this is ${inhabitantOf(typed.type, show)}${advice ? `; ${advice}` : ""}`;
    };
    return complain(this, "type", span, message, goal);
  }

  #form(expression: Expression, expected: Term | undefined): Typed {
    // What builds a value of the base type is packed afterwards.
    const base = expected && baseOf(expected);
    switch (expression.kind) {
      case "name":
        return this.#application(expression, expected);
      case "application": {
        const typed = this.#application(expression, expected);
        const isWhole =
          this.isImplicit && typed.term.sort === "term" && !(expected && awaitingProof(expected));
        return isWhole ? supplied(this, typed, expression) : typed;
      }
      case "index":
        return this.infer(elementCall(this, expression), expected);
      case "projection":
        return projection(this, expression);
      case "record":
        return record(this, expression, base);
      case "bounded":
        return boundedTest(this, expression);
      case "numeral":
        return numeral(this, expression.value, base);
      case "literal":
        return { term: literalTerm(this.library, expression), type: this.library.call(expression.type) };
      case "hole":
        if (expected !== undefined && this.environment.observer?.passesHoles)
          return { term: node("absurd", expected, TRIVIAL), type: expected };
        return complain(
          this,
          "hole",
          expression,
          () => `\`${expression.name}\` is still to be filled`,
          expected ?? this.unifier.require(expression, "this hole"),
        );
      case "brackets":
        return expression.bracket === "["
          ? list(this, expression, expression.items, undefined, base)
          : tuple(this, expression, expected && isAboutCarrier(expression, expected) ? base : expected);
      case "ascription":
        return this.evidence.annotated(this.elaborate(expression.inner, this.classifier(expression.type)));
      case "binary":
        return binary(this, expression, base);
      case "prefix":
        return prefix(this, expression, base);
      case "binder":
        return expression.symbol === "λ" ? lambda(this, expression, base) : notAnInhabitant(expression);
      case "let":
        return this.#let(expression, expected);
      case "alias":
        return withAlias(this, expression, () => this.elaborate(expression.body, expected));
      case "letRec":
        return letRec(this, expression, expected);
      case "if":
        return this.#if(expression, expected);
      case "block":
        return block(this, expression, expected);
      case "spliced":
        return expression.elaborate(expected);
      case "match":
        return match(this, expression, expected);
      case "chain":
      case "constant":
      case "subset":
        return notAnInhabitant(expression);
      case "ghost":
        return fail("type", expression, "ghost bars go around an argument, or the first part of a pair");
      case "arm":
        return fail(
          "type",
          expression,
          "a branch or a motive belongs to `cases`, `natrec`, `ind` or `subst`; a function is `λ x, e`",
        );
    }
  }

  #application(expression: Expression, expected: Term | undefined): Typed {
    const { head, values } = applicationOf(expression);
    if (head.kind !== "name") return applyTo(this, this.elaborate(head), values, expected);
    warnOfUse(this, head);
    const overloaded = overloadedName(this, head);
    const partial = overloaded && values.length < 2 && extremum(this, overloaded, head, values, expected);
    if (partial) return applyTo(this, { term: partial, type: typeOf(partial) }, values, expected);
    if (overloaded !== undefined && values.length === 2)
      return arithmetic(
        this,
        overloaded,
        expression,
        [at(values, 0), at(values, 1)],
        expected && baseOf(expected),
      );
    const name = builtinAt(this, head);
    if (name === "cases") {
      const count =
        values.findLastIndex((value) => value.kind === "arm" && value.bracket === "(") + 1 || values.length;
      const rest = values.slice(count);
      return applyTo(
        this,
        cases(this, values.slice(0, count), expression, rest.length === 0 ? expected : undefined),
        rest,
        expected,
      );
    }
    if (name === "True" || name === "False")
      fail("type", head, `\`${name}\` is a proposition; the \`Bool\` is \`${name.toLowerCase()}\``);
    if (CLASSIFIER_NAMES.includes(name)) notAnInhabitant(head);
    if ((name === "inl" || name === "inr") && values.length === 0)
      return this.#form(expanded(head), expected);
    const builtin = TERM_BUILTINS.get(name);
    return builtin === undefined
      ? call(this, head, values, expression, expected)
      : applyBuiltin(builtin, { elaborator: this, values, span: expression, expected });
  }

  #let({ pattern, type, value, body, start }: Form<"let">, expected: Term | undefined): Typed {
    const { head, values } = applicationOf(pattern);
    const callee = values.length > 0 ? builtinName(this, head) : undefined;
    if (callee !== undefined && !BUILTIN_NAMES.includes(callee) && !this.environment.tactics.has(callee)) {
      const advice = `for a local function, write \`let ${callee} = λ x: A, e\`, or \`let rec\``;
      fail("scope", head, `\`${callee}\` is not a constructor; ${advice}`);
    }
    const bound = this.elaborate(value, type && this.classifier(type));
    const name = unwrap(pattern);
    if (name.kind !== "name") {
      const span = { start, end: pattern.end };
      const subject = type === undefined ? bound : this.evidence.annotated(bound);
      return matchValues(this, [subject], [{ ...span, patterns: [pattern], body }], span, expected);
    }
    return letIn(this, nameOf(name), bound, expected, (variable) => {
      variable.isAnnotated = type !== undefined || unwrap(value).kind === "ascription";
      const names = [naming(variable.name, variable, variable.type)];
      return this.scope.within({ names }, () => this.elaborate(body, expected));
    });
  }

  #if(expression: Form<"if">, expected: Term | undefined): Typed {
    const { condition, consequent, alternative } = expression;
    const test =
      expected?.sort === "proposition"
        ? sorted(this, condition, "proposition")
        : this.elaborate(condition, this.library.bool).term;
    const order = flexibility(this, consequent) <= flexibility(this, alternative) ? [0, 1] : [1, 0];
    const bodies = [
      (wanted?: Term) => this.elaborate(consequent, wanted),
      (wanted?: Term) => this.elaborate(alternative, wanted),
    ] as const;
    return conditional(
      this,
      test,
      expression,
      expected,
      bodies,
      expected !== undefined && !isUnsolved(expected) ? [0, 1] : order,
    );
  }
}

/** `λ x, f x` */
function expanded(callee: Identifier): Expression {
  const span = { start: callee.start, end: callee.end };
  const name = { kind: "name", name: "x", ...span } as const;
  const groups = [{ style: "plain", names: [name], type: undefined, ...span }] as const;
  return {
    kind: "binder",
    symbol: "λ",
    groups,
    body: { kind: "application", callee, values: [name], ...span },
    ...span,
  };
}

function notAnInhabitant(span: Span): never {
  return fail("type", span, "expected a term or a proof, but this is a type or a proposition");
}
