// Shows that each recursive call makes a measure smaller. Most often that is one number that is written, or else the
// size of a parameter, and each call has its proof at once. Any other recursion goes to search.ts.

import type { Recursion } from "../../proof/recursion/fuel.ts";
import type { Member } from "../../proof/recursion/group.ts";
import type { Measure } from "../../proof/recursion/order.ts";
import { fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import { type Definition, type Expression, unwrap } from "../../syntax/tree.ts";
import { applyAll, at, bare, close, hypothesis } from "../../term/build.ts";
import { isInt } from "../../term/library.ts";
import { sizeOf } from "../../term/size.ts";
import { Substituter, substitute } from "../../term/substitute.ts";
import { type Term, TRIVIAL, type Variable, variable, ZERO } from "../../term/term.ts";
import { checkpoint, complain, type Elaborator, inferred, type Recursive, unrefined } from "../elaborator.ts";
import type { Meaning, Naming } from "../scope.ts";
import { hasCallOnElement } from "./calls.ts";
import { asLength } from "./candidates.ts";
import { descent } from "./descent.ts";
import type { Measures } from "./measures.ts";
import { decrease, terminating } from "./search.ts";

/** A measure, and the position of the parameter that it is the size of. */
interface Candidate {
  readonly measure: Term;
  readonly position: number;
}

/** Ends the attempt at a definition whose recursion is not that simple. */
class Irregular {
  readonly syntax: Definition;

  constructor(syntax: Definition) {
    this.syntax = syntax;
  }
}

export class Termination {
  readonly #elaborator: Elaborator;
  readonly #measures: Measures;
  readonly #mayAsk: boolean;
  /** The keys of the definitions that are known to be irregular. */
  readonly #irregular = new Set<string>();
  /** For a definition that has been elaborated before, the position of the parameter that gets smaller. */
  readonly #chosen = new Map<Definition, number>();

  constructor(elaborator: Elaborator, measures: Measures, mayAsk: boolean) {
    this.#elaborator = elaborator;
    this.#measures = measures;
    this.#mayAsk = mayAsk;
  }

  recursion(syntax: Definition, parameters: readonly Variable[], result: Term, body: Expression): Recursion {
    const elaborator = this.#elaborator;
    const [key, forget] = [this.#measures.keyOf(syntax), checkpoint(elaborator)];
    const isSimple = componentsOf(syntax).length < 2 && this.#measures.found(syntax) === undefined;
    if (isSimple && !this.#irregular.has(key)) {
      try {
        const simple = this.#simple(syntax, parameters, result, body);
        if (!hasCallOnElement(simple.body, [simple.self])) return simple;
      } catch (error) {
        if (!(error instanceof Irregular) || error.syntax !== syntax) throw error;
      }
      forget();
      this.#irregular.add(key);
    }
    const under = (names: readonly Naming[]): Term =>
      elaborator.scope.within({ names }, () => elaborator.elaborate(body, result)).term;
    const own = { syntax, parameters, result, body: under };
    const { measure, callees, ...member } = at(this.group([own], [this.written(own)]), 0);
    return { ...member, measure: at(measure, 0), later: measure.slice(1), self: at(callees, 0) };
  }

  /** `written` has the measure that the source gives each member, if it gives one. */
  group(group: readonly Recursive[], written: readonly (Measure | undefined)[]): Member[] {
    const { library } = this.#elaborator;
    const measured = group.map((member, position) => {
      const stated = written[position];
      // The library's theorems speak of a list's `length`, and not of its size.
      const own = stated?.map((each) => asLength(library, each) ?? each);
      const isNoted = stated?.length === 1 && stated[0] !== own?.[0];
      return { ...member, written: own, isNoted };
    });
    return terminating(this.#elaborator, measured, this.#measures, this.#mayAsk);
  }

  /** The parameters are in scope. */
  written({ syntax, parameters, result }: Omit<Recursive, "body">): Measure | undefined {
    const computed = result.sort === "proposition" ? [] : parameters;
    return syntax.measure && componentsOf(syntax).map((each) => this.#written(each, computed));
  }

  /**
   * Each call strikes out the candidates that it does not make smaller, and is given the proof for the first that is
   * left. So the body is elaborated once, unless a call strikes out the one that earlier calls were proved by.
   */
  #simple(syntax: Definition, parameters: readonly Variable[], result: Term, body: Expression): Recursion {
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
      showsBranches: this.#measures.showsBranches,
    };
    let first: Candidate | undefined;
    let left: readonly Candidate[] = [];
    const call = (values: readonly Term[], span: Span): Term => {
      if (first === undefined)
        left = written ? [{ measure: written, position: -1 }] : this.#sizes(syntax, parameters, isProof);
      const shown = applyAll(variable(name, "value"), values);
      const proofs = left.map(({ measure }) => {
        const smaller = substitute(measure, parameters, values.map(bare));
        const proof = descent(elaborator, smaller, measure);
        if (proof !== undefined || written === undefined) return proof;
        const isByLength =
          asLength(elaborator.library, written) !== undefined && !this.#measures.isWrittenOut;
        return isByLength ? undefined : decrease(elaborator, [smaller], [measure], span, shown);
      });
      left = left.filter((_, position) => proofs[position] !== undefined);
      if (left.length === 0) throw new Irregular(syntax);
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
    return this.#simple(syntax, parameters, result, body);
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
}

function componentsOf({ measure }: Definition): readonly Expression[] {
  const inner = measure && unwrap(measure);
  const isTuple = inner?.kind === "brackets" && inner.bracket === "(" && inner.items.length > 1;
  return isTuple ? inner.items : inner === undefined ? [] : [inner];
}
