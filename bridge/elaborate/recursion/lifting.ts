// Makes a declaration of a recursive function, wherever it is written.

import { asMember, compileFunction, type Recursion } from "../../proof/recursion/fuel.ts";
import { compileFunctions } from "../../proof/recursion/unrolling.ts";
import { fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import { applyAll, argumentFor, at, close } from "../../term/build.ts";
import { computationalVariables } from "../../term/recognise.ts";
import { freeVariables, isUnsolved, Substituter, settle } from "../../term/substitute.ts";
import { type Global, globalUse, node, type Term, type Variable } from "../../term/term.ts";
import type { Elaborator } from "../elaborator.ts";

/** Declares a recursive function of its own, with the variables that it uses from its scope as first parameters. */
export function lift(
  elaborator: Elaborator,
  name: string,
  given: Recursion,
  span: Span,
  types: readonly Variable[],
  isForConstraints: boolean,
): Term {
  const { library, output } = elaborator;
  const components = [given.measure, ...(given.later ?? [])];
  const whole = close(
    "lambda",
    [...given.parameters, given.self],
    components.reduce((rest, each) => node("pair", given.result, each, rest), given.body),
  );
  if (isUnsolved(whole))
    fail("type", span, "cannot infer a type in this recursive definition; give it, as in `(e : A)`");
  const outer = freeVariables(whole)
    .filter(({ mode }) => mode !== "type")
    .sort((one, other) => one.serial - other.serial);
  const computed = computationalVariables(...components, given.body);
  const [substituter, settled] = [new Substituter(), new Map<Term, Term>()];
  const copy = (bound: Variable, mode = bound.mode): Variable => {
    bound.type = settle(bound.type, settled);
    return substituter.rename(bound, bound.name, mode);
  };
  const captured = outer.map((each) =>
    copy(each, each.mode === "proof" ? "proof" : computed.has(each) ? "value" : "ghost"),
  );
  const [parameters, self] = [given.parameters.map((each) => copy(each)), copy(given.self)];
  const own = (term: Term): Term => substituter.apply(settle(term, settled));
  const recursion = {
    parameters,
    self,
    result: own(given.result),
    measure: own(given.measure),
    later: components.slice(1).map(own),
    body: own(given.body),
    isLong: given.isLong,
    written: given.written && own(given.written),
  };
  const outline = (): Global => {
    const statement = close("pi", [...captured, ...parameters], recursion.result);
    return {
      module: output.module,
      name,
      kind: "definition",
      parameters: types,
      statement,
      body: undefined,
      constructors: [],
    };
  };
  const compiled = (): (Global | undefined)[] => {
    const [member, full] = [asMember(recursion), { module: output.module, name }];
    if (member === undefined) {
      const { fuelled, definition, equation } = compileFunction(library, full, types, captured, recursion);
      return [fuelled, definition, equation];
    }
    return compileFunctions({ library, types, captured }, [full], [member]);
  };
  const globals = (isForConstraints ? [outline()] : compiled()).filter((each) => each !== undefined);
  for (const global of globals) output.add(() => ({ global }));
  const definition = at(
    globals.filter((each) => each.name === name),
    0,
  );
  if (name !== output.name) definition.captured = captured.length;
  const values = outer.map((each, position) => argumentFor(captured[position] ?? each, each));
  return applyAll(globalUse(definition, types), values);
}
