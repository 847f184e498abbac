// Reads the kernel's terms as trees, and definitions as case trees. A term must be erased first if it has a dependent
// type, a ghost or a proof in it. Writing a tree out gives back the term that it was read from.

import { NATIVES } from "../../evaluate/arithmetic.ts";
import { signatureOf } from "../../evaluate/values.ts";
import {
  type CaseTree,
  make,
  newSymbol,
  parameter,
  type Scope,
  TermBank,
  type Tree,
  type TreeSort,
  type TreeSymbol,
} from "../../proof/firstorder/trees.ts";
import {
  type Equation,
  equals,
  proofOf,
  reflexive,
  symmetric,
  transitive,
} from "../../proof/rules/equation.ts";
import { matchOf, select } from "../../proof/rules/steps.ts";
import { occurrences, rewriteRight } from "../../proof/rules/transport.ts";
import { apply, applyAll, at, close, hypothesis, lazy, spine } from "../../term/build.ts";
import { COMPARISONS, isAbstract, isTypeOrDictionary, specialisedSpine } from "../../term/dictionaries.ts";
import { isBool, isInt, isNat, type Library, libraryName } from "../../term/library.ts";
import { TermMap } from "../../term/map.ts";
import { obtain } from "../../term/memo.ts";
import { destructure, integerValue, numeralValue, refinedIn } from "../../term/recognise.ts";
import { expose, freeVariables, mentions, substitute } from "../../term/substitute.ts";
import { node, type Term, type Variable, variable } from "../../term/term.ts";
import { alternatives, typeOf } from "../../term/typing.ts";
import { generalised, quantified, required } from "./clauses.ts";
import { Eraser, heldBy } from "./erasure.ts";
import { measureOf } from "./recursion.ts";
import type { Refinement } from "./refinements.ts";
import { type Total, Totals } from "./totals.ts";

class NotFirstOrder extends Error {}

/** Nothing if what is read is not first-order. */
export function ifFirstOrder<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof NotFirstOrder) return undefined;
    throw error;
  }
}

/** The most matches in one definition, and the most functions, that are read. */
const MOST_MATCHES = 400;
const MOST_FUNCTIONS = 300;
const OPAQUE: CaseTree = { kind: "opaque" };

export class Reader extends TermBank {
  readonly library: Library;
  /** Every function, closure and primitive that has been met, in that order. */
  readonly symbols: TreeSymbol[] = [];
  /** The Boolean functions that the library knows to decide equality. */
  readonly equalities = new Set<TreeSymbol>();
  /** The stand-ins that have been met, and the subsets that are sorts. */
  readonly standIns = new Map<TreeSymbol, Total>();
  readonly refinements = new Map<TreeSort, Refinement>();
  readonly numerals = new Set<number>();
  readonly totals: Totals;
  readonly eraser: Eraser;
  readonly #tick: () => void;
  readonly #measures = new Map<TreeSymbol, () => Tree | undefined>();
  /** The laws of definitions that a proof has used, each with its own proof. */
  readonly #laws: (readonly [name: Variable, proof: Term])[] = [];
  readonly #sorts = new TermMap<TreeSort>();
  readonly #named = new TermMap<TreeSymbol>();
  readonly #lifted = new TermMap<TreeSymbol>();
  readonly #calls = new Map<TreeSort, TreeSymbol>();
  #matches = 0;

  /** `opened` has, for some variables of subset types, the equations with the pairs that they are. */
  constructor(
    library: Library,
    tick: () => void,
    context: readonly Variable[],
    opened: ReadonlyMap<Term, Equation>,
  ) {
    super();
    this.totals = new Totals(library, context);
    this.eraser = new Eraser(library, this.totals, opened, tick);
    this.library = library;
    this.#tick = tick;
  }

  number({ kind }: TreeSort, value: bigint): Tree {
    const { library } = this;
    return this.read(kind === "integer" ? library.integer(value) : library.numeral(value), new Map());
  }

