// Puts the checks of an exported function's arguments before its call.

import { show } from "../../syntax/printer.ts";
import { expose } from "../../term/substitute.ts";
import { type Term, type Variable, variable } from "../../term/term.ts";
import { signatureOf } from "../values.ts";
import { type Code, call, type Name, used } from "./code.ts";
import { Contracts } from "./contracts.ts";
import type { Linker } from "./linker.ts";
import { Lowering } from "./lowering.ts";

export class Guard {
  readonly contracts: Contracts;
  isNeeded = false;
  readonly #linker: Linker;
  readonly #lowering: Lowering;
  readonly #owner: string;

  constructor(linker: Linker, owner: string) {
    this.#linker = linker;
    this.#lowering = new Lowering(linker);
    this.#owner = owner;
    this.contracts = new Contracts(linker.library, linker.predicates);
  }

  around(
    type: Term,
    inner: (values: readonly Code[]) => Code,
    finish: (parameters: readonly Name[], result: string, body: Code) => string,
  ): string {
    const { parameters, result } = signatureOf(type);
    return this.#lowering.parameters(parameters, (values, names) => {
      const from = (position: number, passed: readonly Code[]): Code => {
        const [parameter, value] = [parameters[position], values[position]];
        if (parameter === undefined) return inner(passed);
        this.#lowering.assign(parameter, value);
        if (parameter.mode === "ghost") this.contracts.hide(parameter);
        if (value === undefined || expose(parameter.type).kind !== "pi") {
          const rest = (): Code => from(position + 1, value === undefined ? passed : [...passed, value]);
          return parameter.mode === "ghost" ? rest() : this.#checked(parameter, parameter.name, rest);
        }
        return from(position + 1, [...passed, this.#watched(parameter, value)]);
      };
      return finish(names, this.#linker.typeOf(result), from(0, []));
    });
  }

  #checked(subject: Variable, label: string, body: () => Code): Code {
    const lowering = this.#lowering;
    const { type, mode } = subject;
    const message = `${this.#owner}: ${mode === "proof" ? `${show(type)} does not hold` : `${label || "an argument"} is not of type ${show(type)}`}`;
    const requiring = (test: Term | undefined, rest: () => Code): Code => {
      if (test === undefined) return rest();
      this.isNeeded = true;
      const condition = lowering.expression(test);
      return { kind: "require", condition, message, body: rest() };
    };
    const from = ([first, ...others]: ReturnType<Contracts["solve"]>): Code => {
      if (first === undefined) return requiring(this.contracts.test(type, subject), body);
      return requiring(first.condition, () =>
        lowering.share(first.ghost, lowering.expression(first.value), (value) => {
          lowering.assign(first.ghost, value);
          return this.#checked(first.ghost, `the ghost ${first.ghost.name}`, () => from(others));
        }),
      );
    };
    return from(this.contracts.solve(type, subject));
  }

  /** A function of the caller's, with a check of each result that it gives. */
  #watched(parameter: Variable, callee: Code): Code {
    const [lowering, linker] = [this.#lowering, this.#linker];
    const wasNeeded = this.isNeeded;
    const from = (type: Term, partial: Code): Code => {
      const shape = expose(type);
      if (shape.kind !== "pi") {
        const result = variable("result", "value", type);
        return lowering.share(result, partial, (value) => {
          lowering.assign(result, value);
          return this.#checked(result, `a result of ${parameter.name || "an argument"}`, () => used(value));
        });
      }
      const [bound, rest] = shape.operands;
      if (bound.mode === "ghost") this.contracts.hide(bound);
      return lowering.parameters([bound], ([value], names) => {
        lowering.assign(bound, value);
        return {
          kind: "arrow",
          parameter: names[0],
          result: linker.typeOf(rest),
          body: from(rest, call(partial, names)),
        };
      });
    };
    this.isNeeded = false;
    const watched = from(parameter.type, callee);
    const chosen = this.isNeeded ? watched : callee;
    this.isNeeded ||= wasNeeded;
    return chosen;
  }
}
