// What a generated expression may use. Names come from a small stock, so they hide each other all the time.
import type { Random, Type } from "./types.ts";

/** A definition, or a recursion whose next call is known to be smaller. A parameter that is text is that argument. */
export interface Callable {
  readonly name: string;
  readonly parameters: readonly (Type | "ghost" | { readonly text: string })[];
  readonly result: Type;
  readonly isGeneric?: boolean;
  readonly isRecursion?: boolean;
  /** The names that its text uses. */
  readonly needs: readonly string[];
}

export interface Scope {
  readonly variables: readonly { readonly name: string; readonly type: Type }[];
  readonly callables: readonly Callable[];
  /** The types with no parts that are declared here. */
  readonly types: readonly Type[];
}

const PLAIN = ["a", "b", "x", "n"];

/** Words of JavaScript and TypeScript, and names that the extractor has a use for. */
const AWKWARD =
  `__proto__ tag constructor undefined BigInt Number Symbol Object yield async of arguments eval this new
  x' x2 a2 a_ first last total fold subject limit value head tail nNext stackRoom onHeap closure invoked monus lesser
  Version Deep fromArray getElement fDeep mapDeep`.split(/\s+/);

/** Names that differ from each other, and from those that are `taken`. */
export function freshNames(random: Random, count: number, taken: readonly string[] = []): string[] {
  const names = new Set<string>();
  while (names.size < count) {
    const name = random.pick(random.oneIn(4) ? AWKWARD : PLAIN);
    if (!taken.includes(name)) names.add(name);
  }
  return [...names];
}

/** Under a binder. A variable with no type is a ghost or a proof, which only hides. */
export function under(scope: Scope, ...bound: [name: string, type?: Type][]): Scope {
  const isHidden = (name) => bound.some(([own]) => own === name);
  return {
    types: scope.types,
    variables: [
      ...scope.variables.filter(({ name }) => !isHidden(name)),
      ...bound.flatMap(([name, type]) => (type === undefined ? [] : [{ name, type }])),
    ],
    callables: scope.callables.filter(({ needs }) => !needs.some(isHidden)),
  };
}

export function calling(scope: Scope, ...callables: Callable[]): Scope {
  return { ...scope, callables: [...scope.callables, ...callables] };
}
