// Counts the tokens of a source as program, specification or proof. The program is what is left once every
// refinement, measure, ghost, theorem and proof is left out. It is read off the syntax, with names looked up.

import { withGreek } from "../elaborate/builtins.ts";
import type { Namespace } from "../project/source/namespace.ts";
import { tokenize } from "../syntax/lexer.ts";
import { partsOf } from "../syntax/locals.ts";
import { parseFile } from "../syntax/parser.ts";
import { expressionsOf, statementsIn } from "../syntax/sight.ts";
import type { Span } from "../syntax/source.ts";
import {
  applicationOf,
  type Definition,
  type Expression,
  type Form,
  type Item,
  type ParameterGroup,
  type Statement,
  unwrap,
} from "../syntax/tree.ts";
import { PREDEFINED_NAMES } from "../tactics/registry.ts";
import { isDictionaryType } from "../term/dictionaries.ts";
import { withoutPrefix } from "../term/names.ts";
import type { Global } from "../term/term.ts";

export interface Burden {
  readonly program: number;
  readonly specification: number;
  readonly proof: number;
  /** Tokens of specification and proof for each token of program, if there is any. */
  readonly ratio?: number;
}

type Annotation = "specification" | "proof";

const NO_PROOFS = "inl inr succ natrec cases Nat Unit True False Type absurd".split(" ");
const LOGICAL = "⇔ ∨ ∧ = ≠ < ≤ > ≥ ∈ ∉".split(" ");

export function burdenOf(text: string, namespace: Namespace): Burden {
  const marker = new AnnotationMarker(namespace);
  for (const item of parseFile(text)) marker.item(item);
  const marked = marker.marked.toSorted((one, other) => one.start - other.start);
  const counts = { program: 0, specification: 0, proof: 0 };
  let next = 0;
  for (const { start } of tokenize(text)) {
    while ((marked[next]?.end ?? text.length) <= start) next++;
    const span = marked[next];
    counts[span !== undefined && span.start <= start ? span.annotation : "program"]++;
  }
  return withRatio(counts);
}

export function totalBurden(burdens: readonly Burden[]): Burden {
  const sum = (kind: Annotation | "program"): number => burdens.reduce((all, each) => all + each[kind], 0);
  return withRatio({ program: sum("program"), specification: sum("specification"), proof: sum("proof") });
}

function withRatio(counts: Burden): Burden {
  const { program, specification, proof } = counts;
  return program === 0
    ? counts
    : { ...counts, ratio: Math.round((1000 * (specification + proof)) / program) / 1000 };
}

class AnnotationMarker {
  /** No two overlap. */
  readonly marked: (Span & { readonly annotation: Annotation })[] = [];
  readonly #namespace: Namespace;
  /** For the local names of one declaration, whether the latest binding of each is of a proof. */
  readonly #locals = new Map<string, boolean>();

  constructor(namespace: Namespace) {
    this.#namespace = namespace;
  }

  item(item: Item): void {
    this.#locals.clear();
    if (item.kind === "import" || item.kind === "broken") return;
    if (item.kind === "mutual") {
      for (const member of item.members) this.item(member);
      this.#mark("proof", item.steps?.[0]?.start ?? item.end, item.end);
      return;
    }
    if (item.kind === "inductive") {
      this.#mark("specification", item.start, item.end);
      return;
    }
    const end = (item.kind === "data" ? item.constructors.at(-1) : item.body)?.end ?? item.end;
    this.#mark("proof", end, item.end);
    if (item.kind === "theorem" || item.kind === "prop") {
      const middle = item.kind === "prop" ? end : item.body.start;
      this.#mark("specification", item.start, middle);
      this.#mark("proof", middle, end);
    } else if (item.kind === "def") this.#definition(item);
    else {
      for (const { type, start, end: stop } of item.groups)
        if (type !== undefined && this.#nameOf(type) !== "Type") this.#mark("specification", start, stop);
      if (item.kind === "data") for (const { groups } of item.constructors) this.#groups(groups);
      else this.#expression(item.body);
    }
  }

  #mark(annotation: Annotation, start: number, end: number): void {
    if (start < end) this.marked.push({ annotation, start, end });
  }

