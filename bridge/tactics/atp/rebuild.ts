// Rebuilds a derivation, clause by clause. A clause with no Skolem function is proved once, as a lemma about all
// values of its variables. Any other is proved for each instance that is needed, since its witnesses differ.

import {
  type Clausifier,
  countersOf,
  type GroundClause,
  groundClause,
  type Input,
} from "../../proof/firstorder/clausify.ts";
import { Frame, type Ground } from "../../proof/firstorder/frames.ts";
import {
  isEquation,
  isVariable,
  parameter,
  partsOf,
  type Signed,
  type Tree,
  type TreeSort,
  variableOf,
  variablesOf,
} from "../../proof/firstorder/trees.ts";
import { apply, applyAll, assuming, at, close, hypothesis, not } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import { compound, FALSITY, type Term, type Variable } from "../../term/term.ts";
import { type Clause, type Discharge, Unreadable } from "./derivation.ts";
import { isSameAtom } from "./inferences.ts";
import { justify, subsumption, type Values } from "./justification.ts";
import { refuteGround } from "./tableau.ts";

/** A clause of the derivation, with what it follows from. Its variables count from 0. */
interface Step {
  readonly name: string;
  readonly literals: readonly Signed[];
  readonly sorts: readonly TreeSort[];
  readonly uses: readonly { readonly premise: Step | Input; readonly values: Values }[];
  readonly instances: Map<string, GroundClause>;
  readonly split: "assumed" | Record<keyof Discharge, Step> | undefined;
  /** For an assumption, a hypothesis. */
  lemma?: Term;
  /** Of an assumption. */
  refutation?: Term;
}

const MOST_WORK = 300_000;

/** A proof of ⊥ inside the clausifier's frame, from the empty clause of a derivation. Throws `Unreadable`. */
export type Rebuilder = (empty: Clause) => Term;

