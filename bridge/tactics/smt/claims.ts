// The ways in which a proposition, or its negation, follows from simpler ones and from literals.

import { type Comparison, type Constraint, Farkas } from "../../proof/arithmetic/farkas.ts";
import { asEquation, proofOf, symmetric } from "../../proof/rules/equation.ts";
import { conjunct, exFalso, unpack } from "../../proof/rules/logic.ts";
import { type Fact, instance } from "../../proof/rules/steps.ts";
import { apply, assuming, at, hypothesis, lazy, not, spine, telescope } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import { isBool, libraryName } from "../../term/library.ts";
import { TermMap } from "../../term/map.ts";
import { obtain } from "../../term/memo.ts";
import { type Atom, markOf } from "../../term/predicates.ts";
import { booleanValue } from "../../term/recognise.ts";
import { expose, instantiate, mentions, substitute } from "../../term/substitute.ts";
import { type Binding, type Compound, FALSITY, node, type Term, TRIVIAL, UNIT } from "../../term/term.ts";
import type { Assumptions } from "./assumptions.ts";
import type { Graph, Vertex } from "./graph.ts";
import { isWithin } from "./guards.ts";
import { Formula, type Literals } from "./literals.ts";
import { Preconditions } from "./preconditions.ts";
import { type Literal, TRUE } from "./query.ts";

/** That a formula holds, or that it does not. Its evidence is a proof of the formula, or of its negation. */
export interface Claim {
  readonly formula: Formula;
  readonly holds: boolean;
}

export type Part = Claim | Literal;

/** A claim is true just when all the parts of one of its rules are. */
export interface Rule {
  readonly parts: readonly Part[];
  readonly prove: (...evidence: Term[]) => Term;
}

/** That a `∀` or an `∃` holds, or that it does not, as some clause has it. */
export interface Quantified {
  readonly quantifier: Binding;
  readonly holds: boolean;
  readonly literal: Literal;
}

/** The same of an inductive predicate. */
export interface Predicated {
  readonly atom: Atom;
  readonly holds: boolean;
  readonly literal: Literal;
}

const identity = (evidence: Term): Term => evidence;

export class Claims {
  readonly preconditions: Preconditions;
  /** Boolean vertices that must be known to be `true` or `false`. */
  readonly compared: Vertex[] = [];
  readonly quantified: Quantified[] = [];
  readonly atoms: Predicated[] = [];
  readonly #graph: Graph;
  readonly #literals: Literals;
  readonly #assumptions: Assumptions;
  readonly #claims = new TermMap<(readonly [Claim, Claim])[]>();
  readonly #rules = new Map<Claim, readonly Rule[]>();
  /** Claims that are not yet in `quantified` or `atoms`. */
  readonly #unregistered = new Map<Claim, Binding | Atom>();
  #explained: readonly Formula[] = [];
  readonly #flags = new Map<Formula, Literal>();

  constructor(graph: Graph, literals: Literals, assumptions: Assumptions) {
    this.#graph = graph;
    this.#literals = literals;
    this.#assumptions = assumptions;
    this.preconditions = new Preconditions(graph, assumptions);
  }

  /** One object for each claim. Formulas that differ only in their proofs are one, unless they differ in their guards. */
  claim(given: Term, holds: boolean): Claim {
    const { guards } = this.#assumptions;
    const term = guards.isEmpty ? given : this.preconditions.canonical(expose(given));
    const versions = this.#claims.obtain(term, () => []);
    let both = versions.find(([{ formula }]) => isWithin(guards.of(formula.term), guards.of(term)));
    if (both === undefined) {
      const formula = new Formula(term);
      both = [
        { formula, holds: false },
        { formula, holds: true },
      ];
      versions.push(both);
    }
    return both[holds ? 1 : 0];
  }

