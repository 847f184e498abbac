// The sorts of a script. A parametric sort or datatype is a separate sort at each list of arguments.

import { type Failure, fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import { at } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import { exactly, headOf, isWord, itemsOf, type Sexpr, symbolOf } from "./reader.ts";

/** A sort of SMT-LIB. They are interned, so `===` compares them. */
export interface SmtSort {
  readonly serial: number;
  readonly name: string;
  readonly values: readonly SmtSort[];
  readonly datatype: Datatype | undefined;
  /** For a variable that `par` binds. */
  readonly isParameter?: boolean;
}

export interface Datatype {
  readonly name: string;
  readonly written: Sexpr;
  readonly parameters: readonly string[];
  readonly constructors: readonly Constructor[];
}

export interface Constructor {
  readonly name: Sexpr;
  readonly fields: readonly { readonly selector: Sexpr; readonly sort: Sexpr }[];
}

export const BOOL: SmtSort = { serial: 0, name: "Bool", values: [], datatype: undefined };
export const INT: SmtSort = { serial: 1, name: "Int", values: [], datatype: undefined };

/** The name of a sort of functions, whose values are the domain and then the result. */
export const ARROW = "=>";

/** The theories that we do not have, by the sorts and symbols that give them away. */
const FOREIGN: readonly (readonly [RegExp, string])[] = [
  [
    /^(?:Real|\/|to_real|to_int|is_int|real\..*|pi|exp|sqrt|(?:a|arc)?(?:sin|cos|tan|sec|csc|cot)h?)$/,
    "reals",
  ],
  [/^(?:Array|select|store|const|as-array|eqrange)$/, "arrays"],
  [
    /^(?:BitVec|bv\w+|concat|extract|repeat|(?:int|nat)(?:2|_to_)bv|[us]bv_to_int|\w+_extend|rotate_\w+)$/,
    "bit-vectors",
  ],
  [/^(?:String|RegLan|RegEx|Char|Unicode|char|(?:str|re|char)\..*|int\.to\.str)$/, "strings"],
  [/^(?:Seq|seq\..*)$/, "sequences"],
  [
    /^(?:FloatingPoint|Float\d+|RoundingMode|fp(?:\..*)?|to_fp\w*|NaN|[-+](?:oo|zero)|RN[EA]|RT[PNZ]|round(?:Near|Toward)\w+)$/,
    "floating-point numbers",
  ],
  [/^(?:(?:Finite)?Set|Bag|Relation|Table|(?:set|bag|rel|table)\..*)$/, "sets and bags"],
  [/^(?:(?:Unit)?Tuple|Nullable|List|tuple|mkTuple|(?:tuple|nullable)\..*)$/, "a solver's own datatypes"],
  [/^(?:FiniteField|ff\..*|#f.*)$/, "finite fields"],
  [/^(?:sep|pto|wand|sep\..*)$/, "separation logic's heaps"],
  [/^(?:\^|\*\*|rem|iand|int\..*|(?:div|mod)(?:0|_total))$/, "integer operations beyond SMT-LIB 2.6"],
  [/^(?:->|lambda|@|choice|witness)$/, "higher-order terms beyond TIP's"],
];

/** Only a theory has indexed symbols, so one that we do not know is of a theory that we do not know. */
export function refuseUnknown(span: Span, name: string, isIndexed = false): never {
  const theory = FOREIGN.find(([pattern]) => pattern.test(name))?.[1];
  return theory === undefined && !isIndexed
    ? fail("scope", span, `\`${name}\` is not declared`)
    : fail("unsupported", span, `${theory ?? "other theories"} are not supported (\`${name}\`)`);
}

const FOREIGN_LITERALS: Readonly<Partial<Record<Sexpr["kind"], string>>> = {
  real: "reals",
  bits: "bit-vectors",
  string: "strings",
};

export function refuseForeign(expression: Sexpr): void {
  const theory = FOREIGN_LITERALS[expression.kind];
  if (theory !== undefined) fail("unsupported", expression, `${theory} are not supported`);
}

export function sorted<Term extends { readonly sort: SmtSort }>(span: Span, sort: SmtSort, term: Term): Term {
  if (term.sort === sort) return term;
  const [wanted, found] = [sort, term.sort].map(showSort);
  return fail("type", span, `expected a term of sort ${wanted}, but this has sort ${found}`);
}

export function showSort({ name, values }: SmtSort): string {
  return values.length === 0 ? name : `(${[name, ...values.map(showSort)].join(" ")})`;
}

/** The same for two lists exactly if they have the same sorts. */
export function keyOf(sorts: readonly SmtSort[]): string {
  return sorts.map(({ serial }) => serial).join();
}

type Former = { readonly arity: number; readonly make: (values: readonly SmtSort[]) => SmtSort };

/** A datatype may use itself at ever larger arguments, and an abbreviation may double. */
const MOST_SORTS = 2000;

export class SortTable {
  readonly #formers = new Map<string, Former>(
    [BOOL, INT].map((sort) => [sort.name, { arity: 0, make: () => sort }]),
  );
  #count = 2;
  readonly #fields = new Map<SmtSort, readonly (readonly SmtSort[])[]>();

  readonly #parameters = new Map<string, SmtSort>();
  readonly #arrows = new Map<string, SmtSort>();
  readonly #refusals = new Map<string, Failure>();
  readonly #sizes = new Map<SmtSort, number>();

  #add(name: Sexpr, former: Former): void {
    if (this.#formers.has(symbolOf(name)) || symbolOf(name) === ARROW)
      fail("scope", name, `the sort \`${symbolOf(name)}\` is declared already`);
    const made = new Map<string, SmtSort>();
    const make = (values: readonly SmtSort[]): SmtSort =>
      obtain(made, keyOf(values), () => former.make(values));
    this.#formers.set(symbolOf(name), { arity: former.arity, make });
  }

  declare(name: Sexpr, arity: number, datatype?: Datatype): void {
    this.#add(name, { arity, make: (values) => this.#make(symbolOf(name), values, datatype, name) });
  }

  /** A sort whose declaration cannot be read. It is no fault until it is used. */
  refuse(name: string, failure: Failure): void {
    this.#refusals.set(name, failure);
  }

  define(name: Sexpr, parameters: readonly string[], body: Sexpr): void {
    const make = (values: readonly SmtSort[]): SmtSort =>
      this.read(body, new Map(parameters.map((each, position) => [each, at(values, position)])));
    make(parameters.map(() => BOOL));
    this.#add(name, { arity: parameters.length, make });
  }

  #make(name: string, values: readonly SmtSort[], datatype?: Datatype, span?: Span): SmtSort {
    const sort = { serial: this.#count++, name, values, datatype };
    const size = values.reduce((sum, each) => sum + (this.#sizes.get(each) ?? 1), 1);
    if (Math.max(sort.serial, size) > MOST_SORTS)
      fail("limit", span, `there are more than ${MOST_SORTS} sorts`);
    this.#sizes.set(sort, size);
    return sort;
  }

  parameter(name: string): SmtSort {
    return obtain(this.#parameters, name, () => ({ ...this.#make(name, []), isParameter: true }));
  }

  arrow(values: readonly SmtSort[], span?: Span): SmtSort {
    return obtain(this.#arrows, keyOf(values), () => this.#make(ARROW, values, undefined, span));
  }

  substitute(sort: SmtSort, parameters: readonly SmtSort[], given: readonly SmtSort[]): SmtSort {
    if (sort.values.length === 0) return given[parameters.indexOf(sort)] ?? sort;
    const values = sort.values.map((each) => this.substitute(each, parameters, given));
    return this.#formers.get(sort.name)?.make(values) ?? this.arrow(values);
  }

  instance({ name }: Datatype, values: readonly SmtSort[]): SmtSort {
    return this.#formers.get(name)?.make(values) ?? BOOL;
  }

  read(expression: Sexpr, parameters: ReadonlyMap<string, SmtSort> = new Map()): SmtSort {
    const [head, rest] = headOf(expression);
    if (isWord(head, "_")) refuseUnknown(expression, symbolOf(rest[0] ?? head), true);
    const parameter = rest.length === 0 ? parameters.get(symbolOf(head)) : undefined;
    if (parameter !== undefined) return parameter;
    const values = (): SmtSort[] => rest.map((each) => this.read(each, parameters));
    if (isWord(head, ARROW) && rest.length > 1) return this.arrow(values(), expression);
    const refusal = this.#refusals.get(symbolOf(head));
    if (refusal !== undefined) throw refusal;
    const { arity, make } = this.#formers.get(symbolOf(head)) ?? refuseUnknown(head, symbolOf(head));
    if (arity !== rest.length)
      fail("type", expression, `the sort \`${symbolOf(head)}\` takes ${arity} arguments`);
    return make(values());
  }

  /** For each constructor of a datatype, the sorts of its fields. */
  fieldsOf(sort: SmtSort): readonly (readonly SmtSort[])[] {
    const { parameters = [], constructors = [] } = sort.datatype ?? {};
    const given = new Map(parameters.map((each, position) => [each, at(sort.values, position)]));
    return obtain(this.#fields, sort, () =>
      constructors.map((each) => each.fields.map((field) => this.read(field.sort, given))),
    );
  }

  /** Whether a sort has a value at all. */
  isInhabited(sort: SmtSort, open: readonly SmtSort[] = []): boolean {
    if (sort.datatype === undefined || open.includes(sort)) return sort.datatype === undefined;
    return this.fieldsOf(sort).some((fields) =>
      fields.every((field) => this.isInhabited(field, [...open, sort])),
    );
  }
}

/** What a `declare-datatype` or a `declare-datatypes` says. */
export function readDatatypes(command: Sexpr): Datatype[] {
  const current = (name: Sexpr, body: Sexpr): Datatype => {
    if (!isWord(itemsOf(body)[0], "par")) return readDatatype(name, [], itemsOf(body));
    const [, parameters, list] = exactly(body, 3, "(par (parameter…) (constructor…))");
    return readDatatype(name, itemsOf(parameters), itemsOf(list));
  };
  if (isWord(itemsOf(command)[0], "declare-datatype")) {
    const [, name, body] = exactly(command, 3, "(declare-datatype name (constructor…))");
    return [current(name, body)];
  }
  const [, first, second] = exactly(command, 3, "(declare-datatypes ((name arity)…) ((constructor…)…))");
  const [heads, bodies] = [itemsOf(first), itemsOf(second)];
  if (heads[0]?.kind === "list") {
    if (heads.length !== bodies.length)
      fail("syntax", command, "expected a `(name arity)` for each datatype");
    return heads.map((head, index) => current(exactly(head, 2, "(name arity)")[0], at(bodies, index)));
  }
  // Before version 2.6: `(parameter…) ((name constructor…)…)`, where a name alone stands for itself at the parameters.
  const names = bodies.map((body) => itemsOf(body)[0] ?? body);
  const applied = (sort: Sexpr): Sexpr => {
    if (sort.kind === "list")
      return { ...sort, items: sort.items.map((each, index) => (index > 0 ? applied(each) : each)) };
    return names.map(symbolOf).includes(sort.text)
      ? { ...sort, kind: "list", items: [sort, ...heads] }
      : sort;
  };
  return bodies.map((body, index) => readDatatype(at(names, index), heads, itemsOf(body).slice(1), applied));
}

function readDatatype(
  name: Sexpr,
  parameters: readonly Sexpr[],
  declarations: readonly Sexpr[],
  applied = (sort: Sexpr): Sexpr => sort,
): Datatype {
  const constructors = declarations.map((declaration): Constructor => {
    const [own, fields] = headOf(declaration);
    return {
      name: own,
      fields: fields
        .map((field) => exactly(field, 2, "(selector sort)"))
        .map(([selector, sort]) => ({ selector, sort: applied(sort) })),
    };
  });
  return { name: symbolOf(name), written: name, parameters: parameters.map(symbolOf), constructors };
}
