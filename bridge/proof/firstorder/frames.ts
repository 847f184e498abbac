// Ground trees in a proof. A Skolem term stands for a witness, which is a variable that the proof has to bind, and a
// frame is the part of the proof in which some such variables are in scope.
//
// Equal arguments give equal witnesses only if that is arranged. Where a proof needs it of some Skolem terms, each
// is chosen by cases: it is an earlier one if their arguments are equal, and otherwise it is new.

import { applyAll, at, close, hypothesis } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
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
import { isVariable, make, newSymbol, type Tree, type TreeSort, type TreeSymbol, unknown } from "./trees.ts";

/** A tree with no parameter, whose Skolem terms have been given their witnesses. */
export interface Ground extends Tree {
  readonly operands: readonly Ground[];
  readonly term: Term;
}

interface Witness {
  /** Its position among those of its frame. */
  readonly position: number;
  readonly value: Variable;
  /** A hypothesis of what it is good for. */
  readonly definition: Variable;
  /** For an earlier Skolem term, the hypothesis that it is this one if their arguments are equal. */
  readonly links: Map<Ground, Variable>;
}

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

function quantifierOf(symbol: TreeSymbol, values: readonly Term[]): Binding {
  const quantifier = asQuantifier(symbol.build(values));
  if (quantifier === undefined) throw new Error("a Skolem symbol must stand for a quantifier");
  return quantifier;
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
  /** Of the root: the frame of each unknown, and the witness of each Skolem term. */
  readonly #frames = new Map<TreeSymbol | undefined, Frame>();
  readonly #witnesses = new Map<Tree, Witness>();
  readonly #leaves = new Map<Term, Ground>();
  readonly skolems: Ground[] = [];

  constructor(outer?: Frame) {
    this.#root = outer === undefined ? this : outer.#root;
    this.#depth = outer === undefined ? 0 : outer.#depth + 1;
  }

  /** A variable that is in scope in this frame. */
  variable(sort: TreeSort): Ground {
    const { symbol } = unknown(sort);
    this.#root.#frames.set(symbol, this);
    return this.node(symbol, []);
  }

  /** A term that is not looked into, and that is in scope in the root frame. */
  leaf(term: Term, sort: TreeSort): Ground {
    const build = (): Term => term;
    return obtain(this.#root.#leaves, term, () => this.node(newSymbol("function", "", [], sort, build), []));
  }

  /** Some value of a sort that variables range over. */
  any(sort: TreeSort): Ground {
    if (sort.inhabitant === undefined) throw new Error("a variable ranges over a type that may be empty");
    return this.leaf(sort.inhabitant, sort);
  }

  ground(tree: Tree, valueFor: (variable: Tree) => Ground): Ground {
    if (isVariable(tree)) return valueFor(tree);
    const operands = tree.operands.map((operand) => this.ground(operand, valueFor));
    return this.node(tree.symbol, operands);
  }

  node(symbol: TreeSymbol, operands: readonly Ground[]): Ground {
    const ground = make(symbol, operands) as Ground;
    (ground as Tree).term ??=
      symbol.kind === "skolem" ? this.#newWitness(ground) : symbol.build(termsOf(operands));
    return ground;
  }

  /** The innermost frame that some trees need. */
  ownerOf(grounds: readonly Ground[]): Frame {
    return grounds
      .map(({ owner }) => this.#root.#frames.get(owner) ?? this.#root)
      .reduce((deepest, frame) => (frame.#depth > deepest.#depth ? frame : deepest), this.#root);
  }

  witnessOf(skolem: Ground): Witness {
    const witness = this.#root.#witnesses.get(skolem);
    if (witness === undefined) throw new Error("only a Skolem term has a witness");
    return witness;
  }

  #newWitness(skolem: Ground): Variable {
    const quantifier = quantifierOf(skolem.symbol, termsOf(skolem.operands));
    const value = variable("", "ghost", quantifier.operands[0].type);
    const definition = hypothesis(witnessing(quantifier, value));
    const position = this.ownerOf([skolem]).skolems.push(skolem) - 1;
    this.#root.#witnesses.set(skolem, { position, value, definition, links: new Map() });
    return value;
  }

  /** Two terms with one symbol are equal, given the equations between their arguments. */
  congruent(left: Ground, right: Ground, equations: readonly Equation[]): Equation {
    if (left === right) return reflexive(left.term);
    if (left.symbol.kind !== "skolem") {
      const claim = (values: readonly Term[]): Term => equals(left.term, left.symbol.build(values));
      const proof = carryAll(equations, claim, node("rfl", left.term));
      return { left: left.term, right: right.term, proof };
    }
    if (this.#isLater(left, right)) return symmetric(this.congruent(right, left, equations.map(symmetric)));
    const proof = applyAll(this.link(left, right), evidenceFor(left, right, equations));
    return { left: left.term, right: right.term, proof };
  }

  #isLater(one: Ground, other: Ground): boolean {
    const depth = this.ownerOf([one]).#depth - this.ownerOf([other]).#depth;
    return (depth || this.witnessOf(one).position - this.witnessOf(other).position) > 0;
  }

  /** The hypothesis that two Skolem terms with one symbol are equal if their arguments are. */
  link(earlier: Ground, later: Ground): Variable {
    return obtain(this.witnessOf(later).links, earlier, () =>
      hypothesis(close("pi", differences(earlier, later).assumed, equals(earlier.term, later.term))),
    );
  }

  /** Discharges the witnesses. An inner frame is closed before an outer one. */
  close(contradiction: Term): Term {
    // The last is closed first, since choosing it may call for links between earlier ones.
    return this.skolems.reduceRight((body, skolem) => this.#choose(skolem, body), contradiction);
  }

  #choose(skolem: Ground, body: Term): Term {
    const { symbol } = skolem;
    const { value, definition, links } = this.witnessOf(skolem);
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
      const carried = carryAll(equations, good(partner.term), this.witnessOf(partner).definition);
      return close("lambda", assumed, applyAll(rest, [partner.term, carried, ...agreements]));
    });
    return this.#chooseNew(skolem, rest, denials);
  }

  /** Each denial refutes that the arguments are those of one partner. */
  #chooseNew(skolem: Ground, rest: Term, denials: readonly Term[]): Term {
    const quantifier = quantifierOf(skolem.symbol, termsOf(skolem.operands));
    const { proof, statement } = hasWitness(quantifier, this.any(skolem.symbol.sort).term);
    return unpack(proof, statement, FALSITY, (fields) => {
      const agreements = [...this.witnessOf(skolem).links.keys()].map((partner, position) => {
        const { assumed } = differences(partner, skolem);
        const absurdity = applyAll(at(denials, position), assumed);
        return close("lambda", assumed, exFalso(equals(partner.term, at(fields, 0)), absurdity));
      });
      return applyAll(rest, [...fields, ...agreements]);
    });
  }
}
