// First-order clauses as an SMT-LIB script, in which every name is a letter and a number.

import type { Clausifier, Input } from "../../../proof/firstorder/clausify.ts";
import {
  EQUALS,
  mapBranch,
  partsOf,
  type Signature,
  type Signed,
  type Sort,
  type Tree,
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
  readonly solved: ReadonlyMap<number, Tree>;
}

/** Z3 would replace these variables itself, and report no instance of them. */
function withoutEquations(input: Input): Exported {
  const solved = new Map<number, Tree>();
  const solution = ({ holds, atom }: Signed): readonly [number, Tree] | undefined => {
    for (const side of holds || atom.symbol !== EQUALS ? [] : [0, 1]) {
      const [left, right] = [at(atom.operands, side), at(atom.operands, 1 - side)];
      if (typeof left === "number" && ![...partsOf([right])].includes(left)) return [left, right];
    }
    return undefined;
  };
  for (let { literals } = input; ; ) {
    const [variable, value] = literals.map(solution).find((each) => each !== undefined) ?? [];
    if (variable === undefined || value === undefined) return { input, literals, solved };
    solved.set(variable, value);
    literals = literals.map(({ holds, atom }) => ({
      holds,
      atom: mapBranch(atom, (each) => (each === variable ? value : each)),
    }));
  }
}

function sortText({ type, serial }: Sort): string {
  return isNat(type) || isInt(type) ? "Int" : isBool(type) ? "Bool" : `s${serial}`;
}

function callText(name: string, operands: readonly string[]): string {
  return operands.length === 0 ? name : `(${name} ${operands.join(" ")})`;
}

function declaration({ serial, domain, sort, meaning }: Signature): string {
  const result = sort === undefined ? "Bool" : sortText(sort);
  const names = domain.map((_, position) => "abc"[position] ?? `a${position}`);
  const parameters = domain.map((each, position) => `(${names[position]} ${sortText(each)})`).join(" ");
  const isSaturated = sort !== undefined && !result.startsWith("s");
  const body =
    typeof meaning === "bigint"
      ? meaning < 0n
        ? `(- ${-meaning})`
        : `${meaning}`
      : isSaturated || meaning === "ite"
        ? MEANINGS.get(meaning ?? "")
        : undefined;
  if (body !== undefined) return `(define-fun f${serial} (${parameters}) ${result} ${body})`;
  const plain = `(declare-fun f${serial} (${domain.map(sortText).join(" ")}) ${result})`;
  if (sort === undefined || !isNat(sort.type)) return plain;
  const call = callText(`f${serial}`, names);
  const bound =
    names.length === 0 ? `(>= ${call} 0)` : `(forall (${parameters}) (! (>= ${call} 0) :pattern (${call})))`;
  return `${plain} (assert ${bound})`;
}

/** The quantifier of the clause at position n has the id `qn`. */
export function scriptOf({ clauses, vocabulary }: Clausifier): { script: string; exported: Exported[] } {
  const shared = new Map<Tree, string>();
  const definitions: string[] = [];
  const text = (tree: Tree): string => {
    if (typeof tree === "number") return `x${tree}`;
    const { symbol, operands } = tree;
    let own = shared.get(tree);
    if (own !== undefined) return own;
    own = callText(symbol === EQUALS ? "=" : `f${(symbol.test ?? symbol).serial}`, operands.map(text));
    // A ground term may be a DAG.
    if (symbol.sort !== undefined && own.length > 200 && !own.includes("x")) {
      definitions.push(`(define-fun t${definitions.length} () ${sortText(symbol.sort)} ${own})`);
      own = `t${definitions.length - 1}`;
    }
    shared.set(tree, own);
    return own;
  };
  const exported = clauses.map(withoutEquations);
  const assertions = exported.map(({ literals }, position) => {
    const variables = variablesOf(literals).map((each) => ({
      name: text(each),
      sort: at(vocabulary.variables, each),
    }));
    const guards = variables.filter(({ sort }) => isNat(sort.type)).map(({ name }) => `(< ${name} 0)`);
    const parts = literals.map(({ holds, atom }) => (holds ? text(atom) : `(not ${text(atom)})`));
    const body = `(or false ${[...guards, ...parts].join(" ")})`;
    const binders = variables.map(({ name, sort }) => `(${name} ${sortText(sort)})`).join(" ");
    return `(assert ${variables.length === 0 ? body : `(forall (${binders}) (! ${body} :qid q${position}))`})`;
  });
  const sorts = vocabulary.sorts.map(sortText).filter((name) => name.startsWith("s"));
  const symbols = vocabulary.symbols.filter((symbol) => symbol !== EQUALS && symbol.test === undefined);
  const lines = [
    ...sorts.map((name) => `(declare-sort ${name} 0)`),
    ...symbols.map(declaration),
    ...definitions,
    ...assertions,
  ];
  return { script: lines.join("\n"), exported };
}