  sort(type: Term): TreeSort {
    const known = this.#sorts.get(type);
    if (known !== undefined) return known;
    if (type.sort !== "type" || isAbstract(type) || !freeVariables(type).every(isTypeOrDictionary))
      throw new NotFirstOrder();
    const shapes = isInt(type) ? undefined : alternatives(type);
    const isPlain = shapes?.every(({ fields }) => areSimple(fields)) === true;
    const sort = this.#sorts.add(type, this.newSort(type, kindOf(type, isPlain)));
    for (const [index, { name, fields, value }] of (isPlain ? shapes : []).entries()) {
      const domain = fields.map((field) => this.sort(field.type));
      const build = (values: readonly Term[]): Term => substitute(value, fields, values);
      sort.constructors.push(newSymbol("constructor", name, domain, sort, build, index));
    }
    const total = this.totals.wrapperOf(type);
    if (total !== undefined) ifFirstOrder(() => this.#refine(sort, total));
    return sort;
  }

  #refine(sort: TreeSort, total: Total): void {
    const { standIn, values, preconditions, fallback } = total;
    const base = this.sort(at(values, 0).type);
    const scrutinee = this.read(at(preconditions, 0).test, this.#scopeOf(values));
    const example = this.read(at(required(fallback).operands, 1), new Map());
    const wrap = newSymbol("function", "", [base], sort, (all) => applyAll(standIn, all));
    const held = newSymbol("function", "", [sort], base, (all) => heldBy(at(all, 0), sort.type));
    held.definition = { kind: "coercion" };
    wrap.definition = { kind: "match", scrutinee, branches: [{ kind: "unspecified" }, held.definition] };
    sort.members = { wrap, example };
    this.symbols.push(wrap, held);
    this.refinements.set(sort, { total, wrap, held });
  }

  read(term: Term, scope: Scope): Tree {
    this.#tick();
    if (term.sort !== "term") throw new NotFirstOrder();
    const bound = term.kind === "variable" ? scope.get(term) : undefined;
    if (bound !== undefined) return bound;
    const sort = this.sort(typeOf(term));
    const { head, values } = specialisedSpine(term);
    const all = (parts: readonly Term[]): Tree[] => parts.map((part) => this.read(part, scope));
    const number = term.kind === "zero" ? undefined : (numeralValue(term) ?? integerValue(term));
    if (number !== undefined) return this.#constant("numeral", term, sort, Number(number));
    const total = this.totals.withStandIn(head);
    if (total !== undefined) return make(this.#standIn(total), all(values));
    if (term.kind === "variable" || term.kind === "unit") return this.#constant("function", term, sort);
    if (sort.kind === "function") return this.#lift("closure", term, sort, scope);
    const refined = refinedIn(term);
    const held = refined && this.refinements.get(this.sort(typeOf(refined)))?.held;
    if (refined && held) return make(held, all([refined]));
    const built = sort.constructors.length > 0 ? destructure(term) : undefined;
    if (built !== undefined) return make(at(sort.constructors, built.index), all(built.fields));
    if (head.kind === "lambda" || matchOf(term) !== undefined)
      return this.#lift("function", term, sort, scope);
    if (spine(head).head.kind === "global") return make(this.global(head), all(values));
    if (head.kind !== "variable") throw new NotFirstOrder();
    return make(this.call(this.sort(head.type)), all([head, ...values]));
  }

  /** The symbol that applies a function of this sort to all its arguments. */
  call(callee: TreeSort): TreeSymbol {
    return obtain(this.#calls, callee, () => {
      const { domain, sort } = this.#arrow(callee.type);
      const build = (values: readonly Term[]): Term => applyAll(at(values, 0), values.slice(1));
      const symbol = newSymbol("call", "", [callee, ...domain], sort, build);
      this.symbols.push(symbol);
      return symbol;
    });
  }

  /** `callee` is a definition, with its dictionaries if it takes any. */
  global(callee: Term): TreeSymbol {
    const [known, { head }] = [this.#named.get(callee), spine(callee)];
    if (known !== undefined) return known;
    if (head.kind !== "global" || head.operands.some((each) => each.sort !== "type"))
      throw new NotFirstOrder();
    const { domain, sort } = this.#arrow(typeOf(callee));
    const { name } = head.global;
    const isComparison = COMPARISONS.has(libraryName(head) ?? "");
    const kind = isComparison || NATIVES.has(libraryName(head) ?? "") ? "primitive" : "function";
    const symbol = newSymbol(kind, name, domain, sort, (values) => applyAll(callee, values));
    if (isComparison && name !== "Eq.equal") at(domain, 0).isOrdered = true;
    this.#named.add(callee, symbol);
    this.symbols.push(symbol);
    if (/equal\d*$/.test(name) && this.library.companion(head.global, "iff")) this.equalities.add(symbol);
    if (kind !== "function") return symbol;
    const variables = variablesFor(domain);
    this.#noteMeasure(symbol, variables, symbol.build(variables));
    const body = this.eraser.opened(symbol.build(variables));
    this.#define(symbol, () => body && this.#caseTree(body, variables, []));
    return symbol;
  }

  #constant(kind: "numeral" | "function", term: Term, sort: TreeSort, value = 0): Tree {
    if (kind === "numeral") this.numerals.add(value);
    return make(this.#named.obtain(term, () => newSymbol(kind, "", [], sort, () => term, value)));
  }

  #arrow(type: Term): { domain: TreeSort[]; sort: TreeSort } {
    const { parameters, result } = signatureOf(type);
    if (!areSimple(parameters)) throw new NotFirstOrder();
    return { domain: parameters.map((each) => this.sort(each.type)), sort: this.sort(result) };
  }

  /** A λ, a match or a `let` as a function of its free variables. */
  #lift(kind: "closure" | "function", term: Term, sort: TreeSort, scope: Scope): Tree {
    const free = freeVariables(term).filter((each) => !isTypeOrDictionary(each));
    const operands = free.map((each) => this.read(each, scope));
    const key = close("bind", free, term);
    const known = this.#lifted.get(key);
    if (known !== undefined) return make(known, operands);
    const domain = operands.map(({ symbol }) => symbol.sort);
    const build = (values: readonly Term[]): Term => substitute(term, free, values);
    const symbol = this.#lifted.add(key, newSymbol(kind, "", domain, sort, build));
    this.symbols.push(symbol);
    const further = kind === "closure" ? this.#arrow(sort.type).domain : [];
    const variables = variablesFor([...domain, ...further]);
    const called = applyAll(build(variables), variables.slice(free.length));
    this.#define(symbol, () => this.#caseTree(reflexive(called), variables, []));
    return make(symbol, operands);
  }

