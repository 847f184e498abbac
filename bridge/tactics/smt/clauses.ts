// Turns facts into clauses, in linear size. The proof of a clause takes the evidence for the complement of
// each literal, and gives ⊥. It is built only if a refutation uses the clause.

import type { Fact } from "../../proof/rules/steps.ts";
import { applyAll, at, close, hypothesis, lazy } from "../../term/build.ts";
import { type Term, TRIVIAL, type Variable } from "../../term/term.ts";
import type { Claim, Claims, Part, Rule } from "./claims.ts";
import { clash, type Literals } from "./literals.ts";
import { type Clause, type Literal, TRUE } from "./query.ts";

/** A claim with several rules gives a clause for each, if at most this many literals are copied into them. */
const MOST_COPIED = 3;
/** So do two such claims, as in an equivalence, if they give no more clauses than this. */
const MOST_COMBINATIONS = 4;

/** Builds evidence from that for some parts. */
type Builder = (evidenceOf: (part: Part) => Term) => Term;

export class Clauses {
  readonly all: Clause[] = [];
  readonly proofs: (() => Term)[] = [];
  readonly claims: Claims;
  readonly literals: Literals;
  readonly #tick: () => void;
  readonly #asserted = new Set<Claim>();
  readonly #visited = new Set<Claim>();
  readonly #defined = new Set<Claim>();
  readonly #keys = new Set<string>();

  constructor(claims: Claims, literals: Literals, tick: () => void) {
    this.claims = claims;
    this.literals = literals;
    this.#tick = tick;
  }

  assert({ proof, statement }: Fact): void {
    const denial = this.claims.claim(statement, false);
    if (this.#asserted.has(denial)) return;
    this.#asserted.add(denial);
    this.forbid([denial], (evidence) => clash(false, evidence, proof));
  }

  /**
   * Says that some parts cannot all be true, given how their evidence makes ⊥. `choices` are further ones, which have
   * several rules and have been visited already; their evidence comes last.
   */
  forbid(parts: readonly Part[], refute: Rule["prove"], choices: readonly Claim[] = []): void {
    this.#tick();
    const leaves = new Set<Part>(choices);
    const builders = parts.map((part) => this.#flatten(part, leaves));
    if ([...leaves].some((leaf) => typeof leaf === "number" && (leaf === -TRUE || leaves.has(-leaf)))) return;
    const open = [...leaves].filter((leaf) => typeof leaf !== "number");
    const combinations = open.reduce((count, choice) => count * this.claims.rulesOf(choice).length, 1);
    const isSpread =
      leaves.size - open.length <= MOST_COPIED &&
      (open.length === 1 ||
        (combinations <= MOST_COMBINATIONS && open.every((choice) => this.#isShallow(choice))));
    const spread = isSpread ? open : [];
    const literalOf = (leaf: Part): Literal => (typeof leaf === "number" ? leaf : this.#define(leaf));
    const literals = [
      ...new Set([...leaves].filter((leaf) => typeof leaf === "number" || !isSpread).map(literalOf)),
    ];
    const proof = lazy(() => {
      const assumed = new Map<Part, Variable>(
        literals.map((each) => [each, hypothesis(this.literals.proposition(each))]),
      );
      for (const choice of spread) assumed.set(choice, hypothesis(choice.formula.signed(choice.holds)));
      const evidenceOf = (leaf: Part): Term => assumed.get(leaf) ?? assumed.get(literalOf(leaf)) ?? TRIVIAL;
      const evidence = [...builders.map((build) => build(evidenceOf)), ...choices.map(evidenceOf)];
      return close("lambda", [...assumed.values()], refute(...evidence));
    });
    const [first, ...others] = spread;
    if (first === undefined) this.#add(literals, proof);
    for (const { parts: own, prove } of first === undefined ? [] : this.claims.rulesOf(first)) {
      const [start, end] = [literals.length, literals.length + own.length];
      const step: Rule["prove"] = (...evidence) =>
        applyAll(proof(), [
          ...evidence.slice(0, start),
          prove(...evidence.slice(start, end)),
          ...evidence.slice(end),
        ]);
      this.forbid([...literals, ...own], step, others);
    }
  }

  /** Whether the rules of a claim are over literals, and so can be copied. */
  #isShallow(claim: Claim): boolean {
    const isLiteral = (part: Part): boolean => {
      if (typeof part === "number" || this.#defined.has(part)) return true;
      const [rule, another] = this.claims.rulesOf(part);
      return (
        another === undefined && (rule?.parts.length ?? 0) <= 1 && (rule?.parts.every(isLiteral) ?? true)
      );
    };
    return this.claims.rulesOf(claim).every(({ parts }) => parts.every(isLiteral));
  }

  #add(forbidden: readonly Literal[], proof: () => Term): void {
    const clause = forbidden.map((literal) => -literal);
    const key = clause.toSorted((one, other) => one - other).join();
    if (this.#keys.has(key)) return;
    this.#keys.add(key);
    this.all.push(clause);
    this.proofs.push(proof);
  }

  /** Follows a part down to literals, and to claims that have several rules. A formula is spelled out only once. */
  #flatten(part: Part, leaves: Set<Part>): Builder {
    if (part === TRUE) return () => TRIVIAL;
    const leaf = (own: Part): Builder => {
      leaves.add(own);
      return (evidenceOf) => evidenceOf(own);
    };
    if (typeof part === "number") return leaf(part);
    const rules = this.claims.rulesOf(part);
    if (rules.length === 0) return leaf(-TRUE);
    const { parts, prove } = at(rules, 0);
    if (rules.length > 1 || parts.length > 1) {
      if (this.#visited.has(part)) return leaf(this.#define(part));
      this.#visited.add(part);
    }
    if (rules.length > 1) return leaf(part);
    const builders = parts.map((each) => this.#flatten(each, leaves));
    return (evidenceOf) => prove(...builders.map((build) => build(evidenceOf)));
  }

  /** A literal that is true if the claim is. */
  #define(claim: Claim): Literal {
    const name = this.claims.nameOf(claim);
    if (this.#defined.has(claim)) return name;
    this.#defined.add(claim);
    for (const { parts, prove } of this.claims.rulesOf(claim)) {
      this.forbid([-name, ...parts], (counter, ...evidence) =>
        clash(claim.holds, prove(...evidence), counter),
      );
    }
    return name;
  }
}
