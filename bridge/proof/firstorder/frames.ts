// Ground terms, and the scope of the witnesses that stand for their Skolem terms.
//
// Equal arguments give equal witnesses only if that is arranged. Where a proof needs it of some Skolem terms, each
// is chosen by cases: it is an earlier one if their arguments are equal, and otherwise it is new.

import { applyAll, at, close, hypothesis } from "../../term/build.ts";
import { type Binding, FALSITY, node, type Term, type Variable, variable } from "../../term/term.ts";
import {
  carry,
  type Equation,
  equals,
  proofOf,
  reflexive,
  symmetric,
  transitive,
} from "../rules/equation.ts";
import { exFalso, unpack } from "../rules/logic.ts";
import { asQuantifier, hasWitness, witnessing } from "../rules/quantifiers.ts";
import type { Signature, Sort, Tree } from "./trees.ts";

/** Each exists once. */
export interface Ground {
  readonly serial: number;
  readonly symbol: Signature;
  readonly operands: readonly Ground[];
  readonly term: Term;
  /** The innermost frame that it needs. */
  readonly frame: Frame;
  readonly witness?: Witness;
}

interface Witness {
  readonly value: Variable;
  /** A hypothesis of what it is good for. */
  readonly definition: Variable;
  /** For an earlier Skolem term, the hypothesis that it is this one if their arguments are equal. */
  readonly links: Map<Ground, Variable>;
}

let serials = 0;

function termsOf(grounds: readonly Ground[]): Term[] {
  return grounds.map(({ term }) => term);
}

/** From evidence for a claim about some values, that for the values which they equal. */
export function carryAll(
  equations: readonly Equation[],
  claim: (values: readonly Term[]) => Term,
  evidence: Term,
): Term {
  let values = equations.map(({ left }) => left);
  return equations.reduce((proof, equation, position) => {
    const before = values;
    values = values.with(position, equation.right);
    return carry(equation, (side) => claim(before.with(position, side)), proof);
  }, evidence);
}

function quantifierOf(symbol: Signature, values: readonly Term[]): Binding {
  const quantifier = asQuantifier(symbol.build(values));
  if (quantifier === undefined) throw new Error("a Skolem symbol must stand for a quantifier");
  return quantifier;
}

function witnessOf({ witness }: Ground): Witness {
  if (witness === undefined) throw new Error("only a Skolem term has a witness");
  return witness;
}

/** The pairs of arguments that are not the very same, each with a hypothesis that they are equal. */
function differences(one: Ground, other: Ground): { equations: Equation[]; assumed: Variable[] } {
  const assumed: Variable[] = [];
  const equations = one.operands.map((left, position) => {
    const right = at(other.operands, position);
    if (left === right) return reflexive(left.term);
    assumed.push(hypothesis(equals(left.term, right.term)));
    return { left: left.term, right: right.term, proof: assumed.at(-1) };
  });
  return { equations, assumed };
}

/** The proofs of those equations between the arguments of two terms that `differences` has a hypothesis for. */
function evidenceFor(one: Ground, other: Ground, equations: readonly Equation[]): Term[] {
  return equations.filter((_, position) => one.operands[position] !== other.operands[position]).map(proofOf);
}

/** The root frame, or that of some variables inside another. */
export class Frame {
  readonly #root: Frame;
  readonly #depth: number;
  readonly #nodes = new Map<string, Ground>();
  readonly #leaves = new Map<Term, Ground>();
  readonly #skolems: Ground[] = [];

  constructor(outer?: Frame) {
    this.#root = outer === undefined ? this : outer.#root;
    this.#depth = outer === undefined ? 0 : outer.#depth + 1;
  }

  get skolems(): readonly Ground[] {
    return this.#skolems;
  }

  /** A term that is not looked into, and that is in scope in this frame. */
  leaf(term: Term, sort: Sort): Ground {
    const serial = ++serials;
    const symbol = { serial: -serial, domain: [], sort, build: () => term };
    const ground = this.#leaves.get(term) ?? { serial, symbol, operands: [], term, frame: this };
    this.#leaves.set(term, ground);
    return ground;
  }

  /** Some value of a sort that variables range over. */
  any(sort: Sort): Ground {
    if (sort.inhabitant === undefined) throw new Error("a variable ranges over a type that may be empty");
    return this.#root.leaf(sort.inhabitant, sort);
  }

  ground(tree: Tree, valueFor: (variable: number) => Ground): Ground {
    if (typeof tree === "number") return valueFor(tree);
    return this.node(
      tree.symbol,
      tree.operands.map((operand) => this.ground(operand, valueFor)),
    );
  }

