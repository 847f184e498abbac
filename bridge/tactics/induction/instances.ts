// Instances of laws at the expressions in sight, and what follows from them.

import { at, lazy } from "../../term/build.ts";
import type { Term } from "../../term/term.ts";
import type { Situation } from "./branch.ts";
import {
  assume,
  conclude,
  deny,
  type Fact,
  type Law,
  type Literal,
  literalAt,
  opposite,
  type Proof,
  sidesOf,
} from "./clauses.ts";
import { required, violation } from "./constructors.ts";
import {
  type Bindings,
  type Expression,
  isConstructed,
  isVariable,
  matches,
  occurs,
  partsOf,
} from "./expressions.ts";
import { isArithmetic } from "./theory.ts";

/** An induction hypothesis. */
export interface Hypothesis extends Law {
  /** The variables of the case that its parameters were generalised from. */
  readonly defaults: Bindings;
}

export interface Consequences {
  readonly facts: Fact[];
  /** Premises that are not known to hold or to fail. */
  readonly doubts: Literal[];
}

const MOST_MATCHES = 24;
const MOST_OF_A_HYPOTHESIS = 8;

/** The ways to match some of the patterns at once. Those that match the earlier patterns come first. */
function joined(
  situation: Situation,
  patterns: readonly Expression[],
  parts: readonly Expression[],
): Bindings[] {
  let found: Bindings[] = [[]];
  for (const pattern of patterns) {
    const subjects = parts.filter(({ operator }) => operator === pattern.operator);
    situation.theory.meter.spend((found.length * subjects.length) / 4);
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

function distinct(law: Law, all: readonly Bindings[]): Bindings[] {
  const seen = new Map<string, Bindings>();
  for (const bindings of all) {
    const values = law.parameters.map(({ operator }) => bindings[operator.index]?.id);
    if (!values.includes(undefined)) seen.set(values.join(), bindings);
  }
  return [...seen.values()];
}

function largestFirst(expressions: Iterable<Expression>): Expression[] {
  return [...expressions].sort((one, other) => other.size - one.size);
}

/** The outermost calls in a law. */
function triggersOf(law: Law): Expression[] {
  const calls = (part: Expression): Expression[] =>
    isConstructed(part) || isArithmetic(part) ? part.operands.flatMap(calls) : isVariable(part) ? [] : [part];
  const sides = sidesOf(law.literals);
  const whole = sides.filter(({ operator }) => operator.kind === "primitive");
  return largestFirst(new Set([...sides.flatMap(calls), ...whole]));
}

const triggers = new WeakMap<Law, readonly Expression[]>();

export function fromTheorems(situation: Situation, laws: readonly Law[]): Fact[] {
  const consequences: Consequences = { facts: [], doubts: [] };
  const parts = laws.length === 0 ? [] : [...situation.parts];
  for (const law of laws) {
    const patterns = triggers.get(law) ?? triggersOf(law);
    triggers.set(law, patterns);
    for (const bindings of distinct(law, joined(situation, patterns, parts)))
      infer(situation, law, bindings, consequences);
  }
  return consequences.facts;
}

export function fromHypotheses(situation: Situation, hypotheses: readonly Hypothesis[]): Consequences {
  const consequences: Consequences = { facts: [], doubts: [] };
  const normal = (expression: Expression): Expression => situation.rewriter.normalise(expression).to;
  const parts = largestFirst(situation.parts);
  for (const law of hypotheses) {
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
        ? (each.operands.find(({ operator }) => operator.sort === each.operator.sort) ?? each)
        : each,
    );
    const completed = joined(situation, patterns, parts).flatMap((bindings) =>
      [fields, defaults].map((others) => others.map((each, position) => bindings[position] ?? each)),
    );
    const chosen = [...distinct(law, completed).slice(0, MOST_OF_A_HYPOTHESIS), fields, defaults];
    for (const bindings of distinct(law, chosen)) infer(situation, law, bindings, consequences);
  }
  return consequences;
}

/** Where all the literals of an instance hold but one, that one fails. */
function infer(situation: Situation, law: Law, bindings: Bindings, { facts, doubts }: Consequences): void {
  const literals: Literal[] = [];
  const open: number[] = [];
  for (const [position, general] of law.literals.entries()) {
    const literal = literalAt(general, bindings);
    const truth = situation.glance(literal);
    if (truth === false) return;
    if (truth === undefined) open.push(position);
    literals.push(literal);
  }
  const last = literals.length - 1;
  if (open.length === 2) doubts.push(at(literals, at(open, 0)));
  if (open.length > 1) return;
  const position = open[0] ?? last;
  const proofs = literals.map((literal, each) =>
    each === position ? undefined : situation.establish(literal),
  );
  if (proofs.some((proof, each) => proof === undefined && each !== position)) return;
  const denied = assume(at(literals, position));
  const proof = (): Term => {
    if (position === last)
      return conclude(
        law,
        bindings,
        proofs.slice(0, -1).map((each) => required(each)()),
      );
    const all = proofs.map((each) => (each ?? denied.proof)());
    return deny(
      denied,
      violation(situation.theory.signature.library, law, bindings, at(literals, last), all),
    );
  };
  facts.push(situation.simplified({ ...opposite(denied), isGoal: false, proof: lazy(proof) }));
}

/** If the facts bear out every literal of a clause at some values: how a proof of that clause refutes them. */
export function refutationBy(
  situation: Situation,
  literals: readonly Literal[],
  values: Bindings,
): ((law: Law) => Proof) | undefined {
  const instance = literals.map((literal) => literalAt(literal, values));
  const proofs: Proof[] = [];
  for (const literal of instance) {
    const proof = situation.establish(literal);
    if (proof === undefined) return undefined;
    proofs.push(proof);
  }
  const { library } = situation.theory.signature;
  return (law) => () =>
    violation(
      library,
      law,
      values,
      at(instance, instance.length - 1),
      proofs.map((proof) => proof()),
    );
}

/** Whether a fact rewrites or contradicts something in sight. */
export function isRelevant({ relation, left, right }: Fact, parts: ReadonlySet<Expression>): boolean {
  if (isConstructed(left) && isConstructed(right)) return true;
  if (relation !== "equals") return parts.has(left) && (relation === "is" || parts.has(right));
  const shrinks = (from: Expression, to: Expression): boolean =>
    parts.has(from) && (parts.has(to) || (!isVariable(from) && !isConstructed(from) && !occurs(from, to)));
  return left === right || shrinks(left, right) || shrinks(right, left);
}
