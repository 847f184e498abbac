// Total, simply typed stand-ins for functions that take proofs, ghosts or values of subsets, or that give such a
// value. A stand-in is a variable, with the hypothesis that it agrees with its function wherever that is defined.
// Both are supplied around the finished proof, by a function that tests the preconditions.

import { Interpreter } from "../../evaluate/interpreter.ts";
import { Meter } from "../../evaluate/meter.ts";
import { isData, signatureOf, type Value } from "../../evaluate/values.ts";
import { Inhabitants } from "../../proof/inhabitants.ts";
import { equals, proofOf, reflexive, symmetric, transitive } from "../../proof/rules/equation.ts";
import { applyLambdas, matchOf, select } from "../../proof/rules/steps.ts";
import { apply, applyAll, argumentFor, close, hypothesis, implies, motive, spine } from "../../term/build.ts";
import { isTypeOrDictionary } from "../../term/dictionaries.ts";
import { isBool, isInt, isNat, type Library } from "../../term/library.ts";
import { TermMap } from "../../term/map.ts";
import { booleanValue, destructure, integerValue, numeralValue } from "../../term/recognise.ts";
import { asSubset, carrierOf } from "../../term/subsets.ts";
import {
  expose,
  freeVariables,
  instantiate,
  mentions,
  Substituter,
  substitute,
} from "../../term/substitute.ts";
import { node, type Term, type Variable, variable } from "../../term/term.ts";
import { alternatives, eliminate, typeOf } from "../../term/typing.ts";
import { generalised, quantified, required } from "./clauses.ts";

export interface Precondition {
  readonly evidence: Variable;
  /** The Boolean that decides it. */
  readonly test: Term;
  /** From a proof that the test is true, one of the precondition; and the other way. */
  readonly enter: (passed: Term) => Term;
  readonly leave: (evidence: Term) => Term;
}

export interface Total {
  readonly standIn: Variable;
  /** The function's own, but with a value and a proof in the place of each value of a subset. */
  readonly parameters: readonly Variable[];
  /** Those of the parameters that the stand-in takes. */
  readonly values: readonly Variable[];
  readonly preconditions: readonly Precondition[];
  /** The function at the parameters, or what that holds if it is a value of a subset. */
  readonly call: Term;
  /** `∀ parameters, call = standIn values` */
  readonly agreement: Variable;
  /** Any value of the result's type, if there are preconditions. */
  readonly fallback: Term | undefined;
}

const STEPS_FOR_AN_EXAMPLE = 10_000;

export class Totals {
  readonly #library: Library;
  readonly #context: readonly Variable[];
  readonly #inhabitants: Inhabitants;
  readonly #known = new TermMap<{ readonly total: Total | undefined }>();
  readonly #all = new Map<Term, Total>();
  /** Hypotheses that relate tests to what they decide. They are left to `smt`. */
  readonly #decisions: Variable[] = [];

