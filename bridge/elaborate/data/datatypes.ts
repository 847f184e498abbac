// `data` and `record`, alone or in a `mutual` group: their constructors, and where a datatype may occur in them.

import { fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import type { Datatype, Header } from "../../syntax/tree.ts";
import { at, close } from "../../term/build.ts";
import { expose, mentions, settle, substitute } from "../../term/substitute.ts";
import { type Global, UNIT_TYPE, type Variable, variable } from "../../term/term.ts";
import { withGroups } from "../binders.ts";
import { complain, type Elaborator } from "../elaborator.ts";
import type { Naming } from "../scope.ts";
import { nestedGroup } from "./nested.ts";
import { type Misplacement, misplacement } from "./occurrences.ts";

export function declareDatatypes(elaborator: Elaborator, members: readonly Datatype[]): void {
  const { output, scope, evidence, library } = elaborator;
  const first = at(members, 0);
  const namesOf = ({ groups }: Header): string =>
    groups.flatMap(({ names }) => names.map(({ name }) => name)).join(" ");
  const odd = members.find((each) => namesOf(each) !== namesOf(first));
  if (odd !== undefined)
    fail(
      "unsupported",
      odd.name,
      `the datatypes of a \`mutual\` group have the same parameters; give it those of \`${first.name.name}\``,
    );
  for (const each of members) if (each.isRecord) refuseRepeatedFields(at(each.constructors, 0));
  const options = { plain: "value", types: true, isStated: true } as const;
  const refuseValues = ({ name }: Header, parameters: readonly Variable[]): void => {
    if (parameters.some(({ mode }) => mode !== "type"))
      fail(
        "unsupported",
        name,
        "a nested or mutual datatype has only types for parameters, as in `(A: Type)`",
      );
  };
  for (const each of members.slice(1))
    withGroups(elaborator, each.groups, options, (own) => refuseValues(each, own));
  withGroups(elaborator, first.groups, options, (parameters) => {
    const selves = members.map(({ name }) => variable(name.name, "type"));
    const names = selves.map((self): Naming => [self.name, { kind: "datatype", self, parameters }]);
    let isNested = members.length > 1;
    const fieldsOf = ({ groups }: Header): readonly Variable[] =>
      withGroups(elaborator, groups, { plain: "value" }, (fields) => {
        const spans = groups.flatMap((group) => group.names.map(() => group));
        for (const [position, field] of fields.entries())
          refuseMisplaced(elaborator, field, fields, selves, at(spans, position));
        isNested ||= fields.some(({ type }) => mentions(type, selves) && expose(type) !== selves[0]);
        return fields;
      });
    const fields = scope.within({ names }, () =>
      members.map(({ constructors }) => constructors.map(fieldsOf)),
    );
    const plain = (position: number): Global => {
      for (const parameter of parameters) parameter.type = settle(parameter.type);
      const [{ name, constructors: written }, placeholder] = [at(members, position), at(selves, position)];
      const constructors = written.map(({ name }, index) => {
        // A certificate keeps a constructor's name as that of the variable for its datatype.
        const [self, type] = [
          variable(name.name, "type"),
          close("pi", at(at(fields, position), index), placeholder),
        ];
        return {
          name: name.name,
          self,
          type: settle(isNested ? type : substitute(type, [placeholder], [self])),
        };
      });
      const parts = { parameters, statement: UNIT_TYPE, body: undefined, constructors };
      return { module: output.module, name: name.name, kind: "datatype", ...parts };
    };
    if (!isNested) return output.add(() => ({ global: plain(0) }));
    refuseValues(first, parameters);
    elaborator.unifier.refuseUnsolved();
    const group = nestedGroup(
      library,
      members.map((_, position) => plain(position)),
      selves,
    );
    for (const global of evidence.represent?.(group) ?? group.map(({ datatype }) => datatype))
      output.add(() => ({ global }));
  });
}

function refuseRepeatedFields({ groups }: Header): void {
  const seen = new Set<string>();
  for (const field of groups.flatMap(({ names }) => names)) {
    if (seen.has(field.name)) fail("scope", field, `the field \`${field.name}\` is declared twice`);
    if (field.name !== "_") seen.add(field.name);
  }
}

const RULES: Readonly<Record<Exclude<Misplacement, "negative" | "ghost">, string>> = {
  collection: "hold a `List` of the elements, or of the keys and values",
  dependent:
    "a recursive field can have no refinement, and no field's type can speak of it; say that in a function, after the datatype",
  nested: "that datatype is nested itself; declare a copy of it in one `mutual` group with this one",
  function: "a function cannot give it; hold the results in a `List`",
};

function refuseMisplaced(
  elaborator: Elaborator,
  field: Variable,
  fields: readonly Variable[],
  selves: readonly Variable[],
  span: Span,
): void {
  const [found, { type }] = [misplacement(field, fields, selves), field];
  const self = selves.find((each) => mentions(type, [each])) ?? at(selves, 0);
  if (found === "ghost") fail("unsupported", span, "a recursive field cannot be a ghost");
  if (found === "negative")
    complain(
      elaborator,
      "type",
      span,
      (show) => `${show(self)} is on the left of an arrow in ${show(type)}: a datatype must be positive`,
    );
  if (found !== undefined)
    complain(
      elaborator,
      "unsupported",
      span,
      (show) => `${show(self)} is nested in ${show(type)}: ${RULES[found]}`,
    );
}
