// What notation is decided by: the names of a type, and the parameters of what a name stands for.

import type { Span } from "../../syntax/source.ts";
import type { Expression, Identifier } from "../../syntax/tree.ts";
import { at, close } from "../../term/build.ts";
import { isDictionaryType } from "../../term/dictionaries.ts";
import { LIBRARY_MODULE, LIBRARY_PREFIX } from "../../term/names.ts";
import { asSubset, baseOf } from "../../term/subsets.ts";
import { atUse, expose } from "../../term/substitute.ts";
import { type Term, TRUTH, type Variable } from "../../term/term.ts";
import { checkpoint, type Elaborator } from "../elaborator.ts";

/** The type that an expression has on its own. Nothing else is kept of its elaboration. */
export function typeAhead(elaborator: Elaborator, expression: Expression): Term {
  const forget = checkpoint(elaborator);
  elaborator.scope.noteDots();
  try {
    return elaborator.scope.upgraded(() => elaborator.elaborate(expression).type);
  } finally {
    forget();
  }
}

/** From the abbreviation that a type is written as, down to its datatype. */
export function namesOfType(type: Term): string[] {
  if (type.kind === "unknown") return type.solution === undefined ? [] : namesOfType(type.solution);
  if (type.kind === "global") {
    const { kind, name, statement } = type.global;
    return [name, ...(kind === "abbreviation" ? namesOfType(atUse(type, statement)) : [])];
  }
  const subset = asSubset(type);
  if (subset !== undefined) return namesOfType(subset.operands[0].type);
  return type.kind === "natType" ? ["Nat"] : [];
}

/** Whether two types have the same former, whatever their parameters and refinements. */
export function hasSameFormer(first: Term, second: Term): boolean {
  const [one, other] = [expose(baseOf(first)), expose(baseOf(second))];
  if (one.kind === "global") return other.kind === "global" && one.global === other.global;
  return one.kind === "variable" ? one === other : one.kind === other.kind;
}

export interface Signature {
  /** A function type, with a binder for each argument that is written. */
  readonly type: Term;
  /** The type parameters, which a call may make anything. */
  readonly open: readonly Term[];
  /** For a type or a `prop`, the number of all its parameters. */
  readonly count?: number;
}

/** Nothing for a name that no binder or declaration has. With `areTypesGiven`, the type parameters are arguments too. */
export function signatureOf(
  { scope, environment }: Elaborator,
  name: Identifier,
  areTypesGiven = false,
): Signature | undefined {
  const local = scope.lookup(name.name);
  if (local?.kind === "term") return { type: local.typed.type, open: [] };
  if (local !== undefined)
    return local.kind === "recursive" ? { type: withoutDictionaries(local.type), open: [] } : undefined;
  const declared = environment.resolve(name);
  if (declared === undefined) return undefined;
  const { global, constructorIndex } = declared;
  const parameters = global.parameters.filter(({ type }) => !isDictionaryType(type));
  const open = parameters.filter(({ mode }) => mode === "type");
  const isFormer = constructorIndex === undefined && ["abbreviation", "datatype"].includes(global.kind);
  const isWritten = ({ mode }: Variable): boolean => areTypesGiven || (isFormer && mode !== "type");
  const own =
    constructorIndex === undefined ? global.statement : at(global.constructors, constructorIndex).type;
  const type = close("pi", parameters.filter(isWritten), isFormer ? TRUTH : withoutDictionaries(own));
  return isFormer ? { type, open, count: parameters.length } : { type, open };
}

function withoutDictionaries(type: Term): Term {
  return type.kind === "pi" && isDictionaryType(type.operands[0].type)
    ? withoutDictionaries(type.operands[1])
    : type;
}

/** A name of the library's, whatever the user has declared. */
export function standard({ environment }: Elaborator, name: string, { start, end }: Span): Identifier {
  return {
    kind: "name",
    name: environment.module === LIBRARY_MODULE ? name : LIBRARY_PREFIX + name,
    start,
    end,
  };
}

export function applied(callee: Expression, values: readonly Expression[], { start, end }: Span): Expression {
  return values.length === 0 ? callee : { kind: "application", callee, values, start, end };
}