  /** Over the parameters of the function. Nothing for a function whose recursion is not on a measure. */
  measureOf(symbol: TreeSymbol): Tree | undefined {
    return this.#measures.get(symbol)?.();
  }

  /** A proof that no longer mentions the laws of definitions. */
  supply(proof: Term): Term {
    return this.#laws.reduce((body, [name, own]) => apply(node("lambda", name, body), own), proof);
  }

  #standIn(total: Total): TreeSymbol {
    const { standIn, values, preconditions, call } = total;
    const known = this.#named.get(standIn);
    if (known !== undefined) return known;
    const { domain, sort } = this.#arrow(standIn.type);
    const refinement = this.refinements.get(sort);
    if (refinement?.total === total) return refinement.wrap;
    const symbol = newSymbol("function", standIn.name, domain, sort, (all) => applyAll(standIn, all));
    this.symbols.push(this.#named.add(standIn, symbol));
    this.standIns.set(symbol, total);
    this.#noteMeasure(symbol, values, refinedIn(call) ?? call);
    /** The preconditions are tested in turn. `proofs` are of the earlier ones. */
    const guarded = (links: readonly Variable[], proofs: readonly Term[]): CaseTree => {
      const evidence = preconditions.slice(0, proofs.length).map((each) => each.evidence);
      const here = (term: Term): Term => substitute(term, evidence, proofs);
      const next = preconditions[proofs.length];
      if (next === undefined) {
        const agreement = here(applyAll(total.agreement, total.parameters));
        const start = { left: here(call), right: symbol.build(values), proof: agreement };
        const body = this.eraser.opened(start.left);
        return body ? this.#caseTree(transitive(symmetric(start), body), values, links) : OPAQUE;
      }
      const test = this.eraser.erase(here(next.test));
      const link = hypothesis(this.library.is(test.right, true));
      const passed = transitive(test, { left: test.right, right: this.library.boolean(true), proof: link });
      const scrutinee = this.read(test.right, this.#scopeOf(values));
      const rest = guarded(
        [...links, link],
        [...proofs, substitute(next.enter(link), [...evidence, link], [...proofs, proofOf(passed)])],
      );
      return { kind: "match", scrutinee, branches: [{ kind: "unspecified" }, rest] };
    };
    this.#define(symbol, () => guarded([], []));
    return symbol;
  }

  #noteMeasure(symbol: TreeSymbol, variables: readonly Variable[], call: Term): void {
    const read = (): Tree | undefined => {
      const measure = measureOf(call);
      return (
        measure && ifFirstOrder(() => this.read(this.eraser.erase(measure).right, this.#scopeOf(variables)))
      );
    };
    this.#measures.set(symbol, lazy(read));
  }

  #define(symbol: TreeSymbol, read: () => CaseTree | undefined): void {
    if (this.symbols.length > MOST_FUNCTIONS) return;
    const outer = this.#matches;
    this.#matches = 0;
    symbol.definition = ifFirstOrder(read);
    this.#matches = outer;
  }

  #scopeOf(variables: readonly Variable[]): Scope {
    return new Map(variables.map((each, position) => [each, parameter(this.sort(each.type), position)]));
  }

