// A declaration of the source, as the declarations that the kernel is to check.

import type { Warning } from "../syntax/source.ts";
import { type Abbreviation, type Declaration, membersOf } from "../syntax/tree.ts";
import { settle } from "../term/substitute.ts";
import { withGroups } from "./binders.ts";
import { declareDatatypes } from "./data/datatypes.ts";
import { declareDefinition } from "./definitions.ts";
import { type Elaborator, sorted } from "./elaborator.ts";
import { declareGroup } from "./mutual.ts";
import type { Product } from "./output.ts";
import { declarePredicates } from "./predicates/declaration.ts";
import type { Naming } from "./scope.ts";
import { warnOfGuesses, warnOfRedefinition } from "./warnings.ts";

export interface Elaborated {
  /** One of them has the name of the declaration, or of each member of a group. The others serve it. */
  readonly products: readonly Product[];
  readonly warnings: readonly Warning[];
}

/** `names` are for a declaration that the user did not write. Throws a `Failure` at the first error. */
export function declare(
  elaborator: Elaborator,
  syntax: Declaration,
  names: readonly Naming[] = [],
): Elaborated {
  const { scope, output, evidence } = elaborator;
  scope.within({ names }, () => declareByKind(elaborator, syntax));
  // A type that only a proof would show is of no account. Any other fails the comparison with the certificate.
  if (!evidence.isUnread) elaborator.unifier.refuseUnsolved();
  warnOfGuesses(elaborator);
  for (const member of membersOf(syntax))
    for (const { name } of [member, ...(member.kind === "data" ? member.constructors : [])])
      warnOfRedefinition(elaborator, name);
  return { products: output.finish(), warnings: [...output.warnings.values()] };
}

function declareByKind(elaborator: Elaborator, syntax: Declaration): void {
  switch (syntax.kind) {
    case "def":
    case "theorem":
      declareDefinition(elaborator, syntax);
      break;
    case "type":
    case "prop":
      declareAbbreviation(elaborator, syntax);
      break;
    case "data":
      declareDatatypes(elaborator, [syntax]);
      break;
    case "inductive":
      declarePredicates(elaborator, [syntax]);
      break;
    case "mutual": {
      const datatypes = syntax.members.filter((each) => each.kind === "data");
      const definitions = syntax.members.filter((each) => "measure" in each);
      if (datatypes.length > 0) declareDatatypes(elaborator, datatypes);
      else if (definitions.length > 0) declareGroup(elaborator, definitions);
      else
        declarePredicates(
          elaborator,
          syntax.members.filter((each) => each.kind === "inductive"),
        );
    }
  }
}

function declareAbbreviation(elaborator: Elaborator, { kind, groups, body }: Abbreviation): void {
  const { output } = elaborator;
  withGroups(elaborator, groups, { plain: "value", types: true, isStated: true }, (parameters) => {
    const statement = sorted(elaborator, body, kind === "type" ? "type" : "proposition");
    output.add(() => {
      for (const parameter of parameters) parameter.type = settle(parameter.type);
      const parts = { parameters, statement: settle(statement), body: undefined, constructors: [] };
      return { global: { module: output.module, name: output.name, kind: "abbreviation", ...parts } };
    });
  });
}
