// Rebuilds a derivation, clause by clause. A clause with no Skolem function is proved once, as a lemma about all
// values of its variables. Any other is proved for each instance that is needed, since its witnesses differ.

import {
  type Clausifier,
  type GroundClause,
  groundClause,
  type Input,
  propositionOf,
} from "../proof/firstorder/clausify.ts";
import { Frame, type Ground } from "../proof/firstorder/frames.ts";
import {
  EQUALS,
  partsOf,
  type Signed,
  type Sort,
  type Tree,
  variablesOf,
} from "../proof/firstorder/trees.ts";
import { apply, applyAll, assuming, at, close, hypothesis, not } from "../term/build.ts";
import { type Term, variable } from "../term/term.ts";
import { type Clause, Unreadable } from "./derivation.ts";
import { justify, subsumption, type Values } from "./justification.ts";
import { refuteGround } from "./tableau.ts";

/** A clause of the derivation, with what it follows from. Its variables count from 0. */
interface Step {
  readonly name: string;
  readonly literals: readonly Signed[];
  readonly sorts: readonly Sort[];
  readonly uses: readonly { readonly premise: Step | Input; readonly values: Values }[];
  readonly instances: Map<string, GroundClause>;
  lemma?: Term;
}

const MOST_WORK = 300_000;

export class Rebuilder {
  readonly #root: Frame;
  readonly #variables: readonly Sort[];
  readonly #inputs: readonly Input[];
  readonly #tick: () => void;
  readonly #steps = new Map<Clause, Step>();

  constructor({ frame, vocabulary }: Clausifier, inputs: readonly Input[], tick: () => void) {
    this.#root = frame;
    this.#variables = vocabulary.variables;
    this.#inputs = inputs;
    this.#tick = tick;
  }

  /** A proof of ⊥, inside the root frame. Throws `Unreadable`. */
  refute(empty: Clause): Term {
    return this.#instance(this.#stepOf(empty), []).proof;
  }

