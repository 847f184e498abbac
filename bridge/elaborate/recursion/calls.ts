// Elaborates the bodies of a group before its measures are known. Each call is recorded with its scope, and has a
// marker where the proof goes that it makes progress. A marker is applied to all the variables of that scope.

import { calleeType, type Member } from "../../proof/recursion/group.ts";
import type { Measure } from "../../proof/recursion/order.ts";
import { membership, plainCall, traversalOf, withMembership } from "../../proof/recursion/traversals.ts";
import type { Equation } from "../../proof/rules/equation.ts";
import { partsOf } from "../../proof/rules/transport.ts";
import type { Span } from "../../syntax/source.ts";
import { applyAll, at, bare, close, spine, telescope } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import { refinedIn } from "../../term/recognise.ts";
import { contains, freeVariables, instantiate, substitute } from "../../term/substitute.ts";
import {
  compound,
  globalUse,
  isBinding,
  rebuild,
  type Term,
  TRIVIAL,
  TRUTH,
  type Variable,
  variable,
  ZERO,
} from "../../term/term.ts";
import type { Elaborator, Recursive } from "../elaborator.ts";
import type { Meaning, Naming, Self } from "../scope.ts";

export interface Call {
  readonly caller: number;
  readonly callee: number;
  readonly values: readonly Term[];
  readonly span: Span;
  /** The scope there. */
  readonly variables: readonly Variable[];
  readonly known: readonly Equation[];
  readonly selves: readonly Self[];
  /** Some of the variables are elements of lists. Each of these says so of the one at a position. */
  readonly memberships: Map<number, Variable>;
}

/** The proof that a call makes progress, in the scope of the call. */
export type Progress = (call: Call) => Term;

export class Bodies {
  readonly calls: Call[] = [];
  /** Whether a `let rec` in a body makes a call. That is compiled at once, so it has to have its proof by then. */
  hasInnerCalls = false;
  readonly #elaborator: Elaborator;
  readonly #group: readonly Recursive[];
  readonly #markers = new Map<Term, Call>();
  readonly #bodies: { readonly callees: readonly Variable[]; readonly term: Term }[];