export function rebuilderOf(clausifier: Clausifier, inputs: readonly Input[], tick: () => void): Rebuilder {
  const { frame: root, vocabulary } = clausifier;
  const steps = new Map<Clause, Step>();
  return (empty) => instanceOf(stepOf(empty), []).proof;

  /** One step must not take the time that another derivation could use. */
  function bounded(name: string): () => void {
    let work = 0;
    return () => {
      tick();
      if (++work > MOST_WORK) throw new Unreadable(`no way is found to its clause ${name}`);
    };
  }

  function stepOf(clause: Clause): Step {
    return obtain(steps, clause, () => {
      const { name, literals, split: own } = clause;
      const split =
        typeof own === "object"
          ? { assumption: stepOf(own.assumption), empty: stepOf(own.empty), joint: stepOf(own.joint) }
          : own;
      const uses = split === undefined ? usesOf(clause) : [];
      const sorts =
        typeof split === "object"
          ? split.joint.sorts.slice(0, variablesOf(literals).length)
          : sortsOf(literals, uses);
      return { name, literals, uses, sorts, split, instances: new Map() };
    });
  }

  function usesOf(clause: Clause): Step["uses"] {
    const { name, literals, inference } = clause;
    const isTautology = literals.some(({ holds, atom }) =>
      literals.some((other) => other.holds !== holds && isSameAtom(atom, other.atom)),
    );
    if (isTautology) return [];
    const found = inference && justify(vocabulary, inference, literals, bounded(name));
    if (found === undefined) return [inputFor(clause)];
    return found.map(({ premise, values }) => ({ premise: stepOf(premise), values }));
  }

  function inputFor({ name, literals, inference }: Clause): Step["uses"][number] {
    for (const premise of inference === undefined ? inputs : []) {
      const values = subsumption(premise.literals, literals, tick);
      if (values !== undefined) return { premise, values };
    }
    throw new Unreadable(
      `its clause ${name} ${inference ? "does not follow as it says" : "is not in the problem"}`,
    );
  }

  function sortsOf(literals: readonly Signed[], uses: Step["uses"]): TreeSort[] {
    const found: TreeSort[] = [];
    const sortOf = (tree: Tree): TreeSort | undefined =>
      isVariable(tree) ? found[tree.symbol.index] : tree.symbol.sort;
    const visit = (tree: Tree, sort: TreeSort | undefined): void => {
      const { kind, index, domain } = tree.symbol;
      if (kind === "unknown") return;
      if (kind === "parameter" && sort !== undefined) found[index] ??= sort;
      if (sort !== undefined && sort !== sortOf(tree)) throw new Unreadable("it mixes up two types");
      const shared = isEquation(tree)
        ? tree.operands.map(sortOf).find((each) => each !== undefined)
        : undefined;
      for (const [position, operand] of tree.operands.entries()) visit(operand, shared ?? domain[position]);
    };
    for (const { premise, values } of uses)
      for (const [own, value] of values) visit(value, sortIn(premise, own));
    for (const { atom } of literals) visit(atom, undefined);
    return variablesOf(literals).map((_, position) => {
      const sort = found[position] ?? vocabulary.variables[0];
      if (sort?.inhabitant === undefined)
        throw new Unreadable("it has a variable of a type that may be empty");
      return sort;
    });
  }

  function instanceOf(step: Step, values: readonly Ground[]): GroundClause {
    const key = values.map(({ serial }) => serial).join();
    return obtain(step.instances, key, () => {
      const frame = root.ownerOf(values);
      const literals = groundLiterals(frame, step, values);
      const isLemma = step.split === "assumed" || (values.length > 0 && !hasSkolemFunction(step));
      const terms = values.map(({ term }) => term);
      return { literals, proof: isLemma ? applyAll(lemmaOf(step), terms) : prove(frame, step, values) };
    });
  }

  function lemmaOf(step: Step): Term {
    if (step.lemma !== undefined) return step.lemma;
    const { frame, variables, values } = generic(root, step);
    if (step.split !== "assumed") {
      const proof = prove(frame, step, values, (body) => frame.close(body));
      step.lemma = close("lambda", variables, proof);
    } else {
      const counters = countersOf(groundLiterals(frame, step, values));
      if (frame.skolems.length > 0)
        throw new Unreadable("it assumes something of all the values of a Skolem function");
      step.lemma = hypothesis(close("pi", [...variables, ...counters], FALSITY));
    }
    return step.lemma;
  }

  /** The empty clause, with its assumption proved from the denial of a clause. */
  function discharge(
    outer: Frame,
    { assumption, empty, joint }: Record<keyof Discharge, Step>,
    given: readonly Ground[],
    counters: readonly Term[],
  ): Term {
    const { frame, variables, values } = generic(outer, assumption);
    const own = countersOf(groundLiterals(frame, assumption, values));
    const clash = applyAll(instanceOf(joint, [...given, ...values]).proof, [...counters, ...own]);
    assumption.refutation ??= compound("lambda", [lemmaOf(assumption), instanceOf(empty, []).proof]);
    return apply(assumption.refutation, close("lambda", [...variables, ...own], frame.close(clash)));
  }

  function prove(
    frame: Frame,
    step: Step,
    given: readonly Ground[],
    finish = (body: Term): Term => body,
  ): Term {
    const literals = groundLiterals(frame, step, given);
    const counters = countersOf(literals);
    if (typeof step.split === "object")
      return close("lambda", counters, finish(discharge(frame, step.split, given, counters)));
    const premises = step.uses.map(({ premise, values }) => {
      const ground = (tree: Tree | undefined, sort: TreeSort): Ground => {
        if (tree === undefined || tree.symbol.kind === "unknown") return frame.any(sort);
        const { symbol } = tree;
        if (symbol.kind === "parameter") return at(given, symbol.index);
        const operands = tree.operands.map((each, position) => ground(each, at(symbol.domain, position)));
        return frame.node(symbol, operands);
      };
      const valueFor = (own: Tree): Ground => ground(values.get(own), sortIn(premise, own));
      if (!("sorts" in premise)) return groundClause(frame, premise, valueFor);
      const parameters = premise.sorts.map((_, position) => parameter(vocabulary.unsorted, position));
      return instanceOf(premise, parameters.map(valueFor));
    });
    const denials = literals.map(({ holds, atom }, position) =>
      denialOf(holds, atom, at(counters, position)),
    );
    const contradiction = refuteGround(frame, [...denials, ...premises], bounded(step.name));
    if (contradiction === undefined)
      throw new Unreadable(`its clause ${step.name} does not follow as it says`);
    return close("lambda", counters, finish(contradiction));
  }
}

function sortIn(premise: Step | Input, { symbol }: Tree): TreeSort {
  return "sorts" in premise ? at(premise.sorts, symbol.index) : symbol.sort;
}

function hasSkolemFunction({ literals }: Step): boolean {
  const parts = [...partsOf(literals.map(({ atom }) => atom))];
  return parts.some((part) => part.symbol.kind === "skolem" && part.operands.length > 0);
}

/** A new frame, with a variable for each of a clause's. */
function generic(outer: Frame, { sorts }: Step): { frame: Frame; variables: Variable[]; values: Ground[] } {
  const frame = new Frame(outer);
  const values = sorts.map((sort) => frame.variable(sort));
  return { frame, variables: values.map(variableOf), values };
}

function groundLiterals(frame: Frame, { literals }: Step, values: readonly Ground[]): Signed<Ground>[] {
  return literals.map(({ holds, atom }) => ({
    holds,
    atom: frame.ground(atom, (own) => at(values, own.symbol.index)),
  }));
}

/** The clause whose one literal is the opposite of one that `counter` refutes. */
function denialOf(holds: boolean, atom: Ground, counter: Term): GroundClause {
  const proof = holds ? assuming(not(not(atom.term)), (irrefutable) => apply(irrefutable, counter)) : counter;
  return { literals: [{ holds: !holds, atom }], proof };
}