  /** One step must not take the time that another derivation could use. */
  #bounded(name: string): () => void {
    let work = 0;
    return () => {
      this.#tick();
      if (++work > MOST_WORK) throw new Unreadable(`no way is found to its clause ${name}`);
    };
  }

  #stepOf(clause: Clause): Step {
    let step = this.#steps.get(clause);
    if (step === undefined) {
      const { name, literals, inference } = clause;
      const found = inference && justify(inference, literals, this.#bounded(name));
      const uses = found?.map(({ premise, values }) => ({ premise: this.#stepOf(premise), values })) ?? [
        this.#inputFor(clause),
      ];
      step = { name, literals, uses, sorts: this.#sortsOf(literals, uses), instances: new Map() };
      this.#steps.set(clause, step);
    }
    return step;
  }

  #inputFor({ name, literals, inference }: Clause): Step["uses"][number] {
    for (const premise of inference === undefined ? this.#inputs : []) {
      const values = subsumption(premise.literals, literals, this.#tick);
      if (values !== undefined) return { premise, values };
    }
    throw new Unreadable(
      `its clause ${name} ${inference ? "does not follow as it says" : "is not in the problem"}`,
    );
  }

  #sortIn(premise: Step | Input, own: number): Sort {
    return at("sorts" in premise ? premise.sorts : this.#variables, own);
  }

  #sortsOf(literals: readonly Signed[], uses: Step["uses"]): Sort[] {
    const found = new Map<number, Sort>();
    const sortOf = (tree: Tree): Sort | undefined =>
      typeof tree === "number" ? found.get(tree) : tree.symbol.sort;
    const visit = (tree: Tree, sort: Sort | undefined, numberOf: (own: number) => number): void => {
      if (typeof tree !== "number") {
        const shared =
          tree.symbol === EQUALS ? tree.operands.map(sortOf).find((each) => each !== undefined) : undefined;
        for (const [position, operand] of tree.operands.entries())
          visit(operand, shared ?? tree.symbol.domain[position], numberOf);
      } else if (numberOf(tree) < 0) return;
      else if (sort !== undefined && !found.has(numberOf(tree))) found.set(numberOf(tree), sort);
      if (
        sort !== undefined &&
        sort !== (typeof tree === "number" ? found.get(numberOf(tree)) : tree.symbol.sort)
      )
        throw new Unreadable("it mixes up two types");
    };
    for (const { premise, values } of uses)
      for (const [own, value] of values) visit(value, this.#sortIn(premise, own), (each) => -1 - each);
    for (const { atom } of literals) visit(atom, undefined, (each) => each);
    return variablesOf(literals).map((_, own) => {
      const sort = found.get(own) ?? this.#variables[0];
      if (sort?.inhabitant === undefined)
        throw new Unreadable("it has a variable of a type that may be empty");
      return sort;
    });
  }

  #instance(step: Step, values: readonly Ground[]): GroundClause {
    const key = values.map(({ serial }) => serial).join();
    let instance = step.instances.get(key);
    if (instance === undefined) {
      const frame = this.#root.ownerOf(values);
      const literals = groundLiterals(frame, step, values);
      const parts = [...partsOf(step.literals.map(({ atom }) => atom))];
      const isGeneral =
        values.length > 0 &&
        parts.every(
          (part) => typeof part === "number" || !part.symbol.isSkolem || part.operands.length === 0,
        );
      const proof = isGeneral
        ? applyAll(
            this.#lemma(step),
            values.map(({ term }) => term),
          )
        : this.#prove(frame, step, values);
      instance = { literals, proof };
      step.instances.set(key, instance);
    }
    return instance;
  }

  #lemma(step: Step): Term {
    if (step.lemma === undefined) {
      const frame = new Frame(this.#root);
      const variables = step.sorts.map(({ type }) => variable("", "ghost", type));
      const values = variables.map((each, position) => frame.leaf(each, at(step.sorts, position)));
      step.lemma = close(
        "lambda",
        variables,
        this.#prove(frame, step, values, (body) => frame.close(body)),
      );
    }
    return step.lemma;
  }

  #prove(frame: Frame, step: Step, given: readonly Ground[], finish = (body: Term): Term => body): Term {
    const premises = step.uses.map(({ premise, values }) => {
      const ground = (tree: Tree | undefined, sort: Sort): Ground => {
        if (typeof tree === "object")
          return frame.node(
            tree.symbol,
            tree.operands.map((each, position) => ground(each, at(tree.symbol.domain, position))),
          );
        return tree !== undefined && tree < 0 ? at(given, -1 - tree) : frame.any(sort);
      };
      const valueFor = (own: number): Ground => ground(values.get(own), this.#sortIn(premise, own));
      return "sorts" in premise
        ? this.#instance(
            premise,
            premise.sorts.map((_, own) => valueFor(own)),
          )
        : groundClause(frame, premise, valueFor);
    });
    const literals = groundLiterals(frame, step, given);
    const counters = literals.map((literal) => hypothesis(not(propositionOf(literal))));
    const denials = literals.map(({ holds, atom }, position) =>
      denialOf(holds, atom, at(counters, position)),
    );
    const contradiction = refuteGround(frame, [...denials, ...premises], this.#bounded(step.name));
    if (contradiction === undefined)
      throw new Unreadable(`its clause ${step.name} does not follow as it says`);
    return close("lambda", counters, finish(contradiction));
  }
}

function groundLiterals(frame: Frame, { literals }: Step, values: readonly Ground[]): Signed<Ground>[] {
  return literals.map(({ holds, atom }) => ({ holds, atom: frame.ground(atom, (own) => at(values, own)) }));
}

/** The clause whose one literal is the opposite of one that `counter` refutes. */
function denialOf(holds: boolean, atom: Ground, counter: Term): GroundClause {
  const proof = holds ? assuming(not(not(atom.term)), (irrefutable) => apply(irrefutable, counter)) : counter;
  return { literals: [{ holds: !holds, atom }], proof };
}
