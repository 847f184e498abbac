// The Boolean equalities that one file has needed, each derived at its first use.

import { equalitySource, FUNCTION, TYPE } from "../../elaborate/data/equality.ts";
import { elaborateDeclaration } from "../../elaborate/proofs/proving.ts";
import { naming } from "../../elaborate/scope.ts";
import { Failure } from "../../syntax/failure.ts";
import { TermMap } from "../../term/compare.ts";
import { DERIVED_EQUALITY } from "../../term/names.ts";
import { settle } from "../../term/substitute.ts";
import { type Global, globalUse, type Term } from "../../term/term.ts";
import { FileEnvironment, type Surroundings } from "../source/environment.ts";
import { Namespace } from "../source/namespace.ts";
import { Batch } from "./group.ts";

export class Equalities {
  /** No name of the user's is in sight. */
  readonly #surroundings: Surroundings;
  readonly #namespace: Namespace;
  readonly #derived = new TermMap<{ readonly batch: Batch; readonly test: Global }>();
  #count = 0;

  constructor(surroundings: Surroundings) {
    this.#namespace = surroundings.namespace;
    this.#surroundings = { ...surroundings, namespace: new Namespace(surroundings.workspace.stdlib) };
  }

  /** The function, which `user` then needs. Nothing if the type has none. */
  on(given: Term, user: Batch): Global | undefined {
    const type = settle(given);
    const [definition, theorem] = equalitySource(type) ?? [];
    if (definition === undefined || theorem === undefined) return undefined;
    let derived = this.#derived.get(type);
    if (derived === undefined) {
      const batch = new Batch(this.#surroundings);
      const name = `${DERIVED_EQUALITY}${++this.#count}`;
      const environment = new FileEnvironment(this.#surroundings, name, (inner) => this.on(inner, batch));
      const declare = (syntax: typeof definition, own: string, test?: Global): Global | undefined => {
        const names = [
          naming(TYPE, type, type),
          ...(test ? [naming(FUNCTION, globalUse(test), test.statement)] : []),
        ];
        batch.add(elaborateDeclaration(environment, syntax, { name: own, names }).products);
        return batch.globals.find((global) => global.name === own);
      };
      try {
        const test = declare(definition, name);
        const meaning = test && declare(theorem, `${name}.iff`, test);
        if (test === undefined || meaning === undefined) return undefined;
        environment.library.attach(test, "iff", meaning);
        this.#namespace.declareGenerated(undefined, batch.globals);
        derived = this.#derived.add(type, { batch, test });
      } catch (error) {
        if (error instanceof Failure) return undefined;
        throw error;
      }
    }
    user.needs.add(derived.batch);
    return derived.test;
  }
}