  /** Marks all of `whole` but `kept`. */
  #around(annotation: Annotation, whole: Span, kept: Expression): void {
    this.#mark(annotation, whole.start, kept.start);
    this.#mark(annotation, kept.end, whole.end);
    this.#expression(kept);
  }

  #definition({ groups, statement, measure, body }: Definition): void {
    this.#groups(groups);
    if (statement !== undefined) this.#expression(statement);
    if (measure !== undefined) {
      const before = statement ?? groups.at(-1);
      this.#mark("specification", before?.end ?? measure.start, measure.end);
    }
    this.#expression(body);
  }

  #groups(groups: readonly ParameterGroup[]): void {
    for (const { style, names, type, start, end } of groups) {
      const isProof = type !== undefined && this.#isProposition(type);
      for (const { name } of names) this.#locals.set(name, isProof);
      if (isProof || style === "ghost") this.#mark("specification", start, end);
      else if (type !== undefined) this.#expression(type);
    }
  }

  #expression(expression: Expression): void {
    const { start, end } = expression;
    if (this.#isProof(expression)) this.#mark("proof", start, end);
    else for (const part of this.#markOwn(expression)) this.#expression(part);
  }

  /** The result is the parts that are still to be looked at. */
  #markOwn(expression: Expression): readonly Expression[] {
    const { start, end } = expression;
    switch (expression.kind) {
      case "ghost":
        this.#mark("specification", start, end);
        return [];
      case "subset":
        this.#around("specification", expression, expression.type);
        return [];
      case "brackets": {
        const [carrier, proof] = expression.bracket === "{" ? expression.items : [];
        if (carrier === undefined) return expression.items;
        this.#around("proof", expression, carrier);
        // In a pattern this binds the name, and in a term it is a proof already.
        if (proof?.kind === "name" && proof.name !== "_") this.#locals.set(proof.name, true);
        return [];
      }
      case "application":
        return this.#application(expression);
      case "arm":
        if (expression.bracket !== "[") return [...expression.patterns, expression.body];
        this.#mark("specification", start, end);
        return [];
      case "binary":
        if (expression.operator !== "⇒") return [expression.left, expression.right];
        this.#mark("specification", start, expression.right.start);
        return [expression.right];
      case "binder":
        if (expression.symbol === "λ") this.#groups(expression.groups);
        else this.#mark("specification", start, expression.body.start);
        return [expression.body];
      case "let": {
        const { pattern, type, value, body } = expression;
        const isProof = type === undefined ? this.#isProof(value) : this.#isProposition(type);
        if (pattern.kind === "name") this.#locals.set(pattern.name, isProof);
        if (!isProof) return [...(type === undefined ? [] : [type]), value, pattern, body];
        this.#mark("proof", start, body.start);
        return [body];
      }
      case "letRec":
        this.#definition(expression.definition);
        return [expression.body];
      case "block":
        return statementsIn(expression.statements).flatMap((each) => this.#statement(each));
      default:
        return partsOf(expression);
    }
  }

  /** The result is the parts that are still to be looked at. */
  #statement(statement: Statement): readonly Expression[] {
    const parts = expressionsOf(statement);
    if (statement.kind === "function") this.#definition(statement.definition);
    if (statement.kind === "claim") {
      this.#locals.set(statement.name.name, true);
      this.#mark("proof", statement.start, statement.end);
      return [];
    }
    if (statement.kind !== "loop") return parts;
    const { start, end } = statement.heading;
    this.#mark("specification", end, Math.max(start, ...parts.map((part) => part.end)));
    return parts.filter((part) => part.end <= end);
  }

  /** The values that a type is given, as the `n` of `Vec A n`, are there only for its refinements. */
  #application({ callee, values }: Form<"application">): Expression[] {
    const global = this.#globalOf(callee);
    const parameters =
      global?.kind === "abbreviation" || global?.kind === "datatype"
        ? global.parameters.filter(({ type }) => !isDictionaryType(type))
        : [];
    const indices = values.filter((_, position) => (parameters[position]?.mode ?? "type") !== "type");
    for (const { start, end } of indices) this.#mark("specification", start, end);
    return [callee, ...values.filter((value) => !indices.includes(value))];
  }

  #nameOf(expression: Expression): string {
    const { head } = applicationOf(expression);
    return head.kind === "name" ? head.name : "";
  }

  /** The declaration at the head. A constructor has none. */
  #globalOf(expression: Expression): Global | undefined {
    const name = this.#nameOf(expression);
    const declared =
      name === "" || this.#locals.has(name) ? undefined : this.#namespace.lookup(name)[0]?.declared;
    return declared?.constructorIndex === undefined ? declared?.global : undefined;
  }

  #isProof(expression: Expression): boolean {
    const { head } = applicationOf(expression);
    if (head.kind !== "name")
      return head.kind === "chain" || (head.kind === "brackets" && head.bracket === "⟨");
    const [global, builtin] = [this.#globalOf(head), withGreek(withoutPrefix(head.name))];
    return (
      this.#locals.get(head.name) ??
      (global
        ? global.kind === "theorem"
        : PREDEFINED_NAMES.includes(builtin) && !NO_PROOFS.includes(builtin))
    );
  }

  /** For what stands where a type or a proposition must. */
  #isProposition(written: Expression): boolean {
    const expression = unwrap(written);
    if (expression.kind === "binder") return this.#isProposition(expression.body);
    if (expression.kind === "binary")
      return expression.operator === "⇒"
        ? this.#isProposition(expression.right)
        : LOGICAL.includes(expression.operator);
    if (["constant", "prefix", "bounded"].includes(expression.kind)) return true;
    // Where a type or a proposition must stand, `a.Sorted` or `s.has x` can only be the second.
    const { head } = applicationOf(expression);
    if (head.kind === "projection" || this.#locals.has(this.#nameOf(head).replace(/\..*|^[^.]*$/, "")))
      return true;
    const global = this.#globalOf(expression);
    if (global === undefined) return ["True", "False"].includes(this.#nameOf(expression));
    return global.kind === "definition" || global.statement.sort === "proposition";
  }
}
