// Turns facts into clauses, in linear size. The proof of a clause takes the evidence for the complement of
// each literal, and gives ⊥. It is built only if a refutation uses the clause. A clause that rests on guards
// ends in their negations.

import type { Fact } from "../../proof/rules/steps.ts";
import { applyAll, at, close, hypothesis, lazy } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import { expose } from "../../term/substitute.ts";
import { type Term, TRIVIAL, type Variable } from "../../term/term.ts";
import type { Claim, Claims, Part, Rule } from "./claims.ts";
import { type GuardSet, type Guards, UNGUARDED, union } from "./guards.ts";
import { clash, type Literals } from "./literals.ts";
import { type Clause, type Literal, TRUE } from "./query.ts";

/** A claim with several rules gives a clause for each, if at most this many literals are copied into them. */
const MOST_COPIED = 3;
/** So do two such claims, as in an equivalence, if they give no more clauses than this. */
const MOST_COMBINATIONS = 4;

/** Builds evidence from that for some parts. */
type Builder = (evidenceOf: (part: Part) => Term) => Term;

/** What the parts of a clause come to. */
interface Flattened {
  readonly leaves: Set<Part>;
  guards: GuardSet;
}

export class Clauses {
  readonly all: Clause[] = [];
  readonly proofs: (() => Term)[] = [];
  readonly claims: Claims;
  readonly literals: Literals;
  readonly #guards: Guards;
  readonly #guarded = new Map<number, GuardSet>();
  readonly #vertexGuards = new Map<number, GuardSet>();
  readonly #tick: () => void;
  readonly #asserted = new Set<Claim>();
  readonly #visited = new Set<Claim>();
  readonly #defined = new Set<Claim>();
  readonly #keys = new Set<string>();

  constructor(claims: Claims, literals: Literals, guards: Guards, tick: () => void) {
    this.#guards = guards;
    this.claims = claims;
    this.literals = literals;
    this.#tick = tick;
  }

  assert({ proof, statement }: Fact): void {
    const denial = this.claims.claim(statement, false);
    if (this.#asserted.has(denial)) return;
    const guards = union(this.#guards.of(proof), this.#guards.of(denial.formula.term));
    if (guards.length === this.#guards.of(denial.formula.term).length) this.#asserted.add(denial);
    this.#forbid([denial], (evidence) => clash(false, evidence, proof), [], guards);
  }

  /** Of the clause at a position. */
  guardsAt(position: number): GuardSet {
    return this.#guarded.get(position) ?? UNGUARDED;
  }

  /** It is true just when the guard is, and its evidence is a proof of that. */
  literalOf(guard: Variable): Literal {
    this.#define(this.claims.claim(guard.type, false));
    return this.#define(this.claims.claim(guard.type, true));
  }

  /** Says that some parts cannot all be true, given how their evidence makes ⊥. */
  forbid(parts: readonly Part[], refute: Rule["prove"]): void {
    this.#forbid(parts, refute, [], UNGUARDED);
  }

  /** `choices` are further parts, which have several rules and have been visited already. Their evidence comes last. */
  #forbid(parts: readonly Part[], refute: Rule["prove"], choices: readonly Claim[], given: GuardSet): void {
    this.#tick();
    const flattened = { leaves: new Set<Part>(choices), guards: given };
    const builders = parts.map((part) => this.#flatten(part, flattened));
    const { leaves } = flattened;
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
    const guards = this.#guardsOf([...literals, ...spread], flattened.guards);
    const [first, ...others] = spread;
    if (first === undefined) this.#add(literals, proof, guards);
    for (const { parts: own, prove } of first === undefined ? [] : this.claims.rulesOf(first)) {
      const [start, end] = [literals.length, literals.length + own.length];
      const step: Rule["prove"] = (...evidence) =>
        applyAll(proof(), [
          ...evidence.slice(0, start),
          prove(...evidence.slice(start, end)),
          ...evidence.slice(end),
        ]);
      this.#forbid([...literals, ...own], step, others, guards);
    }
  }

  #guardsOf(parts: readonly Part[], others: GuardSet): GuardSet {
    if (this.#guards.isEmpty) return others;
    return parts.reduce((found, part) => union(found, this.#guardsOfPart(part)), others);
  }

  /** The replay may speak of a literal's vertices too, whose terms may have other proofs in them than its formula has. */
  #guardsOfPart(part: Part): GuardSet {
    if (typeof part !== "number") return this.#guards.of(part.formula.term);
    const atom = this.literals.atomOf(part);
    const sides = atom.kind === "equal" ? [atom.left, atom.right] : [];
    const vertices = "form" in atom ? [...atom.form.coefficients.keys()] : sides;
    return this.#guardsOfVertices(vertices, this.#guards.of(this.literals.meaningOf(part).formula.term));
  }

  #guardsOfVertices(positions: readonly number[], others: GuardSet): GuardSet {
    const ofVertex = (position: number): GuardSet =>
      obtain(this.#vertexGuards, position, () => {
        const { term, operands, factors = [] } = at(this.literals.graph.vertices, position);
        return this.#guardsOfVertices([...operands, ...factors], this.#guards.of(term));
      });
    return positions.reduce((found, position) => union(found, ofVertex(position)), others);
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

  #add(forbidden: readonly Literal[], proof: () => Term, guards: GuardSet): void {
    const further = guards.map((guard) => this.literalOf(guard)).filter((each) => !forbidden.includes(each));
    if (further.some((literal) => forbidden.includes(-literal))) return;
    const clause = [...forbidden, ...further].map((literal) => -literal);
    const key = clause.toSorted((one, other) => one - other).join();
    if (this.#keys.has(key)) return;
    this.#keys.add(key);
    if (guards.length > 0) this.#guarded.set(this.all.length, guards);
    this.all.push(clause);
    this.proofs.push(further.length === 0 ? proof : lazy(() => this.#weakened(proof(), forbidden, further)));
  }

  /** The proof of a clause, as one of that clause with further literals. */
  #weakened(proof: Term, forbidden: readonly Literal[], further: readonly Literal[]): Term {
    const assumed = [...forbidden, ...further].map((each) => hypothesis(this.literals.proposition(each)));
    return close("lambda", assumed, applyAll(proof, assumed.slice(0, forbidden.length)));
  }

  /** Follows a part down to literals, and to claims that have several rules. A formula is spelled out only once. */
  #flatten(part: Part, flattened: Flattened): Builder {
    if (part === TRUE) return () => TRIVIAL;
    const leaf = (own: Part): Builder => {
      flattened.leaves.add(own);
      return (evidenceOf) => evidenceOf(own);
    };
    if (typeof part === "number") return leaf(part);
    // The guard of a connective's own premise is replaced by its rule, so only those of equations count.
    if (!this.#guards.isEmpty && expose(part.formula.term).kind === "equal")
      flattened.guards = this.#guardsOf([part], flattened.guards);
    const rules = this.claims.rulesOf(part);
    if (rules.length === 0) return leaf(-TRUE);
    const { parts, prove } = at(rules, 0);
    if (rules.length > 1 || parts.length > 1) {
      if (this.#visited.has(part)) return leaf(this.#define(part));
      this.#visited.add(part);
    }
    if (rules.length > 1) return leaf(part);
    const builders = parts.map((each) => this.#flatten(each, flattened));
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