  constructor(library: Library, context: readonly Variable[]) {
    this.#library = library;
    this.#context = context;
    this.#inhabitants = new Inhabitants(
      library,
      context.filter(({ sort }) => sort === "term"),
    );
  }

  /** A call in the goal shows that its type has a value, even if the type is a parameter. */
  see(call: Term): void {
    const isInScope = freeVariables(call).every(
      (each) => each.mode === "type" || this.#context.includes(each),
    );
    if (isInScope && this.#inhabitants.of(typeOf(call)) === undefined)
      this.#inhabitants.see(call, typeOf(call));
  }

  /** Nothing if a precondition cannot be tested, or if the result's type seems to have no value. */
  of(head: Term): Total | undefined {
    return this.#known.obtain(head, () => ({ total: this.#totalise(head) })).total;
  }

  /** For making the values of a subset that depends on no variable. */
  wrapperOf(type: Term): Total | undefined {
    return this.#known.obtain(type, () => ({ total: this.#wrapper(type) })).total;
  }

  withStandIn(term: Term): Total | undefined {
    return this.#all.get(term);
  }

  /** Whether `supply` binds a variable. */
  binds(name: Variable): boolean {
    const isOwn = ({ standIn, agreement }: Total): boolean => name === standIn || name === agreement;
    return this.#decisions.includes(name) || [...this.#all.values()].some(isOwn);
  }

  /** A proof that no longer mentions the stand-ins. */
  async supply(given: Term, prove: (statement: Term) => Promise<Term>): Promise<Term> {
    if (this.#all.size === 0) return given;
    const used = freeVariables(given);
    let proof = given;
    for (const total of this.#all.values())
      if (used.includes(total.standIn))
        proof = applyAll(close("lambda", [total.standIn, total.agreement], proof), this.#witnesses(total));
    for (const name of this.#decisions.toReversed())
      if (mentions(proof, [name])) proof = apply(node("lambda", name, proof), await prove(name.type));
    return proof;
  }

  #totalise(head: Term): Total | undefined {
    const renamer = new Substituter();
    const parameters: Variable[] = [];
    const given = signatureOf(typeOf(head)).parameters.map((declared) => {
      const type = renamer.apply(declared.type);
      const subset = declared.mode === "proof" ? undefined : asSubset(type);
      const own = variable(
        "",
        declared.mode === "proof" ? "proof" : "value",
        subset?.operands[0].type ?? type,
      );
      const evidence = subset && hypothesis(instantiate(subset, own));
      const value = evidence ? node("pair", type, own, evidence) : own;
      parameters.push(own, ...(evidence ? [evidence] : []));
      renamer.set(declared, value);
      return argumentFor(declared, value);
    });
    const whole = applyAll(head, given);
    const call = asSubset(typeOf(whole)) ? carrierOf(whole, typeOf(whole)) : whole;
    const { head: definition } = spine(head);
    const name = definition.kind === "global" ? definition.global.name : "";
    return this.#standInFor(name, parameters, call, () => this.#inhabitants.of(typeOf(call)));
  }

  #wrapper(type: Term): Total | undefined {
    const subset = asSubset(type);
    if (subset === undefined || !freeVariables(type).every(isTypeOrDictionary)) return undefined;
    const value = variable("", "value", subset.operands[0].type);
    const evidence = hypothesis(instantiate(subset, value));
    const call = node("pair", type, value, evidence);
    return this.#standInFor("", [value, evidence], call, ([precondition]) => {
      const test = required(precondition).test;
      const example = this.#examplesFor(value, test).find((each) =>
        this.#holds(substitute(test, [value], [each])),
      );
      if (example === undefined) return undefined;
      const met = hypothesis(instantiate(subset, example));
      this.#decisions.push(met);
      return node("pair", type, example, met);
    });
  }

  /** Some small values, and the numerals in a test with their neighbours. */
  #examplesFor({ type }: Variable, test: Term): Term[] {
    const library = this.#library;
    if (!isNat(type) && !isInt(type)) return this.#inhabitants.ofEachShape(type);
    const numbers = (term: Term): bigint[] => {
      const number = numeralValue(term) ?? integerValue(term);
      return number === undefined ? spine(term).values.flatMap(numbers) : [number, number + 1n, number - 1n];
    };
    return [0n, 1n, ...numbers(test)].flatMap((each) =>
      isInt(type) ? library.integer(each) : each < 0n ? [] : library.numeral(each),
    );
  }

  #holds(test: Term): boolean {
    const meter = new Meter(() => undefined);
    const evaluate = (): Value => new Interpreter(this.#library, new Map(), meter.step).evaluate(test);
    const value = meter.evaluating(STEPS_FOR_AN_EXAMPLE, evaluate) ?? null;
    return isData(value) && value.index === 1;
  }

  #standInFor(
    name: string,
    parameters: readonly Variable[],
    call: Term,
    anyResult: (preconditions: readonly Precondition[]) => Term | undefined,
  ): Total | undefined {
    const [result, values] = [typeOf(call), parameters.filter(({ mode }) => mode === "value")];
    if ([result, ...values.map(({ type }) => type)].some((type) => mentions(type, parameters)))
      return undefined;
    const preconditions = parameters.flatMap((evidence, position) =>
      evidence.mode === "proof" ? [this.#precondition(evidence, parameters.slice(0, position))] : [],
    );
    if (!preconditions.every((each) => each !== undefined)) return undefined;
    const fallback = preconditions.length === 0 ? undefined : anyResult(preconditions);
    if (preconditions.length > 0 && fallback === undefined) return undefined;
    const standIn = variable(name, "ghost", quantified(values, result, "value"));
    const agreement = hypothesis(quantified(parameters, equals(call, applyAll(standIn, values))));
    const total = { standIn, parameters, values, preconditions, call, agreement, fallback };
    this.#all.set(standIn, total);
    return total;
  }

  #precondition(evidence: Variable, before: readonly Variable[]): Precondition | undefined {
    const shape = expose(evidence.type);
    if (shape.kind === "equal" && booleanValue(shape.operands[2]) === true)
      return { evidence, test: shape.operands[1], enter: (proof) => proof, leave: (proof) => proof };
    const test = this.#testOf(evidence.type);
    if (test === undefined) return undefined;
    const passed = this.#library.is(test, true);
    const lemma = (premise: Term, conclusion: Term): Precondition["enter"] => {
      const name = hypothesis(quantified(before, implies(premise, conclusion)));
      this.#decisions.push(name);
      return (proof) => applyAll(name, [...before, proof]);
    };
    return { evidence, test, enter: lemma(passed, evidence.type), leave: lemma(evidence.type, passed) };
  }

  #testOf(proposition: Term): Term | undefined {
    const [library, shape] = [this.#library, expose(proposition)];
    const joined = (name: string, ...parts: readonly (Term | undefined)[]): Term | undefined =>
      parts.every((each) => each !== undefined) ? library.call(name, ...parts) : undefined;
    switch (shape.kind) {
      case "truth":
      case "falsity":
        return library.boolean(shape.kind === "truth");
      case "sum":
        return joined("or", ...shape.operands.map((side) => this.#testOf(side)));
      case "pi":
      case "sigma": {
        const [bound, body] = shape.operands;
        if (bound.mode !== "proof" || mentions(body, [bound])) return undefined;
        const [first, second] = [this.#testOf(bound.type), this.#testOf(body)];
        if (shape.kind === "sigma") return joined("and", first, second);
        return expose(body).kind === "falsity"
          ? joined("not", first)
          : joined("or", joined("not", first), second);
      }
      case "equal": {
        const [type, left, right] = shape.operands;
        if (booleanValue(right) === true) return left;
        if (isBool(type)) return joined("Bool.equal", left, right);
        if (isNat(type) || isInt(type)) return joined(isNat(type) ? "Nat.equal" : "Int.equal", left, right);
        const built = destructure(right);
        if (built?.fields.length !== 0) return undefined;
        const truth = motive(type, () => library.bool);
        return eliminate(truth, left, alternatives(type) ?? [], (_, __, each) =>
          library.boolean(each === built.index),
        );
      }
      default:
        return undefined;
    }
  }

  /** The function that a stand-in stands for, and the proof of their agreement. */
  #witnesses({ parameters, values, preconditions, call, fallback }: Total): [Term, Term] {
    const library = this.#library;
    const tested = preconditions.reduceRight((inner, { evidence, test, enter }) => {
      const [yes, no] = [hypothesis(library.is(test, true)), hypothesis(library.is(test, false))];
      const taken = substitute(inner, [evidence], [enter(yes)]);
      const branches = [node("lambda", yes, taken), node("lambda", no, required(fallback))];
      return applyAll(library.instance("ite", typeOf(call)), [test, ...branches]);
    }, call);
    const copier = new Substituter();
    const copies = values.map((each) => copier.rename(each));
    const witness = close("lambda", copies, copier.apply(tested));
    const agreement = preconditions.reduce(
      (chain, { evidence, test, leave }) => {
        const known = { left: test, right: library.boolean(true), proof: leave(evidence) };
        return transitive(chain, required(select(library, required(matchOf(chain.right)), known)));
      },
      applyLambdas(reflexive(applyAll(witness, values)), values.length),
    );
    return [witness, generalised(parameters, proofOf(symmetric(agreement)))];
  }
}
