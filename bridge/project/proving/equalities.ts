// The Boolean equalities that one file has needed, each derived at its first use.

import { equalitySource, FUNCTION, TYPE } from "../../elaborate/data/equality.ts";
import { elaborateDeclaration } from "../../elaborate/proofs/proving.ts";
import { naming } from "../../elaborate/scope.ts";
import { Failure } from "../../syntax/failure.ts";
import { TermMap } from "../../term/map.ts";
import { DERIVED_EQUALITY } from "../../term/names.ts";
import { settle } from "../../term/substitute.ts";
import { type Global, globalUse, type Term } from "../../term/term.ts";
import { FileEnvironment, type FileState } from "../source/environment.ts";
import { Namespace } from "../source/namespace.ts";
import { DeclarationGroup } from "./group.ts";

export class Equalities {
  /** No name of the user's is in sight. */
  readonly #state: FileState;
  readonly #namespace: Namespace;
  readonly #derived = new TermMap<{ readonly group: DeclarationGroup; readonly test: Global }>();
  #count = 0;

  constructor(state: FileState) {
    this.#namespace = state.namespace;
    this.#state = { ...state, namespace: new Namespace(state.workspace.stdlib) };
  }

  /** The function, which `user` then needs. Nothing if the type has none. */
  on(given: Term, user: DeclarationGroup): Global | undefined {
    const type = settle(given);
    const [definition, theorem] = equalitySource(type) ?? [];
    if (definition === undefined || theorem === undefined) return undefined;
    let derived = this.#derived.get(type);
    if (derived === undefined) {
      const group = new DeclarationGroup(this.#state);
      const name = `${DERIVED_EQUALITY}${++this.#count}`;
      const environment = new FileEnvironment(this.#state, name, (inner) => this.on(inner, group));
      const declare = (syntax: typeof definition, own: string, test?: Global): Global | undefined => {
        const names = [
          naming(TYPE, type, type),
          ...(test ? [naming(FUNCTION, globalUse(test), test.statement)] : []),
        ];
        group.add(elaborateDeclaration(environment, syntax, { name: own, names }).products);
        return group.globals.find((global) => global.name === own);
      };
      try {
        const test = declare(definition, name);
        const meaning = test && declare(theorem, `${name}.iff`, test);
        if (test === undefined || meaning === undefined) return undefined;
        environment.library.attach(test, "iff", meaning);
        this.#namespace.declareGenerated(undefined, group.globals);
        derived = this.#derived.add(type, { group, test });
      } catch (error) {
        if (error instanceof Failure) return undefined;
        throw error;
      }
    }
    user.needs.add(derived.group);
    return derived.test;
  }
}
