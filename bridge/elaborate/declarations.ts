// A declaration of the source, as the declarations that the kernel is to check.

import { fail } from "../syntax/failure.ts";
import type { Span, Warning } from "../syntax/source.ts";
import {
  type Abbreviation,
  constructorsOf,
  type Datatype,
  type Declaration,
  membersOf,
} from "../syntax/tree.ts";
import { at, close } from "../term/build.ts";
import { contains, expose, mentions, settle, substitute } from "../term/substitute.ts";
import {
  type Constructor,
  type Global,
  type Term,
  UNIT_TYPE,
  type Variable,
  variable,
} from "../term/term.ts";
import { withGroups } from "./binders.ts";
import { declareDefinition } from "./definitions.ts";
import { complain, type Elaborator, sorted } from "./elaborator.ts";
import type { Product } from "./output.ts";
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
    for (const { name } of [member, ...constructorsOf(member)]) warnOfRedefinition(elaborator, name);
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
      declareFormer(elaborator, syntax, () => abbreviation(elaborator, syntax));
      break;
    case "data":
      declareFormer(elaborator, syntax, (parameters) => datatype(elaborator, syntax, parameters));
      break;
    case "inductive":
    case "mutual":
      fail("unsupported", syntax.name, `\`${syntax.kind}\` is not supported here`);
  }
}

type Former = Pick<Global, "kind" | "statement" | "constructors">;

function declareFormer(
  elaborator: Elaborator,
  { groups }: Declaration,
  body: (parameters: readonly Variable[]) => Former,
): void {
  const { output } = elaborator;
  withGroups(elaborator, groups, { plain: "value", types: true, isStated: true }, (parameters) => {
    const former = body(parameters);
    output.add(() => {
      for (const parameter of parameters) parameter.type = settle(parameter.type);
      const constructors = former.constructors.map((each) => ({ ...each, type: settle(each.type) }));
      const parts = {
        kind: former.kind,
        parameters,
        statement: settle(former.statement),
        body: undefined,
        constructors,
      };
      return { global: { module: output.module, name: output.name, ...parts } };
    });
  });
}

function abbreviation(elaborator: Elaborator, { kind, body }: Abbreviation): Former {
  return {
    kind: "abbreviation",
    statement: sorted(elaborator, body, kind === "type" ? "type" : "proposition"),
    constructors: [],
  };
}

function datatype(elaborator: Elaborator, syntax: Datatype, parameters: readonly Variable[]): Former {
  const constructors = syntax.constructors.map(({ name, groups }): Constructor => {
    const placeholder = variable(syntax.name.name, "type");
    const names = [[syntax.name.name, { kind: "datatype", self: placeholder, parameters }] as const];
    const type = elaborator.scope.within({ names }, () =>
      withGroups(elaborator, groups, { plain: "value" }, (fields) => {
        const spans = groups.flatMap((group) => group.names.map(() => group));
        for (const position of fields.keys())
          checkField(elaborator, placeholder, fields, position, at(spans, position));
        return close("pi", fields, placeholder);
      }),
    );
    // A record keeps a constructor's name as that of the variable for its datatype.
    const self = variable(name.name, "type");
    return { name: name.name, self, type: substitute(type, [placeholder], [self]) };
  });
  return { kind: "datatype", statement: UNIT_TYPE, constructors };
}

function checkField(
  elaborator: Elaborator,
  self: Variable,
  fields: readonly Variable[],
  position: number,
  span: Span,
): void {
  const { type, mode } = at(fields, position);
  if (expose(type) === self) {
    if (mode === "ghost") fail("unsupported", span, "a recursive field cannot be a ghost");
    return;
  }
  const isNegative = (part: Term): boolean => {
    const shape = expose(part);
    return shape.kind === "pi" && mentions(shape.operands[0].type, [self]);
  };
  if (contains(type, self.mask, isNegative)) {
    complain(
      elaborator,
      "type",
      span,
      (show) => `${show(self)} is on the left of an arrow in ${show(type)}: a datatype must be positive`,
    );
  }
  const recursive = fields.slice(0, position).filter((field) => expose(field.type) === self);
  if (mentions(type, [self, ...recursive])) {
    const rule = "a field's type is the datatype itself, or does not mention it";
    complain(elaborator, "unsupported", span, (show) => `${show(self)} is nested in ${show(type)}: ${rule}`);
  }
}