  /** `known` is for the calls from an inner `let rec`. */
  constructor(
    elaborator: Elaborator,
    group: readonly Recursive[],
    known?: { readonly measures: readonly Measure[]; readonly progress: Progress },
  ) {
    this.#elaborator = elaborator;
    this.#group = group;
    const measures = known?.measures ?? group.map(() => [ZERO]);
    this.#bodies = group.map((member, caller) => {
      const { scope } = elaborator;
      const selves = this.#callees(measures, caller).map((variable, callee) => {
        return {
          variable,
          arity: at(group, callee).parameters.length + 1,
          isCalled: false,
          showsBranches: true,
        };
      });
      const depth = scope.selves.length + selves.length;
      const names = group.map(({ syntax, parameters }, callee): Naming => {
        const self = at(selves, callee);
        const call = (values: readonly Term[], span: Span): Term => {
          self.isCalled = true;
          const own = this.#record(caller, callee, values, span);
          const isInner = scope.selves.length > depth;
          this.hasInnerCalls ||= isInner;
          const proof = isInner ? (known?.progress(own) ?? TRIVIAL) : this.#marker(own);
          return applyAll(self.variable, [...values, proof]);
        };
        const { variables, body } = telescope("pi", self.variable.type, self.arity);
        const type = close("pi", variables.slice(0, -1), body);
        return [
          syntax.name.name,
          { kind: "recursive", type, arity: parameters.length, call } satisfies Meaning,
        ];
      });
      const under = ([self, ...others]: readonly Self[]): Term =>
        self === undefined ? member.body(names) : scope.within({ self }, () => under(others));
      return { callees: selves.map((self) => self.variable), term: under(selves) };
    });
    this.#dropForgotten();
    for (const { term } of this.#bodies) this.#findElements(term, [], new Set());
  }

  /** An expression may be elaborated only to learn its type, and the calls of that attempt are in no body. */
  #dropForgotten(): void {
    const parts = new Set(this.#bodies.map(({ term }) => term));
    for (const part of parts)
      for (const inner of part.kind === "unknown" ? [part.solution ?? part] : partsOf(part)) parts.add(inner);
    for (const [marker, call] of this.#markers) {
      if (parts.has(marker)) continue;
      this.#markers.delete(marker);
      this.calls.splice(this.calls.indexOf(call), 1);
    }
  }

  /** Does something in the scope of a call. */
  at<Result>({ variables, known, selves, memberships }: Call, work: () => Result): Result {
    const { scope } = this.#elaborator;
    const swap = <Item>(items: Item[], others: readonly Item[]): (() => void) => {
      const before = items.splice(0, items.length, ...others);
      return () => items.splice(0, items.length, ...before);
    };
    const undo = [
      swap(scope.variables, [...variables, ...memberships.values()]),
      swap(scope.known, known),
      swap(scope.selves, selves),
    ];
    try {
      return work();
    } finally {
      for (const restore of undo) restore();
    }
  }

  /** A term over the parameters of a callee, at the arguments of a call. */
  after({ callee, values }: Call, term: Term): Term {
    return substitute(term, at(this.#group, callee).parameters, values.map(bare));
  }

  /** The group with a proof in place of each marker. */
  members(measures: readonly Measure[], progress: Progress): Member[] {
    const proofs = new Map(
      [...this.#markers.values()].map((call) => [call, this.at(call, () => progress(call))]),
    );
    return this.#group.map(({ parameters, result }, position) => {
      const { callees: old, term } = at(this.#bodies, position);
      const callees = this.#callees(measures, position);
      const renaming = old.map((each, index) => [each, at(callees, index)] as const);
      const body = new Filling(this.#elaborator, this.#markers, renaming, proofs).visit(term);
      const written = hasCallOnElement(term, old)
        ? new Filling(this.#elaborator, this.#markers, renaming).visit(term)
        : undefined;
      return { parameters, result, measure: at(measures, position), callees, body, written };
    });
  }

  #callees(measures: readonly Measure[], caller: number): Variable[] {
    return this.#group.map(({ syntax, parameters, result }, callee) => {
      const signature = { parameters, result, measure: at(measures, callee) };
      const type = calleeType(this.#elaborator.library, signature, at(measures, caller));
      return variable(syntax.name.name, result.sort === "type" ? "value" : "proof", type);
    });
  }

  #record(caller: number, callee: number, values: readonly Term[], span: Span): Call {
    const { variables, known, selves } = this.#elaborator.scope;
    const scope = { variables: [...variables], known: [...known], selves: [...selves] };
    const call = { caller, callee, values, span, ...scope, memberships: new Map() };
    this.calls.push(call);
    return call;
  }

  #marker(call: Call): Term {
    const { module, name } = this.#elaborator.output;
    const marker = globalUse({
      module,
      name,
      kind: "theorem",
      parameters: [],
      statement: TRUTH,
      body: undefined,
      constructors: [],
    });
    this.#markers.set(marker, call);
    return compound("use", [marker, ...valuesIn(call)]);
  }

  /** `around` are the traversals whose functions the term is in. */
  #findElements(term: Term, around: readonly { element: Variable; list: Term }[], seen: Set<Term>): void {
    const call = term.kind === "use" ? this.#markers.get(term.operands[0]) : undefined;
    if (call !== undefined) {
      const [given, own] = [term.operands.slice(1), valuesIn(call)];
      const variables = given.filter((each) => each.kind === "variable");
      const renamed = variables.map((each) => at(own, given.indexOf(each)));
      for (const { element, list } of around) {
        const position = given.indexOf(element);
        const isInScope = freeVariables(list).every(
          (each) =>
            each.mode === "type" ||
            given.includes(each) ||
            call.selves.some(({ variable }) => variable === each),
        );
        if (position < 0 || !isInScope) continue;
        const value = at(own, position);
        const here = substitute(list, variables, renamed);
        call.memberships.set(position, membership(this.#elaborator.library, value.type, here, value));
      }
    }
    if (term.sort !== "term" || seen.has(term)) return;
    seen.add(term);
    const traversal = traversalOf(term);
    if (traversal === undefined) for (const part of partsOf(term)) this.#findElements(part, around, seen);
    else {
      for (const part of [...traversal.start, traversal.list]) this.#findElements(part, around, seen);
      this.#findElements(passedOn(traversal.body, traversal.element), [...around, traversal], seen);
    }
  }
}

function valuesIn({ variables }: Call): Variable[] {
  return variables.filter(({ mode }) => mode !== "type");
}

/** Whether a call of one of `callees` depends on what the function of a traversal around it is given. */
export function hasCallOnElement(whole: Term, callees: readonly Variable[]): boolean {
  const mask = callees.reduce((union, each) => union | each.mask, 0);
  return contains(whole, mask, (term) => {
    const traversal = traversalOf(term);
    return traversal !== undefined && callsOn(traversal.body, traversal.variables, callees);
  });
}

