// A branch of a proof by cases: the facts that hold there, each simplified by the others. An equation among them
// rewrites from left to right.

import {
  isConstructed,
  isGreater,
  isVariable,
  type Literal,
  occurs,
  partsOf,
  sidesOf,
  type Tree,
  termOf,
} from "../../proof/firstorder/trees.ts";
import { equals, proofOf, symmetric, transitive } from "../../proof/rules/equation.ts";
import { apply, assuming, at, lazy } from "../../term/build.ts";
import { node, type Term } from "../../term/term.ts";
import {
  assume,
  deny,
  distinctness,
  equationOf,
  injectivity,
  onlyDifference,
  opposite,
  type Premise,
  type Proof,
} from "./clauses.ts";
import { congruence, equationFrom, type Rewrite, Rewriter } from "./rewriting.ts";
import type { Theory } from "./theory.ts";

/** Equations that are turned towards a constructor may go round in a circle. */
const MOST_ROUNDS = 200;

export class Branch {
  readonly theory: Theory;
  /** A proof of ⊥, if the facts contradict each other. */
  refutation: Proof | undefined;
  #facts: readonly Premise[] = [];
  rewriter: Rewriter;

  constructor(theory: Theory) {
    this.theory = theory;
    this.rewriter = new Rewriter(theory);
  }

  /** Without those that only say what a variable stands for. */
  get facts(): Premise[] {
    return this.#facts.filter(({ relation, left }) => relation === "differs" || !isVariable(left));
  }

  get parts(): Set<Tree> {
    return partsOf(sidesOf(this.facts));
  }

  with(facts: readonly Premise[]): Branch {
    if (facts.length === 0 || this.refutation !== undefined) return this;
    const next = new Branch(this.theory);
    [next.#facts, next.rewriter] = [this.#facts, this.rewriter];
    const queue = [...facts];
    for (let round = 0; next.refutation === undefined; round++) {
      const fact = queue.shift();
      if (fact === undefined) break;
      if (round > MOST_ROUNDS) this.theory.meter.abandon();
      queue.unshift(...next.#absorb(next.simplified(fact)));
    }
    return next;
  }

  simplified(fact: Premise): Premise {
    return rewritten(fact, this.rewriter.normalise(fact.left), this.rewriter.normalise(fact.right));
  }

  /** Whether a literal is seen to hold, or not to, by normal forms alone. */
  truthOf({ relation, left, right }: Literal): boolean | undefined {
    const [one, other] = [this.rewriter.normalForm(left), this.rewriter.normalForm(right)];
    const separates = ({ left, right }: Literal): boolean =>
      (left === one && right === other) || (left === other && right === one);
    const isApart =
      (isConstructed(one) && isConstructed(other) && one.symbol !== other.symbol) ||
      this.#facts.some((each) => each.relation === "differs" && separates(each));
    return one === other || isApart ? isApart === (relation === "differs") : undefined;
  }

  /** A proof of a literal, if its opposite contradicts the facts. */
  establish(literal: Literal): Proof | undefined {
    const { relation, left, right } = literal;
    const [one, other] = [this.rewriter.normalise(left), this.rewriter.normalise(right)];
    if (relation !== "differs" && one.to === other.to)
      return () => proofOf(transitive(equationFrom(left, one), symmetric(equationFrom(right, other))));
    const denial = assume(opposite(literal));
    const { refutation } = this.with([denial]);
    return refutation && lazy(() => deny(denial, refutation()));
  }

  /** Takes in a fact whose sides are normal. The result is what has to be taken in next. */
  #absorb(fact: Premise): readonly Premise[] {
    if (fact.relation === "differs") return this.#absorbDifference(fact);
    const { left, right, isGoal } = fact;
    if (left === right) return [];
    if (isConstructed(left) && isConstructed(right)) {
      if (left.symbol !== right.symbol)
        return this.#refute(() => distinctness(this.theory.reader.library, fact));
      return left.operands.map((field, position) => {
        const proof = lazy(() => injectivity(fact, position));
        return { relation: "equals", left: field, right: at(right.operands, position), isGoal, proof };
      });
    }
    const oriented = isOriented(left, right) ? fact : reversed(fact);
    const isTruth = isConstructed(oriented.right) && left.symbol.sort.kind === "boolean";
    const older = this.#facts;
    this.#keep([...older, { ...oriented, relation: isTruth ? "is" : "equals" }]);
    const stale = older.filter((each) => {
      const own = each.relation === "differs" ? undefined : each.left;
      const isNormal = this.rewriter.reduce(each.left, own).to === each.left;
      return !isNormal || this.rewriter.normalForm(each.right) !== each.right;
    });
    if (stale.length > 0) this.#keep(this.#facts.filter((each) => !stale.includes(each)));
    return stale;
  }

  #absorbDifference(fact: Premise): readonly Premise[] {
    const { left, right, isGoal } = fact;
    if (left === right) return this.#refute(() => apply(fact.proof(), node("rfl", termOf(left))));
    if (isConstructed(left) && isConstructed(right)) {
      if (left.symbol !== right.symbol) return [];
      const inner = onlyDifference(fact);
      if (inner !== undefined) return [betweenFields(fact, inner)];
    } else if (left.symbol.sort.kind === "boolean" && (isConstructed(left) || isConstructed(right))) {
      const turned = isConstructed(right) ? fact : reversed(fact);
      const denied = assume({ relation: "is", left: turned.left, right: turned.right, isGoal });
      return [
        { ...opposite(denied), proof: lazy(() => deny(denied, apply(turned.proof(), denied.proof()))) },
      ];
    }
    if (this.truthOf(fact) === undefined) this.#facts = [...this.#facts, fact];
    return [];
  }

