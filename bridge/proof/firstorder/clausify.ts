// Turns facts into first-order clauses. A clause is not proved once and for all, since its Skolem terms stand for
// other witnesses in each instance. It comes with a way to prove any ground instance.

import { apply, assuming, at, close, hypothesis, not } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import { expose, instantiate, mentions } from "../../term/substitute.ts";
import { type Binding, FALSITY, node, type Term, TRIVIAL, type Variable } from "../../term/term.ts";
import { exFalso, unpack } from "../rules/logic.ts";
import { asQuantifier, isInhabited, vacuously } from "../rules/quantifiers.ts";
import type { Fact } from "../rules/steps.ts";
import { withDefinitions } from "./definitions.ts";
import { Frame, type Ground } from "./frames.ts";
import type { Scope, Signed, Tree, TreeSymbol } from "./trees.ts";
import { isOpen, type Vocabulary } from "./vocabulary.ts";

export interface Instance {
  readonly groundOf: (tree: Tree) => Ground;
  /** A proof that a literal implies ⊥. */
  readonly counterOf: (literal: Signed) => Term;
}

export interface Input {
  readonly literals: readonly Signed[];
  /** Whether it comes from the last fact, which is most often the denied goal. */
  readonly isGoal: boolean;
  readonly refute: (instance: Instance) => Term;
}

/** The proof takes, for each literal, a proof that it implies ⊥, and gives ⊥. */
export interface GroundClause {
  readonly literals: readonly Signed<Ground>[];
  readonly proof: Term;
}

/** One clause of a formula. It refutes the evidence for an instance of that formula. */
interface Piece {
  readonly literals: readonly Signed[];
  readonly refute: (statement: Term, evidence: Term, instance: Instance) => Term;
}

/** Thrown for a type of which neither a value nor its emptiness is known. */
export class Undetermined extends Error {
  readonly question: Term;

  constructor(type: Term) {
    super();
    this.question = isInhabited(type);
  }
}

/** A part is named if it has more clauses than this, in a disjunction and in a conjunction. */
const [MOST_MULTIPLIED, MOST_ADDED] = [4, 256];
/** One of two parts is named if their disjunction has more than this. */
const LARGEST_PRODUCT = 8;

export function propositionOf({ holds, atom }: Signed<Ground>): Term {
  return holds ? atom.term : not(atom.term);
}

/** For each literal, a hypothesis that it implies ⊥. */
export function countersOf(literals: readonly Signed<Ground>[]): Variable[] {
  return literals.map((literal) => hypothesis(not(propositionOf(literal))));
}

export function groundClause(
  frame: Frame,
  { literals, refute }: Input,
  groundOf: (variable: Tree) => Ground,
): GroundClause {
  const grounds = literals.map(({ holds, atom }) => ({ holds, atom: frame.ground(atom, groundOf) }));
  const counters = countersOf(grounds);
  const body = refute({
    groundOf: (tree) => frame.ground(tree, groundOf),
    counterOf: (literal) => at(counters, literals.indexOf(literal)),
  });
  return { literals: grounds, proof: close("lambda", counters, body) };
}

type Part = readonly [formula: Term, holds: boolean];

/** The halves of `∧`, `∨` or `⇒`. Nothing if the second speaks of the proof of the first. */
function halvesOf(shape: Term): readonly [Term, Term] | undefined {
  if (shape.kind === "sum") return shape.operands;
  if ((shape.kind !== "pi" && shape.kind !== "sigma") || shape.operands[0].mode !== "proof") return undefined;
  const [bound, body] = shape.operands;
  return mentions(body, [bound]) ? undefined : [bound.type, body];
}

function half(statement: Term, side: number): Term {
  const shape = expose(statement);
  const part = at(shape.operands, side);
  return side === 0 && shape.kind !== "sum" && part.kind === "variable" ? part.type : part;
}

/** What a connective with a sign comes to: both of two parts, or either. */
function splitOf(shape: Term, holds: boolean): { isBoth: boolean; parts: readonly [Part, Part] } | undefined {
  const halves = halvesOf(shape);
  if (halves === undefined) return undefined;
  const first: Part = [halves[0], holds !== (shape.kind === "pi")];
  return { isBoth: holds === (shape.kind === "sigma"), parts: [first, [halves[1], holds]] };
}

interface Hypotheses {
  proofOf(statement: Term): Term | undefined;
}

export class Clausifier {
  readonly clauses: Input[] = [];
  readonly frame = new Frame();
  readonly vocabulary: Vocabulary;
  readonly #hypotheses: Hypotheses;
  readonly #tick: () => void;
  readonly #counts = [new Map<Term, number>(), new Map<Term, number>()];
  /** The variables that stand for Skolem constants. */
  readonly #constants: Variable[] = [];
  readonly #defined = [new Set<TreeSymbol>(), new Set<TreeSymbol>()];