  /** A literal that has the same evidence as a claim. */
  nameOf({ formula, holds }: Claim): Literal {
    const flag = obtain(this.#flags, formula, () => this.#literals.flag(formula));
    return holds ? flag : -flag;
  }

  /** What is asserted in `body` only says what some quantifiers or predicates mean, and calls for nothing more about them. */
  explaining(subjects: Term | readonly Term[], body: () => void): void {
    this.#explained = [subjects].flat().map((each) => this.claim(each, true).formula);
    body();
    this.#explained = [];
  }

  rulesOf(claim: Claim): readonly Rule[] {
    const rules = obtain(this.#rules, claim, () => this.#expand(claim));
    const quantifier = this.#unregistered.get(claim);
    if (quantifier !== undefined && !this.#explained.includes(claim.formula)) {
      this.#unregistered.delete(claim);
      // A claim is a part of what is forbidden, so it is its opposite that a clause asserts.
      const asserted = { holds: !claim.holds, literal: -this.nameOf(claim) };
      if (quantifier.kind === "global") this.atoms.push({ atom: quantifier, ...asserted });
      else this.quantified.push({ quantifier, ...asserted });
    }
    return rules;
  }

  #expand(claim: Claim): readonly Rule[] {
    const { formula, holds } = claim;
    const shape = expose(formula.term);
    switch (shape.kind) {
      case "truth":
        return holds ? [{ parts: [], prove: () => TRIVIAL }] : [];
      case "falsity":
        return holds ? [] : [{ parts: [], prove: () => assuming(FALSITY, identity) }];
      case "sum":
        return this.#disjunction(claim, ...shape.operands);
      case "equal":
        return this.#equation(claim, shape);
      case "global":
        this.#graph.vertex(markOf(shape) ?? UNIT);
        this.#unregistered.set(claim, shape as Atom);
        return [{ parts: [this.nameOf(claim)], prove: identity }];
      default:
        if (shape.kind !== "pi" && shape.kind !== "sigma") throw new Error("a claim must be a proposition");
        if (shape.operands[0].mode === "proof") return this.#connective(claim, shape);
        this.#unregistered.set(claim, shape);
        return [{ parts: [this.nameOf(claim)], prove: identity }];
    }
  }

  #disjunction({ formula: { term }, holds }: Claim, left: Term, right: Term): Rule[] {
    const parts = [this.claim(left, holds), this.claim(right, holds)];
    if (holds)
      return parts.map((part, side) => ({
        parts: [part],
        prove: (proof) => node(side === 0 ? "inl" : "inr", term, proof),
      }));
    const prove: Rule["prove"] = (...refutations) =>
      assuming(term, (either) =>
        unpack(either, term, FALSITY, (fields, side) => apply(at(refutations, side), at(fields, 0))),
      );
    return [{ parts, prove }];
  }

