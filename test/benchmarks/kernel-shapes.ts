// Families of declarations, each of which stresses one dimension of the encoder and the kernel.

import { apply, applyAll, at, close, hypothesis, implies, successor } from "../../bridge/term/build.ts";
import {
  type Global,
  globalUse,
  NAT,
  node,
  type Term,
  TRIVIAL,
  TRUTH,
  type Variable,
  variable,
  ZERO,
} from "../../bridge/term/term.ts";

export interface Shape {
  readonly name: string;
  /** The larger of the two sizes measured. */
  readonly size: number;
  readonly build: (size: number) => Global[];
}

function declare(kind: Global["kind"], name: string, statement: Term, body: Term): Global {
  return { module: "", name, kind, parameters: [], statement, body, constructors: [] };
}

function numbers(count: number, mode: "ghost" | "value" = "ghost"): Variable[] {
  return Array.from({ length: count }, () => variable("x", mode, NAT));
}

function equal(left: Term, right: Term): Term {
  return node("equal", NAT, left, right);
}

/** `let bound = value in body`, which for a proof is `have`. */
function letIn(bound: Variable, value: Term, body: Term): Term {
  return apply(node("lambda", bound, body), value);
}

const BINARY = close("pi", numbers(2, "value"), NAT);
const JOIN = declare("definition", "join", BINARY, close("lambda", numbers(2, "value"), ZERO));
const JOIN_USE = globalUse(JOIN);

function join(left: Term, right: Term): Term {
  return apply(JOIN_USE, left, right);
}

function joinAll(terms: readonly Term[]): Term {
  return terms.reduce(join, ZERO);
}

/** Nested `have`s. Each proves a new equation, from the hypotheses at the positions that `uses` picks. */
function haves(size: number, uses: (position: number) => number[]): Global[] {
  const x = variable("x", "ghost", NAT);
  const steps: [Variable, Term][] = [[hypothesis(equal(x, x)), node("rfl", x)]];
  let term: Term = x;
  for (let position = 1; position < size; position++) {
    term = successor(term);
    const used = uses(position).map((earlier) => at(steps, earlier)[0]);
    const proof = used.reduce((rest, each) => letIn(hypothesis(each.type), each, rest), node("rfl", term));
    steps.push([hypothesis(equal(term, term)), proof]);
  }
  const last = at(steps, size - 1)[0];
  const proof = steps.reduceRight<Term>((rest, [bound, value]) => letIn(bound, value, rest), last);
  return [declare("theorem", "haves", node("pi", x, last.type), node("lambda", x, proof))];
}

/** A theorem over `size` variables, all of which its conclusion mentions. */
function general(size: number, introduce: (variables: Variable[], proof: Term) => Term): Global {
  const variables = numbers(size);
  const all = joinAll(variables);
  const statement = close("pi", variables, equal(all, all));
  return declare("theorem", "general", statement, introduce(variables, node("rfl", all)));
}

function atOnce(variables: Variable[], proof: Term): Term {
  return close("lambda", variables, proof);
}

function betweenHaves(variables: Variable[], proof: Term): Term {
  return variables.reduceRight(
    (rest, bound) => node("lambda", bound, letIn(hypothesis(TRUTH), TRIVIAL, rest)),
    proof,
  );
}

function specialised(size: number, specialise: (lemma: Term, values: Term[]) => Term): Global[] {
  const lemma = general(size, atOnce);
  const values = [ZERO];
  while (values.length < size) values.push(successor(at(values, values.length - 1)));
  const all = joinAll(values);
  return [JOIN, lemma, declare("theorem", "special", equal(all, all), specialise(globalUse(lemma), values))];
}

/** ∀x, t = t, for the last of `size` terms that `next` makes from the earlier ones. */
function grown(size: number, next: (terms: readonly Term[]) => Term): Global[] {
  const x = variable("x", "ghost", NAT);
  const terms: Term[] = [x];
  while (terms.length < size) terms.push(next(terms));
  const last = at(terms, size - 1);
  const proof = node("lambda", x, node("rfl", last));
  return [JOIN, declare("theorem", "grown", node("pi", x, equal(last, last)), proof)];
}

