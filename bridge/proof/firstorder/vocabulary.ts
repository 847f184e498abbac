// Reads kernel terms as first-order ones. What has no such reading is a symbol of its own, applied to the
// quantified variables in it.

import { apply, applyAll, assuming, at, close, spine } from "../../term/build.ts";
import { type Library, libraryName } from "../../term/library.ts";
import { TermMap } from "../../term/map.ts";
import { obtain } from "../../term/memo.ts";
import { booleanValue, integerValue, numeralValue } from "../../term/recognise.ts";
import { contains, expose, freeVariables, mentions, substitute } from "../../term/substitute.ts";
import type { Term } from "../../term/term.ts";
import { typeOf } from "../../term/typing.ts";
import type { Inhabitants } from "../inhabitants.ts";
import {
  equation,
  isVariable,
  make,
  newSymbol,
  parameter,
  type Scope,
  type SymbolKind,
  TermBank,
  type Tree,
  type TreeSort,
  type TreeSymbol,
} from "./trees.ts";

export function isOpen(term: Term, scope: Scope): boolean {
  let mask = 0;
  for (const bound of scope.keys()) mask |= bound.mask;
  return contains(term, mask, (part) => part.kind === "variable" && scope.has(part));
}

export class Vocabulary extends TermBank {
  /** Each at its index. */
  readonly symbols: TreeSymbol[] = [this.equality];
  /** The sort of each parameter of the clauses. */
  readonly variables: TreeSort[] = [];
  /** For each predicate that says that a Boolean function gives `true`: that function. */
  readonly tests = new Map<TreeSymbol, TreeSymbol>();
  readonly library: Library;
  readonly #inhabitants: Inhabitants;
  readonly #sorts = new TermMap<TreeSort>();
  /** By the number of arguments. */
  readonly #callees = new TermMap<TreeSymbol[]>();
  readonly #templates = new TermMap<TreeSymbol>();
  readonly #skolems = new TermMap<TreeSymbol>();
  readonly #predicates = new Map<TreeSymbol, TreeSymbol>();
  readonly #closed = new Map<Term, Tree>();

  constructor(library: Library, inhabitants: Inhabitants) {
    super();
    this.library = library;
    this.#inhabitants = inhabitants;
  }

  sortOf(type: Term): TreeSort {
    return this.#sorts.obtain(type, () => this.newSort(type, "abstract", this.#inhabitants.of(type)));
  }

  /** `name` is a numeral's digits, or the name that the library has for a function or a constructor. */
  declare(
    kind: SymbolKind,
    domain: readonly TreeSort[],
    sort: TreeSort,
    build: TreeSymbol["build"],
    name = "",
  ): TreeSymbol {
    const symbol = newSymbol(kind, name, domain, sort, build, this.symbols.length);
    this.symbols.push(symbol);
    return symbol;
  }

  newParameter(sort: TreeSort): Tree {
    return parameter(sort, this.variables.push(sort) - 1);
  }

  /** An equation, or any other proposition taken as a whole. */
  atom(proposition: Term, scope: Scope): Tree {
    const shape = expose(proposition);
    if (shape.kind !== "equal" || isOpen(shape.operands[0], scope))
      return this.template(shape, scope, "function");
    const left = this.tree(shape.operands[1], scope);
    const test = left.symbol;
    if (booleanValue(shape.operands[2]) !== true || isVariable(left) || test.kind === "skolem")
      return equation(left, this.tree(shape.operands[2], scope));
    const build = (values: readonly Term[]): Term => this.library.is(test.build(values), true);
    const symbol = obtain(this.#predicates, test, () =>
      this.declare("uninterpreted", test.domain, this.formulas, build),
    );
    this.tests.set(symbol, test);
    return make(symbol, left.operands);
  }

  /** Its type must not depend on the scope. */
  tree(term: Term, scope: Scope): Tree {
    const bound = term.kind === "variable" ? scope.get(term) : this.#closed.get(term);
    if (bound !== undefined) return bound;
    const tree =
      this.#choice(term, scope) ?? this.#call(term, scope) ?? this.template(term, scope, "function");
    if (!isOpen(term, scope)) this.#closed.set(term, tree);
    return tree;
  }

  #call(term: Term, scope: Scope): Tree | undefined {
    const number = numeralValue(term) ?? integerValue(term);
    const { head, values } = number === undefined ? spine(term) : { head: term, values: [] };
    if (isOpen(head, scope)) return undefined;
    const domain: TreeSort[] = [];
    let rest = typeOf(head);
    for (const value of values) {
      const product = expose(rest);
      if (product.kind !== "pi" || value.sort !== "term") return undefined;
      if (mentions(product.operands[1], [product.operands[0]])) return undefined;
      domain.push(this.sortOf(product.operands[0].type));
      rest = product.operands[1];
    }
    const known = this.#callees.obtain(head, () => []);
    const kind = number !== undefined ? "numeral" : head.kind === "variable" ? "uninterpreted" : "function";
    const name =
      head.kind === "succ" ? "succ" : (number ?? booleanValue(head) ?? libraryName(head))?.toString();
    const build = (all: readonly Term[]): Term => applyAll(head, all);
    known[values.length] ??= this.declare(kind, domain, this.sortOf(rest), build, name);
    return this.#applied(at(known, values.length), values, scope);
  }

  #applied(symbol: TreeSymbol, values: readonly Term[], scope: Scope): Tree {
    const operands = values.map((value) => this.tree(value, scope));
    return make(symbol, operands);
  }

  /** An `if` whose branches make no use of its condition. */
  #choice(term: Term, scope: Scope): Tree | undefined {
    const { head, values } = spine(term);
    if (libraryName(head) !== "ite" || values.length !== 3) return undefined;
    const branches = values
      .slice(1)
      .flatMap((each) =>
        each.kind === "lambda" && !mentions(each.operands[1], [each.operands[0]]) ? [each.operands[1]] : [],
      );
    if (branches.length < 2) return undefined;
    const [{ library }, sort] = [this, this.sortOf(typeOf(term))];
    const branch = (given: readonly Term[], side: number): Term =>
      assuming(library.is(at(given, 0), side === 1), () => at(given, side));
    const build = (given: readonly Term[]): Term =>
      apply(head, at(given, 0), branch(given, 1), branch(given, 2));
    const symbol = this.#templates.obtain(head, () =>
      this.declare("function", [this.sortOf(library.bool), sort, sort], sort, build, "ite"),
    );
    return this.#applied(symbol, [at(values, 0), ...branches], scope);
  }

  /** A term or a proposition as one symbol. A Skolem symbol is given the sort that its quantifier ranges over. */
  template(term: Term, scope: Scope, kind: "function" | "uninterpreted" | "skolem", range?: TreeSort): Tree {
    const parameters = scope.size === 0 ? [] : freeVariables(term).filter((each) => scope.has(each));
    const symbol = (range ? this.#skolems : this.#templates).obtain(close("bind", parameters, term), () => {
      const domain = parameters.map(({ type }) => this.sortOf(type));
      const sort = range ?? (term.sort === "term" ? this.sortOf(typeOf(term)) : this.formulas);
      return this.declare(kind, domain, sort, (values) => substitute(term, parameters, values));
    });
    return this.#applied(symbol, parameters, scope);
  }
}
