// A site is a place in a declaration where a refinement is inferred, and its template is an unknown predicate of the
// variables there. The declaration is elaborated once with the templates, and again with what was found for them.

import { fail } from "../../syntax/failure.ts";
import { parseExpression } from "../../syntax/parser.ts";
import type { Span } from "../../syntax/source.ts";
import type { Expression } from "../../syntax/tree.ts";
import { isDictionaryType } from "../../term/dictionaries.ts";
import type { Library } from "../../term/library.ts";
import { GENERATED } from "../../term/names.ts";
import { expose } from "../../term/substitute.ts";
import { type Global, globalUse, type Term, type Variable } from "../../term/term.ts";
import type { Draft } from "../output.ts";
import type { Scope } from "../scope.ts";

/** written: `_` in a subset. invariant, result, and part of a result: of a `let rec`. motive: of a `natrec`. */
export type SiteKind = "written" | "invariant" | "result" | "part" | "motive";

export interface Place {
  readonly kind: SiteKind;
  /** What the source has there, and what would stand in its place if the user wrote a predicate. */
  readonly span: Span;
  readonly render: (predicate: string, original: string) => string;
  /** For messages, as in "the invariant of `go`". */
  readonly title: string;
  /** The variables that the refinement is about. */
  readonly subjects: readonly Variable[];
  /** What is known of them already. */
  readonly known?: Term | undefined;
  /** Whether the refinement may speak of a variable. By default it may of all. */
  readonly isOfUse?: (name: string, value: Term) => boolean;
  /** For a motive: whether the expected type has a refinement to give instead. */
  readonly isRefined?: boolean;
}

export interface Site extends Place {
  readonly ordinal: number;
  /** The unknown predicate, as a Boolean constant with a parameter for each variable that has a name there, and then for each dictionary. */
  readonly symbol: Global;
  /** What the parameters of the symbol are called there. */
  readonly names: readonly string[];
  /** Every local name there, each of which hides a declaration that has the same. */
  readonly locals: readonly string[];
  /** parameter: callers may give any value. result: callers may rely on all that is true. */
  exposure: "parameter" | "result" | undefined;
}

/**
 * For each site in order, a predicate. With none, the source is taken as it stands. It is text, since a term would
 * hold the variables and templates of the first elaboration, and since what is proved is then what the user is shown.
 */
export type Solution = readonly (string | undefined)[];

/** The predicate that says nothing. */
export const TRIVIALLY = "⊤";

/** Whether there may be something to say of the values of a type. */
export function isRefinable(type: Term): boolean {
  const { kind } = expose(type);
  return kind === "natType" || kind === "global";
}

/** A name that hides none in scope. */
export function unusedName(scope: Scope, wanted: string): string {
  return scope.lookup(wanted) === undefined ? wanted : unusedName(scope, `${wanted}'`);
}

export class Templates {
  /** By their ordinals. */
  readonly sites: Site[] = [];
  /** Whether only the Horn constraints are wanted, so that a recursion need not be compiled. */
  readonly isForConstraints: boolean;
  readonly #ordinals = new Map<string, number>();
  /** For a site, its predicate; or whether it is to be an unknown one. */
  readonly #choose: (ordinal: number, kind: SiteKind) => string | boolean;

  constructor(choose: (ordinal: number, kind: SiteKind) => string | boolean, isForConstraints = true) {
    this.isForConstraints = isForConstraints;
    this.#choose = choose;
  }

  static of(solution: Solution = []): Templates {
    return new Templates((ordinal) => solution[ordinal] ?? false, false);
  }

  /** Says what callers see of the sites met so far, unless that has been said already. */
  expose(exposure: Site["exposure"]): void {
    for (const site of this.sites) site.exposure ??= exposure;
  }

  /** The proposition for a place, in the present scope. `read` elaborates one. */
  at(place: Place, scope: Scope, library: Library, read: (predicate: Expression) => Term): Term | undefined {
    const key = `${place.kind} ${place.span.start}`;
    const ordinal = this.#ordinals.get(key) ?? this.#ordinals.size;
    this.#ordinals.set(key, ordinal);
    const typedAt = (name: string): Term | undefined => {
      const meaning = scope.lookup(name);
      return meaning?.kind === "term" && meaning.typed.term.sort === "term" ? meaning.typed.term : undefined;
    };
    const earlier = this.sites[ordinal];
    const isCandidate = (name: string): boolean => {
      const value = name === "" ? undefined : typedAt(name);
      return value?.kind === "variable" && (place.isOfUse?.(name, value) ?? true);
    };
    const names = earlier?.names ?? scope.names().filter(isCandidate);
    const dictionaries = scope.variables.filter(({ type }) => isDictionaryType(type));
    const values = [...names.flatMap((name) => typedAt(name) ?? []), ...dictionaries];
    const parameters = values.filter((value) => value.kind === "variable");
    // A place may be elaborated several times, and only the last attempt is sure to have all its types inferred.
    const symbol: Draft = earlier?.symbol ?? {
      module: "",
      name: `${GENERATED}refinement${ordinal}`,
      kind: "definition",
      parameters,
      statement: library.bool,
      body: undefined,
      constructors: [],
    };
    if (parameters.length === names.length + dictionaries.length) {
      symbol.parameters = parameters;
      this.sites[ordinal] = {
        ...place,
        ordinal,
        symbol,
        names,
        locals: scope.names(),
        exposure: earlier?.exposure,
      };
    }
    const choice = this.#choose(ordinal, place.kind);
    if (typeof choice === "boolean") return choice ? library.is(globalUse(symbol, values), true) : undefined;
    return read(predicateOf(choice, place.span));
  }
}

/** All of it is placed at `span`, since its own text is in no file. */
export function predicateOf(text: string, { start, end }: Span): Expression {
  const parsed = parseExpression(text, "");
  if (parsed.kind === "broken")
    fail("certificate", { start, end }, "the refinement that was inferred here cannot be read");
  const place = (part: unknown): void => {
    if (typeof part !== "object" || part === null) return;
    if ("start" in part) Object.assign(part, { start, end });
    Object.values(part).forEach(place);
  };
  place(parsed.body);
  return parsed.body;
}