  #refute(proof: Proof): readonly Premise[] {
    this.refutation = lazy(proof);
    return [];
  }

  #keep(facts: readonly Premise[]): void {
    const equations = new Map<Tree, Rewrite>();
    for (const fact of facts)
      if (fact.relation !== "differs")
        equations.set(fact.left, { to: fact.right, build: () => equationOf(fact) });
    this.#facts = facts;
    this.rewriter = new Rewriter(this.theory, equations);
  }
}

/** A variable is replaced, and a call is given its constructor, so that definitions unfold. */
function isOriented(left: Tree, right: Tree): boolean {
  if (occurs(left, right) || occurs(right, left)) return left.size > right.size;
  if (isVariable(left) !== isVariable(right)) return isVariable(left);
  return isConstructed(left) === isConstructed(right) ? isGreater(left, right) : isConstructed(right);
}

function reversed(fact: Premise): Premise {
  const { relation, left, right, isGoal } = fact;
  const proof = (): Term =>
    relation === "differs"
      ? assuming(equals(termOf(right), termOf(left)), (link) =>
          apply(fact.proof(), proofOf(symmetric({ left: termOf(right), right: termOf(left), proof: link }))),
        )
      : proofOf(symmetric(equationOf(fact)));
  return { relation, left: right, right: left, isGoal, proof: lazy(proof) };
}

function rewritten(fact: Premise, one: Rewrite, other: Rewrite): Premise {
  if (one.to === fact.left && other.to === fact.right) return fact;
  const proof = (): Term => {
    const [first, second] = [equationFrom(fact.left, one), equationFrom(fact.right, other)];
    if (fact.relation !== "differs") return proofOf(transitive(symmetric(first), equationOf(fact), second));
    const [left, right] = [termOf(one.to), termOf(other.to)];
    return assuming(equals(left, right), (link) =>
      apply(fact.proof(), proofOf(transitive(first, { left, right, proof: link }, symmetric(second)))),
    );
  };
  return { relation: fact.relation, left: one.to, right: other.to, isGoal: fact.isGoal, proof: lazy(proof) };
}

/** Two trees that differ, and are the same but for one operand, differ there. */
export function betweenFields(fact: Premise, { left, right }: Literal): Premise {
  const agreement = assume({ relation: "equals", left, right, isGoal: fact.isGoal });
  const steps = fact.right.operands.map((to, each) => ({
    to,
    build: to === fact.left.operands[each] ? undefined : () => equationOf(agreement),
  }));
  const proof = (): Term => deny(agreement, apply(fact.proof(), proofOf(congruence(fact.left, steps))));
  return { ...opposite(agreement), proof: lazy(proof) };
}
