// A TIP problem as source: its datatypes and functions, each after those that it uses, and then the theorem `goal`.

import { fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import { at } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import type { Names } from "../names.ts";
import type { Builder } from "../smtlib/builder.ts";
import { BOOL, type Datatype, type SmtSort } from "../smtlib/sorts.ts";
import {
  type Constructor,
  calling,
  type Definition,
  type Problem,
  type Term,
  use,
  type Variable,
} from "../smtlib/tree.ts";
import { goalText, joined, typeParameters } from "../text.ts";
import { COUNTERSATISFIABLE, SATISFIABLE, type Translation } from "../translation.ts";
import { withMatches } from "./matching.ts";
import { type Linear, measureOf } from "./measure.ts";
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
    refutation: problem.conjectures.length === 0 ? SATISFIABLE : COUNTERSATISFIABLE,
  };
}

class Declarations implements Globals {
  readonly builder: Builder;
  readonly texts: string[] = [];
  readonly origins = new Map<string, Span>();
  readonly #names: Names;
  readonly #named = new Map<Datatype | Constructor | Definition, string>();
  readonly #written = new Map<Datatype | Definition, Written>();
  readonly #sizes = new Map<Datatype | undefined, Definition>();
  /** Those being written, the innermost last. */
  readonly #open: (Datatype | Definition)[] = [];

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

  /** Writes a declaration, unless it is written already or this is its own use of itself. */
  #once(
    key: Datatype | Definition,
    span: Span,
    kind: string,
    write: (name: string) => [Written, string],
  ): Written {
    const [name, inner] = [this.#name(key), this.#open.at(-1)];
    if (inner !== key && this.#open.includes(key)) {
      const both = `\`${key.name}\` and \`${inner?.name}\``;
      fail("unsupported", span, `mutually recursive ${kind} are not supported (${both})`);
    }
    const done = this.#written.get(key);
    if (done !== undefined) return done;
    this.#open.push(key);
    this.#written.set(key, { name, types: [], needs: [] });
    const [written, text] = write(name);
    this.#open.pop();
    this.#written.set(key, written);
    this.texts.push(`${text}\n`);
    this.origins.set(name, span);
    return written;
  }

  datatype(datatype: Datatype): Written {
    const [span, constructors] = [datatype.written, this.builder.constructors.get(datatype) ?? []];
    const { sort, types } = at(constructors, 0);
    const hasItself = (part: SmtSort): boolean => part.datatype === datatype || part.values.some(hasItself);
    return this.#once(datatype, span, "datatypes", (name) => {
      const writer = new Writer(this, this.#names.inner(), span, types);
      for (const field of constructors.flatMap(({ domain }) => domain).filter((each) => each !== sort)) {
        if (hasItself(field))
          fail(
            "unsupported",
            span,
            `nested datatypes are not supported together with recursive functions (\`${datatype.name}\`)`,
          );
        writer.sort(field);
      }
      const written = { name, types: [...writer.types.keys()], needs: [] };
      this.#written.set(datatype, written);
      const cases = constructors.map((each) => {
        const variables = this.builder.fields(each, sort, each.selectors);
        return [this.#name(each), ...variables.map((field) => writer.binder(field))].join(" ");
      });
      return [written, `data ${[name, ...givenTypes(writer)].join(" ")} := ${cases.join(" | ")}`];
    });
  }

  callee(callee: Constructor | Definition): Written {
    if (callee.kind === "constructor") {
      const datatype = callee.sort.datatype ?? fail("internal", callee.span, "this is not a datatype");
      return { ...this.datatype(datatype), name: this.#name(callee) };
    }
    return this.#once(callee, callee.span, "functions", (name) => {
      const given = callee.body ?? fail("internal", callee.span, "this function has no body");
      const recurs = calling(callee);
      const isRecursive = recurs(given);
      const body = callee.inspects === undefined ? withMatches(this.builder, callee, given) : given;
      const writer = new Writer(this, this.#names.inner(), callee.span, callee.types, callee);
      const binders = callee.variables.map((each) => writer.binder(each));
      const isProposition = !isRecursive && callee.sort === BOOL && writer.isProposition(body);
      const write = (): string => (isProposition ? writer.formula(body) : writer.term(body, true))[0];
      // A recursive call passes on all that the body needs, which is known only once it has been written.
      if (isRecursive) write();
      const text = write();
      const result = isProposition ? "" : ` : ${writer.sort(callee.sort)[0]}`;
      const measure = recurs(body) ? this.#measure(writer, callee, body) : "";
      const needed = writer.needed();
      const head = isProposition
        ? ["prop", name, ...givenTypes(writer)]
        : ["def", name, ...inferredTypes(writer)];
      const header = [...head, ...needed, ...binders].join(" ");
      return [
        { name, types: [...writer.types.keys()], needs: writer.needs, isProposition },
        `${header}${result}${measure} :=\n  ${text}`,
      ];
    });
  }

  #measure(writer: Writer, definition: Definition, body: Term): string {
    const measure = measureOf(definition, body);
    if (measure.kind === "integer") return ` decreasing ${writer.term(this.#sum(measure.sum), false)[0]}`;
    if (measure.variables.length === 1) return "";
    const sizes = measure.variables.map((each) => writer.term(this.#size(each), false));
    return ` decreasing ${joined(sizes, "+")[0]}`;
  }

  #sum(sum: Linear): Term {
    const { builder } = this;
    const parts = [...sum].map(([key, factor]) => {
      if (key === 1) return builder.numeral(factor);
      return factor === 1n ? use(key) : builder.of("*", builder.numeral(factor), use(key));
    });
    return parts.reduce((left, right) => builder.of("+", left, right));
  }

  #size(variable: Variable): Term {
    const { sort } = variable;
    const constructors = this.builder.constructorsOf(sort);
    const size = obtain(this.#sizes, sort.datatype, () => this.builder.size(constructors, NATURAL));
    return this.builder.call(size, sort.values, [use(variable)]);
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