/** Nested `let`s in a program, each defined from the one before. */
function lets(size: number, result: (variables: Variable[]) => Term): Global[] {
  const variables = numbers(size, "value");
  const body = variables.reduceRight(
    (rest, bound, position) => letIn(bound, successor(variables[position - 1] ?? ZERO), rest),
    result(variables),
  );
  return [JOIN, declare("definition", "lets", NAT, body)];
}

/** ∀a b c d e f, a = b ⇒ c = d ⇒ e = f ⇒ join a (join c e) = join b (join d f) */
function congruence(): Global {
  const variables = numbers(6);
  const triple = (part: (index: number) => Term): Term => join(part(0), join(part(1), part(2)));
  const side = (index: number, right: boolean): Term => at(variables, 2 * index + (right ? 1 : 0));
  const premises = [0, 1, 2].map((index) => hypothesis(equal(side(index, false), side(index, true))));
  const left = triple((index) => side(index, false));
  const proof = premises.reduce(
    (rest, premise, position) => {
      const hole = variable("", "value", NAT);
      const right = triple((index) => (index === position ? hole : side(index, index < position)));
      return node("subst", node("bind", hole, equal(left, right)), premise, rest);
    },
    node("rfl", left),
  );
  const binders = [...variables, ...premises];
  const right = triple((index) => side(index, true));
  const statement = close("pi", binders, equal(left, right));
  return declare("theorem", "congruence", statement, close("lambda", binders, proof));
}

/** What a solver's proof is made of: instances of a lemma at six numbers and three earlier steps. */
function instances(name: string, lemma: Global, size: number): Global {
  const [x, y] = [variable("x", "ghost", NAT), variable("y", "ghost", NAT)];
  const premise = hypothesis(equal(x, y));
  const use = globalUse(lemma);
  const steps: { left: Term; right: Term; proof: Term }[] = [{ left: x, right: y, proof: premise }];
  for (let last = 0; last < size; last++) {
    const [a, b, c] = [at(steps, last), at(steps, last >> 1), at(steps, Math.max(0, last - 7))];
    steps.push({
      left: join(a.left, join(b.left, c.left)),
      right: join(a.right, join(b.right, c.right)),
      proof: apply(use, a.left, a.right, b.left, b.right, c.left, c.right, a.proof, b.proof, c.proof),
    });
  }
  const { left, right, proof } = at(steps, size);
  const body = close("lambda", [x, y, premise], letIn(hypothesis(equal(left, right)), proof, TRIVIAL));
  return declare("theorem", name, close("pi", [x, y], implies(premise.type, TRUTH)), body);
}

function solverProofs(count: number, size: number): Global[] {
  const lemma = congruence();
  const proofs = Array.from({ length: count }, (_, index) => instances(`step_${index}`, lemma, size));
  return [JOIN, lemma, ...proofs];
}

export const SHAPES: readonly Shape[] = [
  { name: "haves, each using the last", size: 100_000, build: (size) => haves(size, (each) => [each - 1]) },
  { name: "haves, using far ones", size: 100_000, build: (size) => haves(size, (each) => [0, each >> 1]) },
  { name: "binders, introduced", size: 10_000, build: (size) => [JOIN, general(size, atOnce)] },
  { name: "binders, specialised at once", size: 10_000, build: (size) => specialised(size, applyAll) },
  {
    name: "binders, specialised one by one",
    size: 10_000,
    build: (size) => specialised(size, (lemma, values) => values.reduce((p, a) => apply(p, a), lemma)),
  },
  {
    name: "a deep term",
    size: 100_000,
    build: (size) => grown(size, (terms) => successor(at(terms, terms.length - 1))),
  },
  {
    name: "a shared term",
    size: 1_000_000,
    build: (size) => grown(size, (terms) => join(at(terms, terms.length - 1), at(terms, terms.length >> 1))),
  },
  {
    name: "lets, each using the last",
    size: 100_000,
    build: (size) => lets(size, (all) => at(all, size - 1)),
  },
  { name: "lemma instances", size: 100_000, build: (size) => solverProofs(1, size) },
  { name: "records of ten instances", size: 10_000, build: (size) => solverProofs(size, 10) },
  { name: "quadratic: lets, all used at the end", size: 500, build: (size) => lets(size, joinAll) },
  {
    name: "quadratic: binders between haves",
    size: 500,
    build: (size) => [JOIN, general(size, betweenHaves)],
  },
];