function callsOn(body: Term, variables: readonly Variable[], callees: readonly Variable[]): boolean {
  const mask = callees.reduce((union, each) => union | each.mask, 0);
  const own = variables.reduce((all, each) => passedOn(all, each), body);
  const isCall = (part: Term): boolean => (callees as readonly Term[]).includes(spine(part).head);
  return contains(
    own,
    mask,
    (part) => isCall(part) && variables.some((each) => freeVariables(part).includes(each)),
  );
}

/** A coercion of a function's result wraps the function: `λ x, (λ k, e) x` is to tell `e` what is known of `x`. */
function passedOn(term: Term, element: Variable): Term {
  if ((term.mask & element.mask) === 0) return term;
  if (term.kind === "cases" && refinedIn(term) !== undefined)
    return rebuild(term, term.operands.with(1, passedOn(term.operands[1], element)));
  const [callee, argument] = term.kind === "apply" ? term.operands : [];
  return callee?.kind === "lambda" && argument === element ? instantiate(callee, element) : term;
}

/** Replaces the markers and the callees in a body. With no `proofs`, it gives the body as it was written. */
class Filling {
  readonly #elaborator: Elaborator;
  readonly #markers: ReadonlyMap<Term, Call>;
  readonly #callees: readonly Variable[];
  readonly #proofs: ReadonlyMap<Call, Term> | undefined;
  readonly #done: Map<Term, Term>;
  /** By the elements, as they are before any change. */
  readonly #memberships = new Map<Term, Variable>();

  constructor(
    elaborator: Elaborator,
    markers: ReadonlyMap<Term, Call>,
    renaming: readonly (readonly [Variable, Variable])[],
    proofs?: ReadonlyMap<Call, Term>,
  ) {
    this.#elaborator = elaborator;
    this.#markers = markers;
    this.#callees = renaming.map(([old]) => old);
    this.#proofs = proofs;
    this.#done = new Map(renaming);
  }

  visit(term: Term): Term {
    return term.mask === 0 && term.kind !== "use" ? term : obtain(this.#done, term, () => this.#inside(term));
  }

  #inside(term: Term): Term {
    if (term.kind === "variable") return term;
    if (term.kind === "unknown") return term.solution === undefined ? term : this.visit(term.solution);
    if (isBinding(term)) {
      const [bound, body] = term.operands;
      return rebuild(term, [this.#bound(bound), this.visit(body)]);
    }
    const call = term.kind === "use" ? this.#markers.get(term.operands[0]) : undefined;
    if (call !== undefined) return this.#proof(call, term.operands.slice(1));
    const traversal = traversalOf(term);
    if (traversal === undefined || !callsOn(traversal.body, traversal.variables, this.#callees))
      return rebuild(
        term,
        term.operands.map((each) => this.visit(each)),
      );
    const { library } = this.#elaborator;
    const [types, start] = [
      traversal.types.map((each) => this.visit(each)),
      traversal.start.map((each) => this.visit(each)),
    ];
    const [list, variables] = [
      this.visit(traversal.list),
      traversal.variables.map((each) => this.#bound(each)),
    ];
    const element = this.#bound(traversal.element);
    const proof = obtain(this.#memberships, traversal.element, () =>
      membership(library, element.type, list, element),
    );
    const body = this.visit(passedOn(traversal.body, traversal.element));
    const filled = { ...traversal, types, start, list, variables, element, body };
    return this.#proofs ? withMembership(library, filled, proof) : plainCall(library, filled);
  }

  #bound(bound: Variable): Variable {
    const known = this.#done.get(bound);
    if (known?.kind === "variable") return known;
    const type = this.visit(bound.type);
    const { isAnnotated, origins } = bound;
    const copy =
      type === bound.type
        ? bound
        : Object.assign(variable(bound.name, bound.mode, type), { isAnnotated, origins });
    this.#done.set(bound, copy);
    return copy;
  }

  #proof(call: Call, given: readonly Term[]): Term {
    const proof = this.#proofs?.get(call);
    if (proof === undefined) return TRIVIAL;
    const own = valuesIn(call);
    const moved = own.flatMap((each, position) => (each === given[position] ? [] : position));
    const told = [...call.memberships];
    return this.visit(
      substitute(
        proof,
        [...moved.map((position) => at(own, position)), ...told.map(([, each]) => each)],
        [
          ...moved.map((position) => at(given, position)),
          ...told.map(([position]) => this.#memberships.get(at(given, position)) ?? TRIVIAL),
        ],
      ),
    );
  }
}