  node(symbol: Signature, operands: readonly Ground[]): Ground {
    const frame = this.ownerOf(operands);
    let key = `${symbol.serial}`;
    for (const { serial } of operands) key += ` ${serial}`;
    const ground = frame.#nodes.get(key) ?? frame.#create(symbol, operands);
    frame.#nodes.set(key, ground);
    return ground;
  }

  ownerOf(grounds: readonly Ground[]): Frame {
    return grounds.reduce(
      (deepest, { frame }) => (frame.#depth > deepest.#depth ? frame : deepest),
      this.#root,
    );
  }

  #create(symbol: Signature, operands: readonly Ground[]): Ground {
    const common = { serial: ++serials, symbol, operands, frame: this };
    if (!symbol.isSkolem) return { ...common, term: symbol.build(termsOf(operands)) };
    const quantifier = quantifierOf(symbol, termsOf(operands));
    const value = variable("", "ghost", quantifier.operands[0].type);
    const witness = { value, definition: hypothesis(witnessing(quantifier, value)), links: new Map() };
    const ground = { ...common, term: value, witness };
    this.#skolems.push(ground);
    return ground;
  }

  /** Two terms with one symbol are equal, given the equations between their arguments. */
  congruent(left: Ground, right: Ground, equations: readonly Equation[]): Equation {
    if (left === right) return reflexive(left.term);
    if (!left.symbol.isSkolem) {
      const claim = (values: readonly Term[]): Term => equals(left.term, left.symbol.build(values));
      return {
        left: left.term,
        right: right.term,
        proof: carryAll(equations, claim, node("rfl", left.term)),
      };
    }
    if (this.#isLater(left, right)) return symmetric(this.congruent(right, left, equations.map(symmetric)));
    const proof = applyAll(this.link(left, right), evidenceFor(left, right, equations));
    return { left: left.term, right: right.term, proof };
  }

  #isLater(one: Ground, other: Ground): boolean {
    return one.frame === other.frame ? one.serial > other.serial : one.frame.#depth > other.frame.#depth;
  }

  /** The hypothesis that two Skolem terms with one symbol are equal if their arguments are. */
  link(earlier: Ground, later: Ground): Variable {
    const { links } = witnessOf(later);
    let link = links.get(earlier);
    if (link === undefined) {
      link = hypothesis(close("pi", differences(earlier, later).assumed, equals(earlier.term, later.term)));
      links.set(earlier, link);
    }
    return link;
  }

  /** Discharges the witnesses. An inner frame is closed before an outer one. */
  close(contradiction: Term): Term {
    // The last is closed first, since choosing it may call for links between earlier ones.
    return this.#skolems.reduceRight((body, skolem) => this.#choose(skolem, body), contradiction);
  }

  #choose(skolem: Ground, body: Term): Term {
    const { symbol } = skolem;
    const { value, definition, links } = witnessOf(skolem);
    const partners = [...links.keys()];
    const rest = close("lambda", [value, definition, ...links.values()], body);
    const good = (witness: Term) => (values: readonly Term[]) =>
      witnessing(quantifierOf(symbol, values), witness);
    const denials = partners.map((partner) => {
      const { equations, assumed } = differences(partner, skolem);
      const agreements = partners.map((other) => {
        const own = differences(other, skolem);
        const between = own.equations.map((each, position) =>
          transitive(each, symmetric(at(equations, position))),
        );
        return close("lambda", own.assumed, proofOf(this.congruent(other, partner, between)));
      });
      const carried = carryAll(equations, good(partner.term), witnessOf(partner).definition);
      return close("lambda", assumed, applyAll(rest, [partner.term, carried, ...agreements]));
    });
    return this.#chooseNew(skolem, rest, denials);
  }

  /** Each denial refutes that the arguments are those of one partner. */
  #chooseNew(skolem: Ground, rest: Term, denials: readonly Term[]): Term {
    const quantifier = quantifierOf(skolem.symbol, termsOf(skolem.operands));
    const inhabitant = skolem.symbol.sort && this.any(skolem.symbol.sort).term;
    const { proof, statement } = hasWitness(quantifier, inhabitant ?? skolem.term);
    return unpack(proof, statement, FALSITY, (fields) => {
      const agreements = [...witnessOf(skolem).links.keys()].map((partner, position) => {
        const { assumed } = differences(partner, skolem);
        const absurdity = applyAll(at(denials, position), assumed);
        return close("lambda", assumed, exFalso(equals(partner.term, at(fields, 0)), absurdity));
      });
      return applyAll(rest, [...fields, ...agreements]);
    });
  }
}