  /** Takes the branch of a match whose type depends on its scrutinee, which must then be replaced in types too. */
  #everywhere(chain: Equation, known: Equation): Equation | undefined {
    const places = occurrences(chain.right, known.left);
    const replaced = places === undefined ? undefined : rewriteRight(chain, places, known);
    if (replaced === undefined) return undefined;
    const { step, waiting } = this.eraser.nextMatch(replaced.right);
    const taken = waiting && select(this.library, waiting.match, reflexive(known.right));
    return taken && transitive(replaced, step, waiting.around(taken));
  }

  /** `chain` goes from the call to what is left of its body, given the `links` of the matches so far. */
  #caseTree(chain: Equation, variables: readonly Variable[], links: readonly Variable[]): CaseTree {
    return ifFirstOrder(() => this.#readCases(chain, variables, links)) ?? OPAQUE;
  }

  #readCases(given: Equation, variables: readonly Variable[], links: readonly Variable[]): CaseTree {
    const { eraser, library } = this;
    const scope = this.#scopeOf(variables);
    const { step, waiting } = eraser.nextMatch(given.right);
    const chain = transitive(given, step);
    if (waiting === undefined) {
      const whole = transitive(chain, eraser.erase(chain.right));
      const law = lazy(() => {
        const name = hypothesis(quantified([...variables, ...links], equals(whole.left, whole.right)));
        this.#laws.push([name, generalised([...variables, ...links], proofOf(whole))]);
        return name;
      });
      return { kind: "value", value: this.read(whole.right, scope), law };
    }
    const erased = eraser.erase(waiting.match.scrutinee);
    const scrutinee = this.read(erased.right, scope);
    const { type, constructors } = scrutinee.symbol.sort;
    if (constructors.length === 0 || ++this.#matches > MOST_MATCHES) return OPAQUE;
    const branches = (alternatives(type) ?? []).map(({ fields, value }) => {
      const link = hypothesis(equals(erased.right, value));
      const known = transitive(erased, { left: erased.right, right: value, proof: link });
      const taken = select(library, waiting.match, known);
      const next = taken ? transitive(chain, waiting.around(taken)) : this.#everywhere(chain, known);
      return next ? this.#caseTree(next, [...variables, ...fields], [...links, link]) : OPAQUE;
    });
    return { kind: "match", scrutinee, branches };
  }
}

function variablesFor(domain: readonly TreeSort[]): Variable[] {
  return domain.map(({ type }) => variable("", "value", type));
}

function areSimple(variables: readonly Variable[]): boolean {
  return variables.every(({ mode, type }) => mode === "value" && !mentions(type, variables));
}

function kindOf(type: Term, hasConstructors: boolean): TreeSort["kind"] {
  if (isNat(type)) return "natural";
  if (isInt(type)) return "integer";
  if (isBool(type)) return "boolean";
  if (hasConstructors) return "data";
  const { parameters, result } = signatureOf(type);
  const isFunction = expose(type).kind === "pi" && areSimple(parameters) && !mentions(result, parameters);
  return isFunction ? "function" : "abstract";
}
