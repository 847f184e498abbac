// Makes the declarations of a `mutual` group, once its calls have been shown to make progress.

import { compileProofs, type Member } from "../../proof/recursion/group.ts";
import { compileFunctions } from "../../proof/recursion/unrolling.ts";
import { at } from "../../term/build.ts";
import { GENERATED } from "../../term/names.ts";
import { settle } from "../../term/substitute.ts";
import { type Global, globalUse, type Term, type Variable } from "../../term/term.ts";
import { product, projection } from "../../term/tuples.ts";
import type { Elaborator } from "../elaborator.ts";

export function addGroup(
  { library, output, unifier }: Elaborator,
  names: readonly string[],
  types: readonly Variable[],
  given: readonly Member[],
): void {
  unifier.refuseUnsolved();
  const [{ module }, members] = [output, given.map(settled)];
  const theorem = (name: string, statement: Term, body: Term): Global => {
    return { module, name, kind: "theorem", parameters: types, statement, body, constructors: [] };
  };
  const theorems = (): Global[] => {
    const { statements, proof } = compileProofs(library, members);
    const whole = theorem(`${output.name}${GENERATED}together`, product(statements), proof);
    const parts = names.map((name, position) =>
      theorem(name, at(statements, position), projection(statements, globalUse(whole, types), position)),
    );
    return [whole, ...parts];
  };
  const full = names.map((name) => ({ module, name }));
  const isProof = at(members, 0).result.sort === "proposition";
  for (const global of isProof
    ? theorems()
    : compileFunctions({ library, types, captured: [] }, full, members))
    output.add(() => ({ global }));
}

function settled({ parameters, result, measure, callees, body, written }: Member): Member {
  const done = new Map<Term, Term>();
  const own = (term: Term): Term => settle(term, done);
  for (const each of [...parameters, ...callees]) each.type = own(each.type);
  return {
    parameters,
    callees,
    result: own(result),
    measure: measure.map(own),
    body: own(body),
    written: written && own(written),
  };
}