  /** The clauses of some facts, and of the definitions that they call. Throws `Undetermined`. */
  constructor(vocabulary: Vocabulary, given: readonly Fact[], hypotheses: Hypotheses, tick: () => void) {
    const facts = withDefinitions(vocabulary.library, given);
    this.vocabulary = vocabulary;
    this.#hypotheses = hypotheses;
    this.#tick = tick;
    for (const [position, { proof, statement }] of facts.entries()) {
      for (const { literals, refute } of this.#clauses(statement, true, new Map()))
        this.clauses.push({
          literals,
          isGoal: position === facts.length - 1,
          refute: (instance) => refute(statement, proof, instance),
        });
    }
  }

  /** How many clauses a formula has. */
  #count([formula, holds]: Part): number {
    const shape = expose(formula);
    return obtain(at(this.#counts, holds ? 1 : 0), shape, () => {
      const [split, quantifier] = [splitOf(shape, holds), asQuantifier(shape)];
      if (quantifier !== undefined) return this.#count([quantifier.operands[1], holds]);
      if (split === undefined) return shape.kind === (holds ? "truth" : "falsity") ? 0 : 1;
      const named = this.#named(split.isBoth, split.parts);
      const [first = 1, second = 1] = split.parts.map((part, side) => (named[side] ? 1 : this.#count(part)));
      return split.isBoth ? first + second : first * second;
    });
  }

  #named(isBoth: boolean, parts: readonly [Part, Part]): boolean[] {
    const [first, second] = [this.#count(parts[0]), this.#count(parts[1])];
    const isNegation = parts.some(([formula]) => formula.kind === "falsity");
    if (isNegation || (!isBoth && first * second === 0)) return [false, false];
    if (isBoth) return [first > MOST_ADDED, second > MOST_ADDED];
    const isLarge = first * second > LARGEST_PRODUCT;
    return [
      first > MOST_MULTIPLIED || (isLarge && first >= second),
      second > MOST_MULTIPLIED || (isLarge && second > first),
    ];
  }

  #clauses(formula: Term, holds: boolean, scope: Scope): Piece[] {
    this.#tick();
    const shape = expose(formula);
    if (shape.kind === (holds ? "truth" : "falsity")) return [];
    if (shape.kind === "truth" || shape.kind === "falsity")
      return [{ literals: [], refute: (_, evidence) => (holds ? evidence : apply(evidence, TRIVIAL)) }];
    const quantifier = asQuantifier(shape);
    if (quantifier !== undefined && this.#isSort(quantifier.operands[0].type, scope))
      return this.#quantifier(quantifier, holds, scope);
    const split = splitOf(shape, holds);
    if (split === undefined) return [unit(holds, this.vocabulary.atom(shape, scope))];
    const named = this.#named(split.isBoth, split.parts);
    const [firsts = [], seconds = []] = split.parts.map(([part, sign], side) =>
      named[side] ? [this.#name(part, sign, scope)] : this.#clauses(part, sign, scope),
    );
    if (split.isBoth)
      return [firsts, seconds].flatMap((own, side) =>
        own.map((clause) => projected(shape.kind, side, clause)),
      );
    return firsts.flatMap((first) => seconds.map((second) => combined(shape.kind, first, second)));
  }

  /** Whether a type is empty is settled before any Skolem constant is bound, so it cannot be asked of one that has any. */
  #isSort(type: Term, scope: Scope): boolean {
    if (isOpen(type, scope)) return false;
    return this.vocabulary.sortOf(type).inhabitant !== undefined || !mentions(type, this.#constants);
  }

  /** A formula as one literal, which other clauses define. */
  #name(formula: Term, holds: boolean, scope: Scope): Piece {
    const { vocabulary } = this;
    const atom = vocabulary.template(formula, scope, "uninterpreted");
    const defined = at(this.#defined, holds ? 1 : 0);
    if (defined.has(atom.symbol)) return unit(holds, atom);
    defined.add(atom.symbol);
    const fresh = new Map(
      [...scope.keys()].map((bound) => [bound, vocabulary.newParameter(vocabulary.sortOf(bound.type))]),
    );
    const name = { holds: !holds, atom: vocabulary.template(formula, fresh, "uninterpreted") };
    for (const { literals, refute } of this.#clauses(formula, holds, fresh)) {
      const whole = (instance: Instance): Term => {
        const [statement, counter] = [instance.groundOf(name.atom).term, instance.counterOf(name)];
        if (!holds) return refute(statement, counter, instance);
        const denial = assuming(statement, (evidence) => refute(statement, evidence, instance));
        return apply(counter, denial);
      };
      this.clauses.push({ literals: [name, ...literals], isGoal: false, refute: whole });
    }
    return unit(holds, atom);
  }

  #quantifier(quantifier: Binding, holds: boolean, scope: Scope): Piece[] {
    const { vocabulary } = this;
    const [bound, body] = quantifier.operands;
    const sort = vocabulary.sortOf(bound.type);
    const isUniversal = holds === (quantifier.kind === "pi");
    if (sort.inhabitant === undefined) return this.#vacuous(bound.type, holds, isUniversal);
    const tree = isUniversal
      ? vocabulary.newParameter(sort)
      : vocabulary.template(quantifier, scope, "skolem", sort);
    const constant =
      isUniversal || tree.operands.length > 0 ? undefined : this.frame.node(tree.symbol, []).term;
    if (constant?.kind === "variable") this.#constants.push(constant);
    const clauses = constant
      ? this.#clauses(instantiate(quantifier, constant), holds, scope)
      : this.#clauses(body, holds, new Map(scope).set(bound, tree));
    return clauses.map(({ literals, refute }) => ({
      literals,
      refute: (statement, evidence, instance) => {
        const ground = instance.groundOf(tree);
        const { term } = ground;
        const inner = instantiate(asQuantifier(statement) ?? quantifier, term);
        const definition = isUniversal ? TRIVIAL : this.frame.witnessOf(ground).definition;
        if (holds)
          return refute(inner, isUniversal ? apply(evidence, term) : apply(definition, evidence), instance);
        const whole = (proof: Term): Term =>
          isUniversal ? node("pair", statement, term, proof) : apply(definition, proof);
        const denial = assuming(inner, (proof) => apply(evidence, whole(proof)));
        return refute(inner, denial, instance);
      },
    }));
  }

  #vacuous(type: Term, holds: boolean, isUniversal: boolean): Piece[] {
    const emptiness = this.#hypotheses.proofOf(not(isInhabited(type)));
    if (emptiness === undefined) throw new Undetermined(type);
    const refute: Piece["refute"] = (statement, evidence) => {
      const quantifier = asQuantifier(statement);
      const proof = quantifier === undefined ? TRIVIAL : vacuously(quantifier, emptiness).proof;
      return holds ? apply(proof, evidence) : apply(evidence, proof);
    };
    return isUniversal ? [] : [{ literals: [], refute }];
  }
}

function unit(holds: boolean, atom: Tree): Piece {
  const literal = { holds, atom };
  return { literals: [literal], refute: (_, evidence, { counterOf }) => apply(counterOf(literal), evidence) };
}

/** A clause of one part of `∧`, of a denied `∨` or of a denied `⇒`. */
function projected(kind: Term["kind"], side: number, { literals, refute }: Piece): Piece {
  const whole: Piece["refute"] = (statement, evidence, instance) => {
    const part = half(statement, side);
    const use = (own: Term): Term => refute(part, own, instance);
    const denying = (prove: (proof: Term) => Term): Term =>
      use(assuming(part, (proof) => apply(evidence, prove(proof))));
    if (kind === "sigma") return unpack(evidence, statement, FALSITY, (fields) => use(at(fields, side)));
    if (kind === "sum") return denying((proof) => node(side === 0 ? "inl" : "inr", statement, proof));
    if (side === 1) return denying((proof) => assuming(half(statement, 0), () => proof));
    return apply(
      evidence,
      assuming(part, (premise) => exFalso(half(statement, 1), use(premise))),
    );
  };
  return { literals, refute: whole };
}

/** A clause of `∨`, of `⇒` or of a denied `∧`, from one of each part. */
function combined(kind: Term["kind"], first: Piece, second: Piece): Piece {
  const refute: Piece["refute"] = (statement, evidence, instance) => {
    const [left, right] = [half(statement, 0), half(statement, 1)];
    if (kind === "sum") {
      return unpack(evidence, statement, FALSITY, (fields, side) =>
        (side === 0 ? first : second).refute(half(statement, side), at(fields, 0), instance),
      );
    }
    const rest = (one: Term): Term =>
      kind === "pi"
        ? apply(evidence, one)
        : assuming(right, (other) => apply(evidence, node("pair", statement, one, other)));
    const denial = assuming(left, (one) => second.refute(right, rest(one), instance));
    return first.refute(left, denial, instance);
  };
  return { literals: [...first.literals, ...second.literals], refute };
}
