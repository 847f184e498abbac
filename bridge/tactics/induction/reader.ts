// Reads the kernel's terms as trees, and definitions as case trees. What has a dependent type, a ghost or a proof
// in it is left unread. Writing a tree out gives back the term that it was read from.

import { NATIVES } from "../../evaluate/arithmetic.ts";
import { signatureOf } from "../../evaluate/values.ts";
import {
  type CaseTree,
  type Definition,
  make,
  newSymbol,
  parameter,
  type Scope,
  TermBank,
  type Tree,
  type TreeSort,
  type TreeSymbol,
} from "../../proof/firstorder/trees.ts";
import { equals, reflexive } from "../../proof/rules/equation.ts";
import { applyLambdas, matchOf, select, unfold, unroll } from "../../proof/rules/steps.ts";
import { applyAll, at, close, hypothesis, spine } from "../../term/build.ts";
import { isBool, isInt, isNat, type Library, libraryName } from "../../term/library.ts";
import { TermMap } from "../../term/map.ts";
import { obtain } from "../../term/memo.ts";
import { destructure, integerValue, numeralValue } from "../../term/recognise.ts";
import { expose, freeVariables, mentions, substitute } from "../../term/substitute.ts";
import { type GlobalUse, type Term, type Variable, variable } from "../../term/term.ts";
import { alternatives, typeOf } from "../../term/typing.ts";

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
  readonly #tick: () => void;
  readonly #sorts = new TermMap<TreeSort>();
  readonly #named = new TermMap<TreeSymbol>();
  readonly #lifted = new TermMap<TreeSymbol>();
  readonly #calls = new Map<TreeSort, TreeSymbol>();
  #matches = 0;

  constructor(library: Library, tick: () => void) {
    super();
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
    if (type.sort !== "type" || freeVariables(type).some(({ mode }) => mode !== "type"))
      throw new NotFirstOrder();
    const shapes = isInt(type) ? undefined : alternatives(type);
    const isPlain = shapes?.every(({ fields }) => areSimple(fields)) === true;
    const sort = this.#sorts.add(type, this.newSort(type, kindOf(type, isPlain)));
    for (const [index, { name, fields, value }] of (isPlain ? shapes : []).entries()) {
      const domain = fields.map((field) => this.sort(field.type));
      const build = (values: readonly Term[]): Term => substitute(value, fields, values);
      sort.constructors.push(newSymbol("constructor", name, domain, sort, build, index));
    }
    return sort;
  }

  read(term: Term, scope: Scope): Tree {
    this.#tick();
    if (term.sort !== "term") throw new NotFirstOrder();
    const bound = term.kind === "variable" ? scope.get(term) : undefined;
    if (bound !== undefined) return bound;
    const sort = this.sort(typeOf(term));
    const { head, values } = spine(term);
    const all = (parts: readonly Term[]): Tree[] => parts.map((part) => this.read(part, scope));
    const number = term.kind === "zero" ? undefined : (numeralValue(term) ?? integerValue(term));
    if (number !== undefined) return this.#constant("numeral", term, sort, Number(number));
    if (term.kind === "variable" || term.kind === "unit") return this.#constant("function", term, sort);
    if (sort.kind === "function") return this.#lift("closure", term, sort, scope);
    const built = sort.constructors.length > 0 ? destructure(term) : undefined;
    if (built !== undefined) return make(at(sort.constructors, built.index), all(built.fields));
    if (head.kind === "lambda" || matchOf(term) !== undefined)
      return this.#lift("function", term, sort, scope);
    if (head.kind === "global") return make(this.global(head), all(values));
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

  global(head: GlobalUse): TreeSymbol {
    const known = this.#named.get(head);
    if (known !== undefined) return known;
    if (head.operands.some((each) => each.sort !== "type")) throw new NotFirstOrder();
    const { domain, sort } = this.#arrow(typeOf(head));
    const { name } = head.global;
    const kind = NATIVES.has(libraryName(head) ?? "") ? "primitive" : "function";
    const symbol = newSymbol(kind, name, domain, sort, (values) => applyAll(head, values));
    this.#named.add(head, symbol);
    this.symbols.push(symbol);
    if (/equal\d*$/.test(name) && this.library.companion(head.global, "iff")) this.equalities.add(symbol);
    const equation = this.library.companion(head.global, "equation");
    const open: Definition["open"] = (call) => (equation ? unroll(call, equation) : unfold(call));
    if (kind === "function" && !this.library.hides(head)) this.#define(symbol, domain, symbol.build, open);
    return symbol;
  }

  #constant(kind: "numeral" | "function", term: Term, sort: TreeSort, value = 0): Tree {
    return make(this.#named.obtain(term, () => newSymbol(kind, "", [], sort, () => term, value)));
  }

  #arrow(type: Term): { domain: TreeSort[]; sort: TreeSort } {
    const { parameters, result } = signatureOf(type);
    if (!areSimple(parameters)) throw new NotFirstOrder();
    return { domain: parameters.map((each) => this.sort(each.type)), sort: this.sort(result) };
  }

  /** A λ, a match or a `let` as a function of its free variables. */
  #lift(kind: "closure" | "function", term: Term, sort: TreeSort, scope: Scope): Tree {
    const free = freeVariables(term).filter(({ mode }) => mode !== "type");
    const operands = free.map((each) => this.read(each, scope));
    const key = close("bind", free, term);
    const known = this.#lifted.get(key);
    if (known !== undefined) return make(known, operands);
    const domain = operands.map(({ symbol }) => symbol.sort);
    const build = (values: readonly Term[]): Term => substitute(term, free, values);
    const symbol = this.#lifted.add(key, newSymbol(kind, "", domain, sort, build));
    this.symbols.push(symbol);
    const further = kind === "closure" ? this.#arrow(sort.type).domain : [];
    const called = (values: readonly Term[]): Term => applyAll(build(values), values.slice(free.length));
    this.#define(symbol, [...domain, ...further], called, reflexive);
    return make(symbol, operands);
  }

  #define(
    symbol: TreeSymbol,
    domain: readonly TreeSort[],
    call: TreeSymbol["build"],
    open: Definition["open"],
  ): void {
    if (this.symbols.length > MOST_FUNCTIONS) return;
    const variables = domain.map(({ type }) => variable("", "value", type));
    const body = open(call(variables))?.right;
    const outer = this.#matches;
    this.#matches = 0;
    if (body !== undefined) symbol.definition = { open, cases: this.#caseTree(body, variables) };
    this.#matches = outer;
  }

  #caseTree(body: Term, variables: readonly Variable[]): CaseTree {
    return ifFirstOrder(() => this.#readCases(body, variables)) ?? OPAQUE;
  }

  #readCases(body: Term, variables: readonly Variable[]): CaseTree {
    const scope = new Map(
      variables.map((each, position) => [each, parameter(this.sort(each.type), position)]),
    );
    const { head, values } = spine(body);
    if (head.kind === "lambda" && values.length > 0)
      return { kind: "let", rest: this.#caseTree(applyLambdas(reflexive(body), 1).right, variables) };
    const match = matchOf(body);
    if (match === undefined) return { kind: "value", value: this.read(body, scope) };
    const scrutinee = this.read(match.scrutinee, scope);
    const { type, constructors } = scrutinee.symbol.sort;
    if (constructors.length === 0 || ++this.#matches > MOST_MATCHES) return OPAQUE;
    const branches = (alternatives(type) ?? []).map(({ fields, value }) => {
      const proof = hypothesis(equals(match.scrutinee, value));
      const taken = select(this.library, match, { left: match.scrutinee, right: value, proof });
      return taken ? this.#caseTree(taken.right, [...variables, ...fields]) : OPAQUE;
    });
    return { kind: "match", scrutinee, branches };
  }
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
