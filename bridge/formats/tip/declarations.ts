// A TIP problem as source: its datatypes and functions, each after those that it uses, and then the theorem `goal`.

import { fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import { at } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import type { Names } from "../names.ts";
import type { Builder } from "../smtlib/builder.ts";
import { BOOL, type Datatype, INT, type SmtSort } from "../smtlib/sorts.ts";
import {
  type Constructor,
  calling,
  type Definition,
  definitionOf,
  type Problem,
  type Term,
  use,
  type Variable,
} from "../smtlib/tree.ts";
import { goalText, joined, type Text, typeParameters } from "../text.ts";
import { COUNTERSATISFIABLE, SATISFIABLE, type Translation } from "../translation.ts";
import { type Bound, Bounds } from "./bounds.ts";
import { grouping } from "./groups.ts";
import { type Guard, guarded } from "./guarding.ts";
import { withMatches } from "./matching.ts";
import { type Linear, Recursions } from "./measure.ts";
import { type Globals, NATURAL, Writer, type Written } from "./writer.ts";

export function translate(problem: Problem, builder: Builder, names: Names): Translation {
  const declarations = new Declarations(problem, builder, names);
  for (const datatype of problem.datatypes) declarations.datatype(datatype);
  for (const definition of problem.definitions) declarations.callee(definition);
  const goal = declarations.goal(problem);
  return {
    text: [...declarations.texts, goal].join("\n"),
    span: problem.span,
    origins: declarations.origins,
    omitted: problem.omitted,
    unproved: declarations.unproved,
    refutation: problem.conjectures.length === 0 ? SATISFIABLE : COUNTERSATISFIABLE,
  };
}

interface Terminating {
  readonly bodies: readonly Term[];
  readonly measures?: (writer: Writer, position: number) => string;
}

class Declarations implements Globals {
  readonly builder: Builder;
  readonly texts: string[] = [];
  readonly origins = new Map<string, Span>();
  /** The first function that is not known to terminate. */
  unproved: string | undefined;
  readonly #names: Names;
  readonly #named = new Map<Datatype | Constructor | Definition, string>();
  readonly #written = new Map<Datatype | Definition, Written>();
  /** By the sort that they give. */
  readonly #sizes = new Map<SmtSort, Map<Datatype | undefined, Definition>>();
  readonly #bodies = new Map<Definition, Term>();
  readonly #bounds = new Bounds((definition) => this.#matched(definition));
  readonly #lemmas = new Set<Bound>();
  readonly #functionsWith = grouping(calleesOf);
  readonly #datatypesWith = grouping((datatype: Datatype) =>
    this.#constructorsOf(datatype).flatMap(({ domain }) => domain.flatMap(datatypesIn)),
  );

  constructor({ datatypes, definitions }: Problem, builder: Builder, names: Names) {
    this.#names = names;
    this.builder = builder;
    // The problem's own names come first, so that ours and those of variables give way.
    const constructors = [...builder.constructors.values()].flat();
    for (const each of [...datatypes, ...constructors, ...definitions]) this.#name(each);
  }

  #name(named: Datatype | Constructor | Definition): string {
    return obtain(this.#named, named, () => this.#names.spelt(named.name));
  }

  /** Adds some declarations, each of which leads to the others. */
  #add(texts: readonly string[]): void {
    this.texts.push(texts.length === 1 ? `${texts[0]}\n` : `mutual\n${texts.join("\n")}\nend\n`);
  }

  /** Says how to use the members of a group. They have their sort parameters and their needs in common. */
  #declare(group: readonly (Datatype | Definition)[], written: Omit<Written, "name">): void {
    for (const member of group) {
      const name = this.#name(member);
      this.#written.set(member, { ...written, name });
      this.origins.set(name, "written" in member ? member.written : member.span);
    }
  }

  #constructorsOf(datatype: Datatype): readonly Constructor[] {
    return this.builder.constructors.get(datatype) ?? [];
  }

  datatype(datatype: Datatype): Written {
    const known = this.#written.get(datatype);
    if (known !== undefined) return known;
    const [group, span] = [this.#datatypesWith(datatype), datatype.written];
    const { types } = at(this.#constructorsOf(datatype), 0);
    const constructors = group.flatMap((each) => this.#constructorsOf(each));
    if (
      constructors.some(
        (each) =>
          each.types.length !== types.length || each.types.some((type, position) => type !== types[position]),
      )
    )
      fail(
        "unsupported",
        span,
        "mutually recursive datatypes with different sort parameters are not supported",
      );
    this.#declare(group, { types, needs: [] });
    const writer = new Writer(this, this.#names.inner(), span, types);
    // The declared sorts in the fields are parameters too.
    for (const field of constructors.flatMap(({ domain }) => domain)) writer.sort(field);
    this.#declare(group, { types: [...writer.types.keys()], needs: [] });
    this.#add(
      group.map((member) => {
        const cases = this.#constructorsOf(member).map((each) => {
          const variables = this.builder.fields(each, each.sort, each.selectors);
          return [this.#name(each), ...variables.map((field) => writer.binder(field))].join(" ");
        });
        return `data ${[this.#name(member), ...givenTypes(writer)].join(" ")} := ${cases.join(" | ")}`;
      }),
    );
    return this.datatype(datatype);
  }

  callee(callee: Constructor | Definition): Written {
    if (callee.kind === "constructor") {
      const datatype = callee.sort.datatype ?? fail("internal", callee.span, "this is not a datatype");
      return { ...this.datatype(datatype), name: this.#name(callee) };
    }
    const known = this.#written.get(callee);
    if (known !== undefined) return known;
    const group = this.#functionsWith(callee);
    const isRecursive = calling(...group)(bodyOf(callee));
    this.#declare(group, { types: [], needs: [] });
    const { bodies, measures } = this.#terminating(group);
    const types = group.flatMap((member) => member.types);
    const writer = new Writer(this, this.#names.inner(), callee.span, types, group);
    const binders = group.map(({ variables }) => variables.map((each) => writer.binder(each)));
    const isProposition = !isRecursive && callee.sort === BOOL && writer.isProposition(at(bodies, 0));
    const write = (): string[] =>
      bodies.map((body) => (isProposition ? writer.formula(body) : writer.term(body, true))[0]);
    // A recursive call passes on all that the bodies need, which is known only once they have been written.
    if (isRecursive) write();
    const texts = write();
    const endings = group.map(({ sort }, position) => {
      const measure = measures?.(writer, position);
      return (isProposition ? "" : ` : ${writer.sort(sort)[0]}`) + (measure ? ` decreasing ${measure}` : "");
    });
    const needed = writer.needed();
    const [keyword, own] = isProposition ? ["prop", givenTypes(writer)] : ["def", inferredTypes(writer)];
    this.#declare(group, { types: [...writer.types.keys()], needs: writer.needs, isProposition });
    this.#add(
      group.map((member, position) => {
        const header = [keyword, this.#name(member), ...own, ...needed, ...at(binders, position)].join(" ");
        return `${header}${endings[position]} :=\n  ${texts[position]}`;
      }),
    );
    return this.callee(callee);
  }

  #matched(member: Definition): Term {
    return obtain(this.#bodies, member, () =>
      member.inspects === undefined
        ? withMatches(this.builder, member, this.#functionsWith(member), bodyOf(member))
        : bodyOf(member),
    );
  }

  /** The bodies of a group, and what follows each member's `decreasing`, unless the elaborator is to find that. */
  #terminating(group: readonly Definition[]): Terminating {
    const bodies = group.map((member) => this.#matched(member));
    if (!bodies.some(calling(...group))) return { bodies };
    const byMember = new Map(group.map((member, position) => [member, at(bodies, position)]));
    const recursions = new Recursions(byMember, (whole, field) => this.#isNested(whole, field));
    const single = group.length === 1 ? recursions.single() : undefined;
    const sizes = (writer: Writer, variables: readonly Variable[]): string =>
      joined(
        variables.map((each) => writer.term(this.#size(use(each)), false)),
        "+",
      )[0];
    if (single?.kind === "integer")
      return { bodies, measures: (writer) => writer.term(this.#sum(single.sum), false)[0] };
    if (
      single !== undefined &&
      single.variables.length > 1 &&
      !single.variables.some(({ sort }) => this.#holdsNested(sort))
    )
      return { bodies, measures: (writer) => sizes(writer, single.variables) };
    if (single !== undefined || recursions.areLexicographic()) return { bodies };
    const bounded = group.length === 1 ? this.#bounds.measureOf(at(group, 0)) : undefined;
    if (bounded === undefined) return this.#guarded(byMember, recursions);
    for (const bound of bounded.bounds) this.#lemma(bound);
    return { bodies, measures: (writer) => sizes(writer, [bounded.variable]) };
  }

  #guarded(bodies: ReadonlyMap<Definition, Term>, recursions: Recursions): Terminating {
    const [{ builder }, group, ranks] = [this, [...bodies.keys()], recursions.ranks()];
    const likely = group.map((member) => {
      const reason = "no argument, sum of sizes or tested integer gets smaller in its calls";
      return (
        recursions.likely(member) ??
        fail("termination", member.span, `\`${member.name}\` is not known to terminate: ${reason}`)
      );
    });
    const sort = likely.every(({ kind }) => kind === "sizes") ? NATURAL : INT;
    const guards = group.map(({ name, span, types, variables }, position): Guard => {
      const [own, measure] = [
        at(likely, position),
        definitionOf({ name: `${name}_measure`, span, types, sort }, variables),
      ];
      const parts =
        own.kind === "sizes"
          ? own.variables.map((each) => this.#size(use(each), sort))
          : [this.#sum(own.sum)];
      measure.body = parts.reduce((left, right) => builder.of("+", left, right));
      return { measure, rank: at(ranks, position) };
    });
    this.unproved ??= at(group, 0).name;
    const measures = (writer: Writer, position: number): string => {
      const [{ measure, rank }, { types, variables }] = [at(guards, position), at(group, position)];
      const [text] = writer.term(builder.call(measure, types, variables.map(use)), false);
      return group.length === 1 ? text : `(${text}, ${rank})`;
    };
    const byMember = new Map(group.map((member, position) => [member, at(guards, position)]));
    return { bodies: guarded(builder, bodies, byMember), measures };
  }

  #lemma(bound: Bound): void {
    if (this.#lemmas.has(bound)) return;
    this.#lemmas.add(bound);
    const { callee, variables } = bound;
    const [name, writer] = [
      this.#names.fresh(`${this.#name(callee)}_bound`),
      new Writer(this, this.#names.inner(), callee.span, callee.types),
    ];
    const binders = callee.variables.map((each) => writer.binder(each));
    const size = (term: Term): Text => writer.term(this.#size(term), false);
    const result = size(this.builder.call(callee, callee.types, callee.variables.map(use)));
    const [claim] = joined([result, joined(variables.map(use).map(size), "+")], "≤");
    const needed = writer.needed();
    this.#add([
      `${["@[smt] theorem", name, ...inferredTypes(writer), ...needed, ...binders].join(" ")} : ${claim} :=\n  auto`,
    ]);
    this.origins.set(name, callee.span);
  }

  /** Whether a field leads back to the sort that it is a field of. */
  #isNested(whole: SmtSort, field: SmtSort): boolean {
    const { datatype } = whole;
    const isOwn =
      datatype !== undefined &&
      datatypesIn(field).some((each) => this.#datatypesWith(datatype).includes(each));
    return this.#holdsNested(field) && (isOwn || whole.values.some((each) => this.#holdsNested(each)));
  }

  #holdsNested(sort: SmtSort): boolean {
    return datatypesIn(sort).some((datatype) =>
      this.#constructorsOf(datatype).some(({ domain, sort: own }) =>
        domain.some(
          (field) =>
            field !== own && datatypesIn(field).some((each) => this.#datatypesWith(datatype).includes(each)),
        ),
      ),
    );
  }

  #sum(sum: Linear): Term {
    const { builder } = this;
    const parts = [...sum].map(([key, factor]) => {
      if (key === 1) return builder.numeral(factor);
      return factor === 1n ? use(key) : builder.of("*", builder.numeral(factor), use(key));
    });
    return parts.reduce((left, right) => builder.of("+", left, right));
  }

  #size(value: Term, result: SmtSort = NATURAL): Term {
    const { sort } = value;
    const sizes = obtain(this.#sizes, result, () => new Map());
    const size = obtain(sizes, sort.datatype, () =>
      this.builder.size(this.builder.constructorsOf(sort), result),
    );
    return this.builder.call(size, sort.values, [value]);
  }

  goal({ assumptions, conjectures, span }: Problem): string {
    const names = this.#names.inner();
    const types = conjectures.flatMap((each) => each.types);
    const writer = new Writer(this, names, span, types);
    const formulas = conjectures.map(({ formula }) => formula);
    let conclusion = formulas.length === 0 ? this.builder.truth(false) : this.builder.apply("∧", formulas);
    const variables: Variable[] = [];
    for (; conclusion.kind === "∀"; conclusion = at(conclusion.operands, 0))
      variables.push(...conclusion.variables);
    const binders = variables.map((each) => writer.binder(each));
    const [statement] = writer.formula(conclusion);
    const hypotheses = assumptions.map(
      ({ formula }) => `(${names.fresh("assumed")}: ${writer.formula(formula)[0]})`,
    );
    const laws = writer.needs
      .filter(({ callee }) => callee.kind === "equality")
      .map(({ name, types }) => {
        const [left, right] = [names.fresh("x"), names.fresh("y")];
        return `(${names.fresh(`${name}_iff`)}: ∀ ${left} ${right}: ${writer.sort(at(types, 0))[0]}, ${name} ${left} ${right} ⇔ ${left} = ${right})`;
      });
    const needed = writer.needed();
    // Every sort has a value, and a type need not.
    const inhabitants = [...writer.types]
      .filter(([type]) => !variables.some(({ sort }) => sort === type))
      .map(([, name]) => `(${names.fresh(`some_${name}`)}: ${name})`);
    return goalText(
      [...inferredTypes(writer), ...inhabitants, ...needed, ...laws, ...hypotheses, ...binders],
      [`${statement} :=`, "auto"],
    );
  }
}

function givenTypes({ types }: Writer): string[] {
  return [...types.values()].map((name) => `(${name}: Type)`);
}

function inferredTypes({ types }: Writer): string[] {
  return typeParameters([...types.values()]);
}

function bodyOf({ body, span }: Definition): Term {
  return body ?? fail("internal", span, "this function has no body");
}

function calleesOf(definition: Definition): Definition[] {
  const [parts, callees] = [new Set([bodyOf(definition)]), [] as Definition[]];
  for (const part of parts) {
    if (part.kind === "call" && part.callee.kind === "defined") callees.push(part.callee);
    for (const operand of part.operands) parts.add(operand);
  }
  return callees;
}

function datatypesIn(sort: SmtSort): Datatype[] {
  const parts = new Set([sort]);
  for (const part of parts) for (const value of part.values) parts.add(value);
  return [...parts].flatMap(({ datatype }) => datatype ?? []);
}