  /** An implication or a conjunction. */
  #connective({ formula: { term }, holds }: Claim, shape: Binding): Rule[] {
    const [{ type: first }, body] = shape.operands;
    const left = (sign: boolean): Claim => this.claim(first, sign);
    if (shape.kind === "pi" && body.kind === "falsity") {
      return [
        {
          parts: [left(!holds)],
          prove: holds ? identity : (proof) => assuming(term, (denial) => apply(denial, proof)),
        },
      ];
    }
    const { second, using } = this.#consequent(shape);
    const withRight = (others: readonly Claim[], prove: Rule["prove"]): Rule[] =>
      second === undefined ? [] : [{ parts: [...others, this.claim(second, holds)], prove }];
    if (shape.kind === "pi") {
      if (!holds)
        return withRight([left(true)], (premise, denial) =>
          assuming(term, (whole) => apply(using(premise, denial), apply(whole, premise))),
        );
      const vacuously = (denial: Term): Term =>
        assuming(first, (premise) => exFalso(instantiate(shape, premise), apply(denial, premise)));
      return [
        { parts: [left(false)], prove: vacuously },
        ...withRight([], (conclusion) => assuming(first, (premise) => using(premise, conclusion))),
      ];
    }
    if (holds) return withRight([left(true)], (one, other) => node("pair", term, one, using(one, other)));
    const refuting =
      (position: number): Rule["prove"] =>
      (denial) =>
        assuming(term, (both) =>
          unpack(both, term, FALSITY, (fields) =>
            apply(position === 0 ? denial : using(at(fields, 0), denial), at(fields, position)),
          ),
        );
    return [{ parts: [left(false)], prove: refuting(0) }, ...withRight([], refuting(1))];
  }

  /**
   * The second half of a connective, unless the first is known to be false. If it mentions the proof of the first and
   * none is in scope, it gets a guard, which `using` replaces by a proof in the evidence.
   */
  #consequent(shape: Binding): { second: Term | undefined; using: (proof: Term, evidence: Term) => Term } {
    const [[bound, body], assumptions] = [shape.operands, this.#assumptions];
    const using = (_: Term, evidence: Term): Term => evidence;
    if (!mentions(body, [bound])) return { second: body, using };
    const proof = assumptions.proofOf(bound.type);
    if (proof !== undefined || assumptions.proofOf(not(bound.type)) !== undefined)
      return { second: proof && instantiate(shape, proof), using };
    const guard = assumptions.guards.obtain(this.claim(bound.type, true).formula.term);
    return {
      second: instantiate(shape, guard),
      using: (own, evidence) => substitute(evidence, [guard], [own]),
    };
  }

  #equation(claim: Claim, { operands: [type, left, right] }: Compound<"equal">): Rule[] {
    const graph = this.#graph;
    if (same(left, right)) return claim.holds ? [{ parts: [], prove: () => node("rfl", left) }] : [];
    if (graph.isNumeric(type)) return this.#numeric(claim, "=", type, left, right);
    if (isBool(type)) {
      const [first, second] = [booleanValue(left), booleanValue(right)];
      if (first === undefined && second !== undefined)
        return second ? this.#test(claim, left) : this.#denial(claim, left);
      if (first !== undefined && second === undefined) {
        return [reversal(claim, this.claim(node("equal", type, right, left), claim.holds))];
      }
      this.compared.push(graph.vertex(left), graph.vertex(right));
    }
    return this.#vertices(claim, left, right);
  }

  #vertices(claim: Claim, left: Term, right: Term): Rule[] {
    const literal = this.#literals.equal(this.#graph.vertex(left), this.#graph.vertex(right));
    const part = claim.holds ? literal : -literal;
    return [
      same(this.#literals.proposition(literal), claim.formula.term)
        ? { parts: [part], prove: identity }
        : reversal(claim, part),
    ];
  }

  /** `condition = false` */
  #denial({ formula, holds }: Claim, condition: Term): Rule[] {
    const { library } = this.#graph;
    const prove = (evidence: Term): Term =>
      holds
        ? library.call("Bool.false_of_not_true", condition, evidence)
        : assuming(formula.term, (denial) =>
            library.call("Bool.not_true_of_false", condition, denial, evidence),
          );
    return [{ parts: [this.claim(library.is(condition, true), !holds)], prove }];
  }

  /** `condition = true` */
  #test(claim: Claim, condition: Term): Rule[] {
    const { library } = this.#graph;
    const { head, values } = spine(condition);
    const name = libraryName(head);
    if (name === "le" || name === "Int.le") {
      const type = telescope("pi", library.global(name).statement).variables[0]?.type;
      if (type !== undefined && this.#graph.isNumeric(type))
        return this.#numeric(claim, "≤", type, at(values, 0), at(values, 1));
    }
    const meaning = head.kind === "global" ? library.companion(head.global, "iff") : undefined;
    if (meaning === undefined) return this.#vertices(claim, condition, library.boolean(true));
    return this.#equivalent(claim, instance(meaning, head.operands, values));
  }

  /** By a fact `φ ⇔ ψ`, for a claim about φ. */
  #equivalent({ formula, holds }: Claim, { proof, statement }: Fact): Rule[] {
    const half = lazy(() => conjunct(proof, statement, holds ? 1 : 0));
    const other =
      telescope("pi", telescope("sigma", expose(statement), 1).body, 1).variables[0]?.type ?? FALSITY;
    const prove = (evidence: Term): Term =>
      holds ? apply(half(), evidence) : assuming(formula.term, (own) => apply(evidence, apply(half(), own)));
    return [{ parts: [this.claim(other, holds)], prove }];
  }

  #numeric(claim: Claim, relation: Comparison["relation"], type: Term, left: Term, right: Term): Rule[] {
    const graph = this.#graph;
    if (!graph.isLifted(type))
      return this.comparing(claim, { relation, left: graph.normalise(left), right: graph.normalise(right) });
    const lifting = graph.library.global(relation === "≤" ? "toInt_le" : "toInt_equal");
    return this.#equivalent(claim, instance(lifting, [], [left, right]));
  }

  /** For a claim whose formula states this comparison. */
  comparing(claim: Claim, comparison: Comparison): Rule[] {
    const literals = this.#literals;
    const { formula, holds } = claim;
    const atom = literals.compare(comparison, formula);
    const literal = holds ? atom : -atom;
    if (literal === -TRUE) return [];
    const own = literals.meaningOf(atom);
    if (atom > 0 && same(own.formula.term, formula.term)) return [{ parts: [literal], prove: identity }];
    if (atom > 0 && isReversal(own.formula.term, formula.term)) return [reversal(claim, literal)];
    const conversion = lazy(() => {
      const given = hypothesis(literals.proposition(literal));
      const opposite = hypothesis(formula.signed(!holds));
      const constraints: Constraint[] = [{ ...comparison, holds: !holds, evidence: () => opposite }];
      if (own.comparison !== undefined)
        constraints.push({ ...own.comparison, holds: literal > 0, evidence: () => given });
      const contradiction = new Farkas(this.#graph.polynomials).refute(constraints);
      if (contradiction === undefined) throw new Error("a comparison does not follow from its normal form");
      return node("lambda", given, formula.byContradiction(holds, node("lambda", opposite, contradiction)));
    });
    return [{ parts: [literal], prove: (evidence) => apply(conversion(), evidence) }];
  }
}

function isReversal(first: Term, second: Term): boolean {
  const [one, other] = [asEquation(TRIVIAL, first), asEquation(TRIVIAL, second)];
  return (
    one !== undefined && other !== undefined && same(one.left, other.right) && same(one.right, other.left)
  );
}

/** For a claim about `a = b`, from the same about `b = a`. */
function reversal({ formula, holds }: Claim, part: Part): Rule {
  const { operands } = expose(formula.term);
  const [left, right] = [at(operands, 1), at(operands, 2)];
  const prove = (evidence: Term): Term =>
    holds
      ? proofOf(symmetric({ left: right, right: left, proof: evidence }))
      : assuming(formula.term, (proof) => apply(evidence, proofOf(symmetric({ left, right, proof }))));
  return { parts: [part], prove };
}
