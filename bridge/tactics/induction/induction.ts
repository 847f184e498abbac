// Structural induction on one parameter of a clause, with the others generalised: its cases, and its proof from theirs.

import {
  make,
  type Tree,
  type TreeSort,
  type TreeSymbol,
  termOf,
  unknown,
  variableOf,
} from "../../proof/firstorder/trees.ts";
import { conjunct } from "../../proof/rules/logic.ts";
import { and, applyAll, at, close, motive } from "../../term/build.ts";
import { substitute } from "../../term/substitute.ts";
import { node, type Term } from "../../term/term.ts";
import type { Alternative } from "../../term/typing.ts";
import { eliminate } from "../../term/typing.ts";
import { assume, type Clause, discharge, type Fact, literalAt, type Proof, statementOf } from "./clauses.ts";
import type { Hypothesis } from "./instances.ts";

export interface Case {
  readonly facts: readonly Fact[];
  readonly hypotheses: readonly Hypothesis[];
}

export interface Scheme {
  readonly cases: readonly Case[];
  /** The clause, from a proof of ⊥ for each case. */
  readonly build: (refutations: readonly Proof[]) => Term;
}

export function freshValue(built: TreeSymbol): Tree {
  return make(
    built,
    built.domain.map((sort) => unknown(sort, "value")),
  );
}

function recursiveFields({ domain, sort }: TreeSymbol): number[] {
  return domain.flatMap((each, position) => (each === sort ? position : []));
}

export function alternativeOf(value: Tree): Alternative {
  const { symbol, operands } = value;
  return {
    name: symbol.name,
    fields: operands.map(variableOf),
    recursive: recursiveFields(symbol),
    value: termOf(value),
  };
}

/** The constructor that adds one to a number or a list, if the sort is like those. */
export function stepOf({ constructors }: TreeSort): TreeSymbol | undefined {
  const [step, another] = constructors.filter((each) => recursiveFields(each).length > 0);
  return step !== undefined && another === undefined && recursiveFields(step).length === 1 ? step : undefined;
}

/** The clause at new variables, with no induction. */
export function direct({ parameters, literals }: Clause): Scheme {
  const values = parameters.map(({ symbol }) => unknown(symbol.sort));
  const facts = literals.map((each) => assume(literalAt(each, values)));
  return {
    cases: [{ facts, hypotheses: [] }],
    build: (refutations) => close("lambda", values.map(variableOf), discharge(facts, at(refutations, 0)())),
  };
}

export class Induction {
  readonly #clause: Clause;
  readonly #position: number;
  readonly #sort: TreeSort;
  readonly #cases: Case[] = [];
  #refutations: readonly Proof[] = [];
  /** For each recursive field, the proof of the motive at it. */
  readonly #results = new Map<Tree, Term>();

  constructor(clause: Clause, position: number) {
    this.#clause = clause;
    this.#position = position;
    this.#sort = at(clause.parameters, position).symbol.sort;
  }

  byOneStep(): Scheme {
    const values = this.#sort.constructors.map(freshValue);
    const branches = values.map((value) =>
      this.#case(
        value,
        this.#fieldsOf(value).map((field) => [field, () => this.#result(field)] as const),
      ),
    );
    return this.#scheme(
      values,
      branches,
      (value) => this.#claim(value),
      (proof) => proof,
    );
  }

  /** Proves the clause of a value together with that of the values one step above it. */
  byTwoSteps(step: TreeSymbol): Scheme {
    const link = at(recursiveFields(step), 0);
    const others = (): Tree[] => step.domain.map((sort) => unknown(sort));
    const claim = (value: Term): Term => {
      const fields = others().map(variableOf);
      const above = step.build((fields as readonly Term[]).with(link, value));
      return and(this.#claim(value), close("pi", fields.toSpliced(link, 1), this.#claim(above)));
    };
    const half = (field: Tree, side: 0 | 1): Term =>
      conjunct(this.#result(field), claim(termOf(field)), side);
    const values = this.#sort.constructors.map(freshValue);
    const branches = values.map((value): Proof => {
      const [field] = this.#fieldsOf(value);
      const own: Proof = field
        ? () => applyAll(half(field, 1), value.operands.toSpliced(link, 1).map(termOf))
        : this.#case(value, []);
      const fields = others();
      const above = this.#case(
        make(step, fields.with(link, value)),
        field
          ? [
              [field, () => half(field, 0)],
              [value, own],
            ]
          : [],
      );
      return () =>
        node(
          "pair",
          claim(termOf(value)),
          own(),
          close("lambda", fields.toSpliced(link, 1).map(variableOf), above()),
        );
    });
    return this.#scheme(values, branches, claim, (proof, value) => conjunct(proof, claim(value), 0));
  }

  #fieldsOf(value: Tree): Tree[] {
    return recursiveFields(value.symbol).map((position) => at(value.operands, position));
  }

  #result(field: Tree): Term {
    const result = this.#results.get(field);
    if (result === undefined) throw new Error("an induction hypothesis is used outside its case");
    return result;
  }

  /** The clause at a value, for all values of the other parameters. */
  #claim(value: Term): Term {
    const { parameters, literals } = this.#clause;
    const statement = statementOf({ parameters: parameters.toSpliced(this.#position, 1), literals });
    return substitute(statement, [variableOf(at(parameters, this.#position))], [value]);
  }

  /** Adds the case for a value. The result proves the claim at it. */
  #case(value: Tree, smaller: readonly (readonly [Tree, Proof])[]): Proof {
    const [{ parameters, literals }, position] = [this.#clause, this.#position];
    const defaults = parameters.map(({ symbol }) => unknown(symbol.sort)).with(position, value);
    const facts = literals.map((each) => assume(literalAt(each, defaults)));
    const hypotheses = smaller.map(([field, proof]) => ({
      parameters: parameters.toSpliced(position, 1),
      literals: literals.map((each) => literalAt(each, parameters.with(position, field))),
      defaults,
      proof,
    }));
    const index = this.#cases.push({ facts, hypotheses }) - 1;
    return () =>
      close(
        "lambda",
        defaults.toSpliced(position, 1).map(variableOf),
        discharge(facts, at(this.#refutations, index)()),
      );
  }

  #scheme(
    values: readonly Tree[],
    branches: readonly Proof[],
    claim: (value: Term) => Term,
    project: (proof: Term, value: Term) => Term,
  ): Scheme {
    const build = (refutations: readonly Proof[]): Term => {
      this.#refutations = refutations;
      const variables = this.#clause.parameters.map(({ symbol }) => variableOf(unknown(symbol.sort)));
      const subject = at(variables, this.#position);
      const analysis = eliminate(
        motive(this.#sort.type, claim),
        subject,
        values.map(alternativeOf),
        (_, results, index) => {
          for (const [each, field] of this.#fieldsOf(at(values, index)).entries())
            this.#results.set(field, at(results, each));
          return at(branches, index)();
        },
      );
      return close(
        "lambda",
        variables,
        applyAll(project(analysis, subject), variables.toSpliced(this.#position, 1)),
      );
    };
    return { cases: this.#cases, build };
  }
}
