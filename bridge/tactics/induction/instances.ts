// Instances of laws at the trees in sight, and what follows from them.

import {
  type Bindings,
  instantiate,
  isConstructed,
  isVariable,
  type Literal,
  occurs,
  partsOf,
  sidesOf,
  type Tree,
} from "../../proof/firstorder/trees.ts";
import { matches } from "../../proof/firstorder/unification.ts";
import { at, lazy } from "../../term/build.ts";
import type { Term } from "../../term/term.ts";
import type { Branch } from "./branch.ts";
import {
  assume,
  type Clause,
  conclude,
  deny,
  type Law,
  literalAt,
  opposite,
  type Premise,
  type Proof,
  violation,
} from "./clauses.ts";
import { entailed, isNumerical } from "./numbers.ts";
import { largestFirst, type Triggered } from "./theory.ts";

/** An induction hypothesis. */
export interface Hypothesis extends Law {
  /** The variables of the case that its parameters were generalised from. */
  readonly defaults: Bindings;
}

interface Consequences {
  readonly facts: Premise[];
  /** Premises that are not known to hold or to fail. */
  readonly undecided: Literal[];
}

const MOST_MATCHES = 24;
const MOST_HOPEFUL = 3;
const MOST_OF_A_HYPOTHESIS = 8;

/** The ways to match some of the patterns at once. Those that match the earlier patterns come first. */
function multiMatches(branch: Branch, patterns: readonly Tree[], parts: readonly Tree[]): Bindings[] {
  let found: Bindings[] = [[]];
  for (const pattern of patterns) {
    const subjects = parts.filter(({ symbol }) => symbol === pattern.symbol);
    branch.theory.meter.spend((found.length * subjects.length) / 4);
    found = found.flatMap((known) => {
      const extended = subjects.flatMap((subject) => {
        const bindings = [...known];
        const isNew =
          matches(pattern, subject, bindings) && bindings.some((each, position) => each !== known[position]);
        return isNew ? [bindings] : [];
      });
      return [...extended, known];
    });
    found.length = Math.min(found.length, MOST_MATCHES);
  }
  return found;
}

function distinct(law: Clause, all: readonly Bindings[]): Bindings[] {
  const seen = new Map<string, Bindings>();
  for (const bindings of all) {
    const values = law.parameters.map(({ symbol }) => bindings[symbol.index]?.serial);
    if (!values.includes(undefined)) seen.set(values.join(), bindings);
  }
  return [...seen.values()];
}

/** A premise such as `parse s = some v` gives a value to `v` once `s` has one. */
function triggered(branch: Branch, law: Triggered, parts: readonly Tree[]): Bindings[] {
  const premises = law.literals.filter(({ relation }) => relation === "equals");
  const extended = (known: Bindings, [call, pattern]: readonly [Tree, Tree]): Bindings => {
    if (isVariable(call) || isConstructed(call) || !instantiate(pattern, known).hasParameter) return known;
    const [subject, bindings] = [instantiate(call, known), [...known]];
    return !subject.hasParameter && matches(pattern, branch.rewriter.normalForm(subject), bindings)
      ? bindings
      : known;
  };
  const pairs = premises.flatMap(({ left, right }) => [[left, right] as const, [right, left] as const]);
  return distinct(
    law,
    multiMatches(branch, law.triggers, parts).map((known) => pairs.reduce(extended, known)),
  );
}

export function fromTheorems(branch: Branch, laws: readonly Triggered[]): Premise[] {
  const consequences: Consequences = { facts: [], undecided: [] };
  const parts = laws.length === 0 ? [] : [...branch.parts];
  for (const law of laws)
    for (const bindings of triggered(branch, law, parts)) infer(branch, law, bindings, consequences);
  return consequences.facts;
}

/** The branch, with the instances of conditional laws whose premises hold in it. */
export function propagated(given: Branch): Branch {
  let branch = given;
  for (let round = 0; round < 2 && branch.refutation === undefined; round++) {
    const { parts } = branch;
    const facts = fromTheorems(branch, branch.theory.conditionals).filter((each) => isRelevant(each, parts));
    if (facts.length === 0) break;
    branch = branch.with(facts);
  }
  return branch;
}

/** The values at which an induction hypothesis is likely to be wanted. */
export function instancesToTry(branch: Branch, law: Omit<Hypothesis, "proof">): Bindings[] {
  const normal = (tree: Tree): Tree => branch.rewriter.normalForm(tree);
  const parts = largestFirst(branch.parts);
  const sides = sidesOf(law.literals);
  const calls = [...partsOf([...sides.map(normal), ...sides])].filter(
    (part) => part.hasParameter && !isVariable(part) && !isConstructed(part),
  );
  // A call that mentions the variable of the induction is the best evidence for an instance.
  const patterns = largestFirst(calls).sort((one, other) => Number(!one.owner) - Number(!other.owner));
  const defaults = law.defaults.map((each) => each && normal(each));
  // A variable that has been taken apart is most often wanted at its field.
  const fields = defaults.map((each) =>
    each && isConstructed(each)
      ? (each.operands.find(({ symbol }) => symbol.sort === each.symbol.sort) ?? each)
      : each,
  );
  const completed = multiMatches(branch, patterns, parts).flatMap((bindings) =>
    [fields, defaults].map((others) => others.map((each, position) => bindings[position] ?? each)),
  );
  const chosen = [...distinct(law, completed).slice(0, MOST_OF_A_HYPOTHESIS), fields, defaults];
  return distinct(law, chosen);
}

