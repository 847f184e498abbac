// Shows that each recursive call makes a measure smaller: the one that is written, or else the size of a parameter.

import type { Recursion } from "../../proof/recursion/fuel.ts";
import { sizeOf } from "../../proof/recursion/size.ts";
import { Failure, fail } from "../../syntax/failure.ts";
import { show } from "../../syntax/printer.ts";
import type { Span } from "../../syntax/source.ts";
import type { Definition, Expression } from "../../syntax/tree.ts";
import { applyAll, at, bare, close, hypothesis } from "../../term/build.ts";
import { isInt } from "../../term/library.ts";
import { Substituter, substitute } from "../../term/substitute.ts";
import { type Term, TRIVIAL, type Variable, variable, ZERO } from "../../term/term.ts";
import { checkpoint, complain, type Elaborator, inferred, unrefined } from "../elaborator.ts";
import { advised, defer } from "../proofs/holes.ts";
import type { Meaning } from "../scope.ts";
import { descent } from "./descent.ts";

/** A measure, and the position of the parameter that it is the size of. */
interface Candidate {
  readonly measure: Term;
  readonly position: number;
}

export class Termination {
  readonly #elaborator: Elaborator;
  /** For a definition that has been elaborated before, the position of the parameter that gets smaller. */
  readonly #chosen = new Map<Definition, number>();

  constructor(elaborator: Elaborator) {
    this.#elaborator = elaborator;
  }

  /**
   * Each call strikes out the candidates that it does not make smaller, and is given the proof for the first that is
   * left. So the body is elaborated once, unless a call strikes out the one that earlier calls were proved by.
   */
  recursion(syntax: Definition, parameters: readonly Variable[], result: Term, body: Expression): Recursion {
    const elaborator = this.#elaborator;
    const { name } = syntax.name;
    const isProof = result.sort === "proposition";
    const written = syntax.measure && this.#written(syntax.measure, isProof ? [] : parameters);
    const substituter = new Substituter();
    const copies = parameters.map((each) =>
      substituter.rename(each, each.name, isProof && each.mode === "value" ? "ghost" : each.mode),
    );
    const type = close("pi", copies, substituter.apply(result));
    const self = {
      variable: variable(name, isProof ? "proof" : "value", type),
      arity: copies.length + 1,
      isCalled: false,
    };
    let first: Candidate | undefined;
    let left: readonly Candidate[] = [];
    const call = (values: readonly Term[], span: Span): Term => {
      if (first === undefined)
        left = written ? [{ measure: written, position: -1 }] : this.#sizes(syntax, parameters, isProof);
      const shown = applyAll(variable(name, "value"), values);
      const proofs = left.map(({ measure }) => {
        const smaller = substitute(measure, parameters, values.map(bare));
        return (
          descent(elaborator, smaller, measure) ?? (written && this.#decrease(smaller, measure, span, shown))
        );
      });
      left = left.filter((_, position) => proofs[position] !== undefined);
      if (left.length === 0) {
        const advice = "say what gets smaller with `decreasing`, before the `:=`";
        const message = `\`${name}\` calls itself, and no argument gets smaller by matching in every call; ${advice}`;
        fail("termination", span, message);
      }
      if (first === undefined) {
        first = at(left, 0);
        const guard = hypothesis(this.#less(substituter.apply(first.measure), first.measure));
        self.variable.type = close("pi", [...copies, guard], substituter.apply(result));
        self.isCalled = true;
      }
      const proof = first === left[0] ? proofs.find((each) => each !== undefined) : undefined;
      return applyAll(self.variable, [...values, proof ?? TRIVIAL]);
    };
    const meaning: Meaning = { kind: "recursive", type, arity: parameters.length, call };
    const forget = checkpoint(elaborator);
    const { term } = elaborator.scope.within({ names: [[name, meaning]], self }, () =>
      elaborator.elaborate(body, result),
    );
    const [winner] = left;
    if (winner !== undefined) this.#chosen.set(syntax, winner.position);
    if (winner === first)
      return { parameters, result, measure: winner?.measure ?? ZERO, self: self.variable, body: term };
    forget();
    return this.recursion(syntax, parameters, result, body);
  }

  #sizes(syntax: Definition, parameters: readonly Variable[], isProof: boolean): Candidate[] {
    return parameters.flatMap((parameter, position) => {
      const isMeasurable = parameter.mode === "value" || (isProof && parameter.mode === "ghost");
      const isOpen = isMeasurable && position >= (this.#chosen.get(syntax) ?? 0);
      const measure = isOpen ? sizeOf(this.#elaborator.library, parameter) : undefined;
      return measure === undefined ? [] : { measure, position };
    });
  }

  /** `computed` are the parameters, if the measure is a function's. */
  #written(written: Expression, computed: readonly Variable[]): Term {
    const elaborator = this.#elaborator;
    const { library } = elaborator;
    const { term, type } = unrefined(inferred(elaborator, written, "term"));
    const measure = isInt(type) ? library.call("toNat", term) : sizeOf(library, term);
    const ghost = computed.find((each) => each === measure && each.mode === "ghost");
    if (ghost !== undefined) {
      const advice = "use a value, such as the `length` of a list";
      fail("ghost", written, `\`${ghost.name}\` is a ghost, and a function computes its measure; ${advice}`);
    }
    return (
      measure ??
      complain(
        elaborator,
        "type",
        written,
        (print) => `a measure is a number or a recursive datatype, not ${print(type)}`,
      )
    );
  }

  #less(smaller: Term, larger: Term): Term {
    const { library } = this.#elaborator;
    return library.is(library.call("lt", smaller, larger), true);
  }

  #decrease(smaller: Term, measure: Term, span: Span, call: Term): Term {
    const reword = (failure: Failure): Failure => {
      const claim =
        failure.cause === "refuted" ? "does not always get smaller" : "is not known to get smaller";
      const detail = failure.cause === "refuted" ? "" : `: ${advised(failure)}`;
      const message = `in the call \`${show(call)}\`, the measure ${claim}${detail}`;
      const { goal, counterexample } = failure;
      return Object.assign(new Failure("termination", message, failure.span), { goal, counterexample });
    };
    return defer(this.#elaborator, {
      tactic: "smt",
      target: this.#less(smaller, measure),
      span,
      isAboutMeasure: true,
      reword,
    });
  }
}
