// `data` and `record`, alone or in a `mutual` group: their constructors, and where a datatype may occur in them.

import { fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import type { Datatype, Header } from "../../syntax/tree.ts";
import { at, close } from "../../term/build.ts";
import { libraryName } from "../../term/library.ts";
import { TermMap } from "../../term/map.ts";
import { contains, expose, mentions, settle, substitute } from "../../term/substitute.ts";
import { type Global, type Term, UNIT_TYPE, type Variable, variable } from "../../term/term.ts";
import { alternatives } from "../../term/typing.ts";
import { withGroups } from "../binders.ts";
import { complain, type Elaborator } from "../elaborator.ts";
import type { Naming } from "../scope.ts";
import { nestedGroup } from "./nested.ts";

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
        new Occurrences(elaborator, selves).check(fields, (position) => at(spans, position));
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

/** A datatype that is being declared may stand only where a value of it is held, and nothing is said of that value. */
class Occurrences {
  readonly #elaborator: Elaborator;
  readonly #selves: readonly Variable[];
  readonly #seen = new TermMap<true>();

  constructor(elaborator: Elaborator, selves: readonly Variable[]) {
    this.#elaborator = elaborator;
    this.#selves = selves;
  }

  /** `whole` is the type that is written, if these are the fields of something in it. */
  check(fields: readonly Variable[], spanOf: (position: number) => Span, whole?: Term): void {
    const holding = fields.filter(({ type }) => type.sort === "type" && mentions(type, this.#selves));
    for (const [position, field] of fields.entries()) {
      const { type, mode } = field;
      if (!mentions(type, [...this.#selves, ...holding])) continue;
      const [span, shape, shown] = [spanOf(position), expose(type), whole ?? type];
      const self = this.#selves.find((each) => mentions(type, [each])) ?? at(this.#selves, 0);
      const refuse = (rule: string): never =>
        complain(
          this.#elaborator,
          "unsupported",
          span,
          (show) => `${show(self)} cannot be nested in ${show(shown)}: ${rule}`,
        );
      const isNegative = (part: Term): boolean => {
        const product = expose(part);
        return product.kind === "pi" && product.sort === "type" && mentions(product.operands[0].type, [self]);
      };
      if (contains(type, self.mask, isNegative)) {
        const rule = "a datatype must be positive";
        complain(
          this.#elaborator,
          "type",
          span,
          (show) => `${show(self)} is on the left of an arrow in ${show(type)}: ${rule}`,
        );
      }
      if (shape.kind === "global" && ["Set", "Map"].includes(libraryName(shape) ?? ""))
        refuse("hold a `List` of the elements, or of the keys and values");
      if (mode === "ghost") fail("unsupported", span, "a recursive field cannot be a ghost");
      if (mode === "proof" || mentions(type, fields))
        refuse(
          "the type of a field cannot say anything of a recursive field, nor that of a recursive field of another; state it in a function or a `prop` after the datatype",
        );
      if (shape.kind === "variable" || this.#seen.get(shape)) continue;
      if (shape.kind === "global" && shape.global.nesting !== undefined)
        refuse("that datatype is nested itself; declare a copy of it in one `mutual` group with this one");
      this.#seen.add(shape, true);
      for (const { fields: inner } of alternatives(shape) ??
        refuse("a function cannot give it; hold its results in a `List`"))
        this.check(inner, () => span, shown);
    }
  }
}
