// Inferred refinements as source text, which means at its site just what the terms do.

import type { Environment } from "../elaborate/elaborator.ts";
import { type Site, TRIVIALLY } from "../elaborate/proofs/templates.ts";
import { Failure } from "../syntax/failure.ts";
import { Printer } from "../syntax/printer.ts";
import { at, spine } from "../term/build.ts";
import { same } from "../term/compare.ts";
import { isDictionary } from "../term/dictionaries.ts";
import { libraryName } from "../term/library.ts";
import { LIBRARY_MODULE, LIBRARY_PREFIX } from "../term/names.ts";
import { plainPosition } from "../term/projections.ts";
import { libraryCall, refinedIn } from "../term/recognise.ts";
import { expose } from "../term/substitute.ts";
import { type Global, globalUse, node, rebuild, type Term, variable } from "../term/term.ts";
import { constructorName, typeOf } from "../term/typing.ts";

/** What a name means at a site, if that is one declaration. */
export function declaredAt(site: Site, environment: Environment, name: string): Global | undefined {
  if (site.locals.includes(name)) return undefined;
  try {
    return environment.resolve({ ...site.span, kind: "name", name })?.global;
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

/** The library's name can always be reached by its prefix, but a hidden name of the user's cannot. */
export function isWritable(site: Site, environment: Environment, term: Term): boolean {
  if (isDictionary(term)) return true;
  const refined = plainPosition(term) === undefined ? refinedIn(term) : term.operands[1];
  const { head, values } = spine(term);
  const parts = refined ? [refined] : term.kind === "equal" ? term.operands.slice(1) : values;
  const declared = head.kind === "construct" ? expose(head.operands[0]) : head;
  if (declared.kind === "global" && libraryName(declared) === undefined) {
    const name = head.kind === "construct" ? constructorName(declared, head.index) : declared.global.name;
    if (declaredAt(site, environment, name) !== declared.global) return false;
  }
  return parts.every((part) => isWritable(site, environment, part));
}

/** Nothing if the source is to be taken as it stands. */
export function textOf(site: Site, environment: Environment, conjuncts: readonly Term[]): string | undefined {
  const spell = (name: string, head: Term): string => {
    const isLibrary = libraryName(head.kind === "construct" ? expose(head.operands[0]) : head) !== undefined;
    const module = declaredAt(site, environment, name)?.module;
    const isHidden =
      head.kind === "succ"
        ? site.locals.includes(name) || module !== undefined
        : isLibrary && module !== LIBRARY_MODULE;
    return isHidden ? LIBRARY_PREFIX + (libraryName(head) ?? name) : name;
  };
  const { parameters } = site.symbol;
  const named = parameters.map(({ mode }, position) => variable(site.names[position] ?? "", mode));
  /** The source leaves out type arguments, and the taking off of refinements, which every other `cases` here is. */
  const written = (term: Term): Term => {
    if (isDictionary(term)) return term;
    if (term.kind === "variable") return named[parameters.indexOf(term)] ?? term;
    if (plainPosition(term) !== undefined)
      return rebuild(term, (term.operands as readonly Term[]).with(1, written(at(term.operands, 1))));
    if (term.kind === "cases") return written(term.operands[1]);
    if (term.kind === "global" && term.sort === "proposition")
      return globalUse(term.global, term.operands.filter(({ sort }) => sort !== "type").map(written));
    return term.sort === "type" ? term : rebuild(term, term.operands.map(written));
  };
  const printer = new Printer({ spell });
  const texts = withEquations(conjuncts).map((each) => printer.print(written(each)));
  return texts.join(" ∧ ") || (site.kind === "written" || site.kind === "motive" ? TRIVIALLY : undefined);
}

/** Two bounds that meet are an equation. */
function withEquations(conjuncts: readonly Term[]): Term[] {
  const bounds = conjuncts.map((each) => {
    const call = each.kind === "equal" ? libraryCall(each.operands[1]) : undefined;
    return call?.name === "le" || call?.name === "Int.le" ? call.values : [];
  });
  return conjuncts.flatMap((each, position) => {
    const [left, right] = at(bounds, position);
    if (left === undefined || right === undefined) return each;
    const reverse = bounds.findIndex(([one, other]) => one && other && same(one, right) && same(other, left));
    return reverse < 0 ? each : reverse > position ? node("equal", typeOf(left), left, right) : [];
  });
}
