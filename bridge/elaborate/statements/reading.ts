// Reads what a declaration states and computes, and none of its proofs. Nothing is inferred and no coercion is
// inserted, so the terms are not fit for the kernel. They are for comparing with a certificate's.

import type { Recursion } from "../../proof/recursion/fuel.ts";
import { Failure, fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import { applicationOf, type Declaration, type Definition, type Expression } from "../../syntax/tree.ts";
import { apply, applyAll, at, close, hypothesis, motive } from "../../term/build.ts";
import { GENERATED, ruleKey } from "../../term/names.ts";
import { asSubset } from "../../term/subsets.ts";
import { isUnsolved, settle, unknownsIn } from "../../term/substitute.ts";
import {
  ASCRIBED,
  BLANK,
  ENOUGH_FUEL,
  type Global,
  globalUse,
  IS_ENOUGH_FUEL,
  NAT,
  node,
  type Term,
  TRIVIAL,
  type Variable,
  variable,
} from "../../term/term.ts";
import { call } from "../applications.ts";
import { BUILTIN_NAMES, builtinAt, PROOF_NAMES } from "../builtins.ts";
import { declare, type Elaborated } from "../declarations.ts";
import {
  type Elaborator,
  type Environment,
  type Evidence,
  type Generalised,
  type Heading,
  type Recursive,
  UNREAD,
  unrefined,
} from "../elaborator.ts";
import { Elaboration } from "../expressions.ts";
import { GENERATED_THEOREM } from "../notation/calls.ts";
import type { Meaning, Naming, Typed } from "../scope.ts";
import { areAlike } from "../subtyping.ts";
import { UNREAD_BLOCKS } from "./blocks.ts";
import { readGroup } from "./groups.ts";

/** `name` and `names` are for a declaration that the user did not write. Throws a `Failure` at the first error. */
export function readDeclaration(
  environment: Environment,
  syntax: Declaration,
  name: string = syntax.name.name,
  names: readonly Naming[] = [],
): Elaborated {
  const doubts: Doubt[] = [];
  const elaborator = new Elaboration(environment, name, (own) => new Reading(own, syntax, doubts));
  const elaborated = declare(elaborator, syntax, names);
  for (const { type, span } of doubts) {
    if (elaborator.unifier.isGuessed(type))
      fail("type", span, "only this proof shows a type here, and proofs are not read; give it, as in `@f A`");
  }
  return elaborated;
}

/** A type that a proof which was not read might have settled. */
interface Doubt {
  readonly type: Term;
  readonly span: Span;
}

class Reading implements Evidence {
  readonly isUnread = true;
  readonly blocks = UNREAD_BLOCKS;
  readonly #elaborator: Elaborator;
  readonly #declaration: Declaration;
  readonly #doubts: Doubt[];

  constructor(elaborator: Elaborator, declaration: Declaration, doubts: Doubt[]) {
    this.#elaborator = elaborator;
    this.#declaration = declaration;
    this.#doubts = doubts;
  }

  proof(expression: Expression, expected: Term | undefined): Typed | undefined {
    const { head, values } = applicationOf(expression);
    if (expected?.sort !== "proposition") return this.#isProof(head) ? UNREAD : undefined;
    const isTactic =
      head.kind === "hole" || this.#elaborator.environment.tactics.has(builtinAt(this.#elaborator, head));
    if (isUnsolved(expected) && !isTactic) {
      // A hypothesis or a theorem may be all that shows a type parameter.
      try {
        if (head.kind === "name")
          this.#elaborator.unifier.unify(
            call(this.#elaborator, head, values, expression, expected).type,
            expected,
          );
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
      }
      for (const type of unknownsIn(expected)) this.#doubts.push({ type, span: expression });
    }
    return { term: TRIVIAL, type: expected };
  }

  #isProof(head: Expression): boolean {
    const { scope, environment } = this.#elaborator;
    if (head.kind !== "name")
      return head.kind === "chain" || (head.kind === "brackets" && head.bracket === "⟨");
    const local = scope.lookup(head.name);
    if (local !== undefined) return local.kind === "term" && local.typed.term.sort === "proof";
    const name = builtinAt(this.#elaborator, head);
    if (name === "") return environment.resolve(head)?.global.kind === "theorem";
    if (!BUILTIN_NAMES.includes(name) && environment.resolve({ ...head, name: ruleKey(name) })) return true;
    return PROOF_NAMES.includes(name) || environment.tactics.has(name) || GENERATED_THEOREM.test(name);
  }

  obligation(): Term {
    return TRIVIAL;
  }

  byTest(): Term {
    return TRIVIAL;
  }

  impossibility(): Term {
    return TRIVIAL;
  }

  /** Packs and unpacks only at the top, where `prove` would cancel the one against the other. */
  coerce(value: Typed, target: Term): Term | undefined {
    const { unifier } = this.#elaborator;
    if (!unifier.unify(value.type, target) && !areAlike(unifier, value.type, target)) return undefined;
    const { term } = unrefined(value);
    return asSubset(target) ? node("pair", target, term, TRIVIAL) : term;
  }

  choose(candidates: readonly Term[]): Term {
    return at(candidates, 0);
  }

  /** Marks the term, or makes it `let x: A = e in x`, so that the certificate must give it that type too. */
  annotated({ term, type }: Typed): Typed {
    if (term.sort !== "term") return { term, type };
    if (term.kind === "pair" && asSubset(type))
      return { term: node("pair", type, term.operands[1], ASCRIBED), type };
    const bound = variable("", "value", type);
    bound.isAnnotated = true;
    return { term: apply(node("lambda", bound, bound), term), type };
  }

  generalise(target: Term, { term, type }: Typed): Generalised {
    return {
      hole: variable("", term.sort === "proof" ? "proof" : "value", type),
      link: undefined,
      body: target,
    };
  }

  refinement(): Term {
    return BLANK;
  }

  motive(): undefined {
    return undefined;
  }

  withInvariant<Result>(_: Definition, written: Heading, then: (heading: Heading) => Result): Result {
    return then(written);
  }

  recursion(syntax: Definition, parameters: readonly Variable[], result: Term, body: Expression): Recursion {
    const elaborator = this.#elaborator;
    const type = close("pi", parameters, result);
    const self = variable(syntax.name.name, "value", type);
    const meaning: Meaning = {
      kind: "recursive",
      type,
      arity: parameters.length,
      call: (values) => applyAll(self, values),
    };
    const typed = elaborator.scope.within({ names: [[self.name, meaning]] }, () =>
      elaborator.elaborate(body, result),
    );
    // A declaration's own heading is compared as its type.
    const isLocal = syntax !== this.#declaration;
    for (const each of parameters) each.isAnnotated &&= isLocal;
    return {
      parameters,
      result,
      measure: ENOUGH_FUEL,
      self,
      body: (isLocal ? this.annotated(typed) : typed).term,
    };
  }

  /** A recursor that has no value when its fuel runs out. If it has one at all, that does not depend on the fuel. */
  compile(_: Definition, { parameters, result, self, body }: Recursion, types?: readonly Variable[]): Term {
    const step = close("bind", [variable("", "ghost", NAT), self], close("lambda", parameters, body));
    const on = (fuel: Term): Term =>
      node(
        "natrec",
        motive(NAT, () => self.type),
        fuel,
        node("absurd", self.type, TRIVIAL),
        step,
      );
    if (types === undefined) return on(ENOUGH_FUEL);
    const fuel = variable("fuel", "value", NAT);
    const fuelled = close("pi", [fuel, ...parameters, hypothesis(IS_ENOUGH_FUEL)], result);
    this.#add(`${GENERATED}fuelled`, types, fuelled, node("lambda", fuel, on(fuel)));
    return globalUse(this.#add("", types, self.type, on(ENOUGH_FUEL)), types);
  }

  group(members: readonly Recursive[], types: readonly Variable[]): void {
    readGroup(this.#elaborator, members, types);
  }

  #add(suffix: string, parameters: readonly Variable[], type: Term, body: Term): Global {
    const { output } = this.#elaborator;
    const parts = { parameters, statement: settle(type), body: settle(body), constructors: [] };
    const global: Global = {
      module: output.module,
      name: output.name + suffix,
      kind: "definition",
      ...parts,
    };
    output.add(() => ({ global }));
    return global;
  }

  passed(): void {}
}