export function fromHypotheses(branch: Branch, hypotheses: readonly Hypothesis[]): Consequences {
  const consequences: Consequences = { facts: [], undecided: [] };
  for (const law of hypotheses)
    for (const bindings of instancesToTry(branch, law)) infer(branch, law, bindings, consequences);
  return consequences;
}

/** An open premise of a law that would refute the branch, if the other laws show that the premise holds. */
export function wantedBy(branch: Branch, hypotheses: readonly Hypothesis[]): Premise | undefined {
  const { theory } = branch;
  const parts = [...branch.parts];
  const instances = [
    ...hypotheses.map((law) => [law, instancesToTry(branch, law)] as const),
    ...theory.conditionals.map((law) => [law, triggered(branch, law, parts)] as const),
  ].flatMap(([{ literals }, all]) =>
    all.map((bindings) => literals.map((each) => literalAt(each, bindings))),
  );
  const isHopeful = (literals: readonly Literal[]): boolean =>
    literals.length > 2 &&
    branch.truthOf(at(literals, literals.length - 1)) === true &&
    literals.every((each) => branch.truthOf(each) !== false);
  for (const literals of instances.filter(isHopeful).slice(0, MOST_HOPEFUL))
    for (const literal of literals.filter((each) => branch.truthOf(each) === undefined)) {
      const denial = assume(opposite(literal));
      const { refutation } = propagated(branch.with([denial]));
      if (refutation) return { ...literal, isGoal: false, proof: lazy(() => deny(denial, refutation())) };
    }
  return undefined;
}

/** Where all the literals of an instance hold but one, that one fails. */
function infer(branch: Branch, law: Law, bindings: Bindings, { facts, undecided }: Consequences): void {
  const literals: Literal[] = [];
  const open: number[] = [];
  for (const [position, general] of law.literals.entries()) {
    const literal = literalAt(general, bindings);
    const truth = branch.truthOf(literal);
    if (truth === false) return;
    if (truth === undefined) open.push(position);
    literals.push(literal);
  }
  const last = literals.length - 1;
  const derived = new Map<number, Proof>();
  if (open.filter((each) => !isNumerical(branch, at(literals, each))).length <= 1)
    for (const each of [...open]) {
      const fact = open.length > 1 && each < last ? entailed(branch, at(literals, each)) : undefined;
      if (fact === undefined) continue;
      derived.set(each, fact.proof);
      open.splice(open.indexOf(each), 1);
    }
  if (open.length === 2) undecided.push(at(literals, at(open, 0)));
  if (open.length > 1) return;
  const position = open[0] ?? last;
  const denied = assume(at(literals, position));
  const proofs = literals.map((literal, each) =>
    each === position ? denied.proof : (derived.get(each) ?? branch.establish(literal)),
  );
  if (!proofs.every((each) => each !== undefined)) return;
  const proof = (): Term => {
    if (position < last) return deny(denied, violation(branch.theory.reader.library, law, bindings, proofs));
    const premises = proofs.slice(0, -1).map((each) => each());
    return conclude(law, bindings, premises);
  };
  facts.push(branch.simplified({ ...opposite(denied), isGoal: false, proof: lazy(proof) }));
}

/** If the facts bear out every literal of a clause at some values: how a proof of that clause refutes them. */
export function refutationBy(
  branch: Branch,
  literals: readonly Literal[],
  values: Bindings,
): ((law: Law) => Proof) | undefined {
  const instance = literals.map((literal) => literalAt(literal, values));
  const proofs: Proof[] = [];
  for (const literal of instance) {
    const proof = branch.establish(literal);
    if (proof === undefined) return undefined;
    proofs.push(proof);
  }
  return (law) => () => violation(branch.theory.reader.library, law, values, proofs);
}

/** Whether a fact rewrites or contradicts something in sight. */
export function isRelevant({ relation, left, right }: Premise, parts: ReadonlySet<Tree>): boolean {
  if (isConstructed(left) && isConstructed(right)) return true;
  if (relation !== "equals") return parts.has(left) && (relation === "is" || parts.has(right));
  const shrinks = (from: Tree, to: Tree): boolean =>
    parts.has(from) && (parts.has(to) || (!isVariable(from) && !isConstructed(from) && !occurs(from, to)));
  return left === right || shrinks(left, right) || shrinks(right, left);
}
