// First-order clauses as an SMT-LIB script, in which every name is a letter and a number.

import type { Clausifier, Input } from "../../../proof/firstorder/clausify.ts";
import {
  isEquation,
  isVariable,
  mapAtoms,
  partsOf,
  replaceAll,
  type Signed,
  type Tree,
  type TreeSort,
  type TreeSymbol,
  variablesOf,
} from "../../../proof/firstorder/trees.ts";
import { at } from "../../../term/build.ts";
import { isBool, isInt, isNat } from "../../../term/library.ts";

// biome-ignore format: a table
const SHARED: readonly (readonly [name: string, body: string])[] = [
  ["add", "(+ a b)"], ["mul", "(* a b)"], ["le", "(<= a b)"], ["lt", "(< a b)"],
  ["div", "(ite (= b 0) 0 (div a b))"], ["mod", "(ite (= b 0) a (mod a b))"],
  ["min", "(ite (<= a b) a b)"], ["max", "(ite (<= a b) b a)"],
];

/** The library's functions, with `a`, `b` and `c` for their arguments. */
// biome-ignore format: a table
const MEANINGS: ReadonlyMap<string, string> = new Map([
  ...SHARED, ...SHARED.map(([name, body]) => [`Int.${name}`, body] as const),
  ["sub", "(ite (<= a b) 0 (- a b))"], ["Int.sub", "(- a b)"], ["Int.neg", "(- a)"], ["succ", "(+ a 1)"],
  ["abs", "(ite (<= 0 a) a (- a))"], ["toInt", "a"], ["toNat", "(ite (<= 0 a) a 0)"],
  ["Nat.equal", "(= a b)"], ["Int.equal", "(= a b)"], ["Bool.equal", "(= a b)"],
  ["true", "true"], ["false", "false"], ["not", "(not a)"], ["and", "(and a b)"], ["or", "(or a b)"], ["ite", "(ite a b c)"],
]);

/** A clause as Z3 gets it, with the variables that it equates to terms already replaced. */
export interface Exported {
  readonly input: Input;
  readonly literals: readonly Signed[];
  readonly solved: ReadonlyMap<Tree, Tree>;
}

/** Z3 would replace these variables itself, and report no instance of them. */
function withoutEquations(input: Input): Exported {
  const solved = new Map<Tree, Tree>();
  const solution = ({ holds, atom }: Signed): readonly [Tree, Tree] | undefined => {
    for (const side of holds || !isEquation(atom) ? [] : [0, 1]) {
      const [left, right] = [at(atom.operands, side), at(atom.operands, 1 - side)];
      if (isVariable(left) && !partsOf([right]).has(left)) return [left, right];
    }
    return undefined;
  };
  for (let { literals } = input; ; ) {
    const [variable, value] = literals.map(solution).find((each) => each !== undefined) ?? [];
    if (variable === undefined || value === undefined) return { input, literals, solved };
    solved.set(variable, value);
    literals = mapAtoms(literals, (atom) => replaceAll(atom, variable, value));
  }
}

function sortText({ type, index, kind }: TreeSort): string {
  return isNat(type) || isInt(type) ? "Int" : isBool(type) || kind === "formula" ? "Bool" : `s${index}`;
}

function callText(name: string, operands: readonly string[]): string {
  return operands.length === 0 ? name : `(${name} ${operands.join(" ")})`;
}

function declaration({ index, kind, name, domain, sort }: TreeSymbol): string {
  const result = sortText(sort);
  const names = domain.map((_, position) => "abc"[position] ?? `a${position}`);
  const parameters = domain.map((each, position) => `(${names[position]} ${sortText(each)})`).join(" ");
  const isSaturated = !result.startsWith("s");
  const meaning = isSaturated || name === "ite" ? MEANINGS.get(name) : undefined;
  const body = kind === "numeral" ? name.replace(/^-(.*)/, "(- $1)") : meaning;
  if (body !== undefined) return `(define-fun f${index} (${parameters}) ${result} ${body})`;
  const plain = `(declare-fun f${index} (${domain.map(sortText).join(" ")}) ${result})`;
  if (!isNat(sort.type)) return plain;
  const call = callText(`f${index}`, names);
  const bound =
    names.length === 0 ? `(>= ${call} 0)` : `(forall (${parameters}) (! (>= ${call} 0) :pattern (${call})))`;
  return `${plain} (assert ${bound})`;
}

/** The quantifier of the clause at position n has the id `qn`. */
export function scriptOf({ clauses, vocabulary }: Clausifier): { script: string; exported: Exported[] } {
  const shared = new Map<Tree, string>();
  const definitions: string[] = [];
  const text = (tree: Tree): string => {
    if (isVariable(tree)) return `x${tree.symbol.index}`;
    const { symbol, operands } = tree;
    let own = shared.get(tree);
    if (own !== undefined) return own;
    own = callText(
      isEquation(tree) ? "=" : `f${(vocabulary.tests.get(symbol) ?? symbol).index}`,
      operands.map(text),
    );
    // A ground term may be a DAG.
    if (symbol.sort.kind !== "formula" && own.length > 200 && !own.includes("x")) {
      definitions.push(`(define-fun t${definitions.length} () ${sortText(symbol.sort)} ${own})`);
      own = `t${definitions.length - 1}`;
    }
    shared.set(tree, own);
    return own;
  };
  const exported = clauses.map(withoutEquations);
  const assertions = exported.map(({ literals }, position) => {
    const variables = variablesOf(literals).map((each) => ({ name: text(each), sort: each.symbol.sort }));
    const guards = variables.filter(({ sort }) => isNat(sort.type)).map(({ name }) => `(< ${name} 0)`);
    const parts = literals.map(({ holds, atom }) => (holds ? text(atom) : `(not ${text(atom)})`));
    const body = `(or false ${[...guards, ...parts].join(" ")})`;
    const binders = variables.map(({ name, sort }) => `(${name} ${sortText(sort)})`).join(" ");
    return `(assert ${variables.length === 0 ? body : `(forall (${binders}) (! ${body} :qid q${position}))`})`;
  });
  const sorts = vocabulary.sorts.map(sortText).filter((name) => name.startsWith("s"));
  const symbols = vocabulary.symbols.filter(
    (symbol) => symbol.kind !== "equality" && !vocabulary.tests.has(symbol),
  );
  const lines = [
    ...sorts.map((name) => `(declare-sort ${name} 0)`),
    ...symbols.map(declaration),
    ...definitions,
    ...assertions,
  ];
  return { script: lines.join("\n"), exported };
}
