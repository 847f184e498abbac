// Generates whole programs: a datatype, some definitions, and a constant `main` that shows what they give.
import { Expressions } from "./expressions.ts";
import { type Callable, calling, freshNames, type Scope, under } from "./scope.ts";
import {
  BOOL,
  has,
  INT,
  instance,
  NAT,
  OWN,
  of,
  PARAMETER,
  Random,
  same,
  type Type,
  written,
} from "./types.ts";

/** What every program may use. */
export const PRELUDE = `
type Pos := {n: Nat | 0 < n}
type Nonzero := {n: Nat | n ≠ 0}
data Tree (A: Type) := leaf | node (left: Tree A) (value: A) (right: Tree A)
record Box (A: Type) := (tag: Nat) (item: A) (top: Int) (above: tag ≤ top)
def letter (n: Nat) : Char := Char.unit (min n 3)
def unless_zero [A] (n: Nat) (zero: A) (other: (h: 0 < n) ⇒ A) : A := if 0 < n then other smt else zero
def at_last [A] (n: Nat) (zero: A) (other: {i: Nat | i < n} → A) : A := if 0 < n then other (n - 1) else zero
`;

const GATE = `inductive Small (n: Nat) := | none : Small 0 | next (k: Nat) (h: Small k) : Small (k + 1)
def gate (r: Option Nat) (h: Small 1) (k: match r with | some i => ⊤ | none => ⊥ end) : Bool :=
  match r with | some i => i < 2 end`;

export function programOf(seed: number): string {
  return new Programs(new Random(seed)).program();
}

class Programs extends Expressions {
  program(): string {
    const { random } = this;
    const lines = random.oneIn(4) ? [this.#datatype()] : [];
    let scope: Scope = { variables: [], callables: [], types: lines.length > 0 ? [OWN, OWN] : [] };
    const names = random.oneIn(4) ? freshNames(random, 2) : ["f"];
    for (const name of names) {
      const { text, callable } = this.#function(
        name,
        undefined,
        scope,
        (8 + random.below(16)) / names.length,
      );
      lines.push(text.includes("\ndef ") ? `mutual\ndef ${text}\nend` : `def ${text}`);
      scope = calling(scope, callable);
    }
    const callable = scope.callables.at(-1);
    if (random.oneIn(6)) {
      const type = this.anyType(scope);
      lines.push(`def constant : ${written(type)} := ${this.make(type, scope, 4)}`);
      scope = under(scope, ["constant", type]);
    }
    const argument = this.anyType(scope);
    const shown = () =>
      this.#observed(this.call(callable, scope, 0, argument), instance(callable.result, argument), scope);
    const [[one, type], [other]] = [shown(), shown()];
    const pair = `(${one}, ${other})`;
    const isGated = random.oneIn(12);
    const body = isGated ? `if gate (some 1) (Small.next 0 Small.none) smt then ${pair} else ${pair}` : pair;
    return [
      ...lines,
      ...(isGated ? [GATE] : []),
      `def main : ${written(of("×", type, type))} := ${body}`,
    ].join("\n");
  }

  /** A value with the functions in it called, as far as that is easy, and the type of that. */
  #observed(value: string, type: Type, scope: Scope): [string, Type] {
    const [first, second] = type.parts;
    if (type.kind === "→") return this.#observed(`(${value} ${this.make(first, scope, 0)})`, second, scope);
    if (type.kind === "ghost") return this.#observed(`(${value} ‖0‖)`, first, scope);
    if (type.kind === "proof") return this.#observed(`(${value} β)`, first, scope);
    const mapping = { List: "map", Option: "Option.map" }[type.kind];
    if (mapping === undefined || !has(type, "→", "ghost", "proof")) return [value, type];
    const [each, result] = this.#observed("each", first, scope);
    return [
      `(@${mapping} ${written(first)} ${written(result)} (λ each, ${each}) ${value})`,
      of(type.kind, result),
    ];
  }

  #datatype(): string {
    const { random } = this;
    const field = (isRecursive) =>
      random.among(
        [isRecursive ? 4 : 0, () => OWN],
        [4, () => random.type(1, [])],
        [1, () => "ghost"],
        [1, () => "proof"],
      );
    this.own = ["toString", "null", "Error"].slice(0, 1 + random.below(3)).map((name, index) => ({
      name,
      fields: Array.from({ length: random.below(4) }, () => field(index > 0)),
    }));
    const cases = this.own.map(({ name, fields }) => {
      const names = freshNames(random, fields.length);
      const binder = (each, own) =>
        each === "ghost" ? `‖${own}: Nat‖` : `(${own}: ${each === "proof" ? "0 < 1" : written(each)})`;
      return [name, ...fields.map((each, position) => binder(each, names[position]))].join(" ");
    });
    return `data Own := ${cases.join(" | ")}`;
  }

  protected localRecursion(type: Type, scope: Scope, size: number): string {
    const [name] = freshNames(this.random, 1);
    const { text, callable } = this.#function(name, type, under(scope, [name]), size * 0.7);
    return `(let rec ${text} in ${this.withCall(callable, type, calling(under(scope, [name]), callable), size * 0.3)})`;
  }

  /** What follows `def`; or if the result is `wanted`, what follows `let rec`. */
  #function(
    name: string,
    wanted: Type | undefined,
    outer: Scope,
    size: number,
  ): { text: string; callable: Callable } {
    const { random } = this;
    const isGeneric = wanted === undefined && random.oneIn(5);
    const base = isGeneric ? { ...outer, types: [...outer.types, PARAMETER, PARAMETER] } : outer;
    const style = random.pick(["structural", "measured", ...(wanted === undefined ? ["plain"] : [])]);
    const element = this.anyType(base);
    const isOwnRecursive = this.own.some(({ fields }) => fields.includes(OWN));
    const descending =
      style === "structural"
        ? random.pick([NAT, of("List", element), of("Tree", element), isOwnRecursive ? OWN : NAT])
        : NAT;
    const types = [
      descending,
      ...Array.from({ length: random.below(3) }, () => (random.oneIn(8) ? "ghost" : this.anyType(base))),
    ];
    const names = freshNames(random, types.length, [name]);
    const result =
      wanted ??
      random.pick([
        NAT,
        element,
        random.pick([INT, BOOL, descending, of("List", element)]),
        this.anyType(base),
      ]);
    const hasProof = random.oneIn(6);
    const rest = [...types.slice(1), ...(hasProof ? [{ text: "β" }] : [])];
    // In a `mutual` group, it calls itself through a partner that only passes the arguments on.
    const isMutual = wanted === undefined && style === "structural" && types.length === 3;
    const recursion = (text, needs): Callable => ({
      name: isMutual ? `${name}_partner` : name,
      parameters: [...(isGeneric ? [{ text: "anA" }] : []), { text }, ...rest],
      result,
      isRecursion: true,
      needs: [name, needs],
    });
    const scope = under(
      base,
      ...names.map((each, position) => [each, types[position] === "ghost" ? undefined : types[position]]),
    );
    const [subject] = names;
    const body = {
      plain: () => this.make(result, scope, size),
      structural: () =>
        this.match(
          subject,
          descending,
          result,
          scope,
          size,
          (inner, fields) => {
            const calls = fields
              .filter(([, type]) => type && same(type, descending))
              .map(([field]) => recursion(field, field));
            return calls.length === 0
              ? this.make(result, inner, size / 5)
              : this.#recurring(result, inner, calls, size * 0.8);
          },
          [name],
        ),
      measured: () =>
        this.#measured(
          subject,
          result,
          scope,
          recursion(`(${subject} - ${1 + random.below(2)})`, subject),
          size,
        ),
    }[style]();
    const binders = [
      ...(isGeneric ? ["[A] (anA: A)"] : []),
      ...names.map((each, position) =>
        types[position] === "ghost" ? `‖${each}: Nat‖` : `(${each}: ${written(types[position])})`,
      ),
      ...(hasProof ? ["(given: 0 < 1)"] : []),
    ];
    const measure =
      style === "measured" ? ` decreasing ${types.length === 2 ? `(0, ${subject})` : subject}` : "";
    const heading = `${binders.join(" ")} : ${written(result)}${measure}`;
    const passed = [
      ...(isGeneric ? ["anA"] : []),
      ...names.map((each, position) => (types[position] === "ghost" ? `‖${each}‖` : each)),
      ...(hasProof ? ["given"] : []),
    ];
    const partner = isMutual ? `\ndef ${name}_partner ${heading} := ${name} ${passed.join(" ")}` : "";
    return {
      text: `${name} ${heading} := ${body}${partner}`,
      callable: {
        name,
        parameters: [...(isGeneric ? [PARAMETER] : []), descending, ...rest],
        result,
        isGeneric,
        needs: [name],
      },
    };
  }

  #recurring(type: Type, outer: Scope, calls: Callable[], size: number): string {
    const scope = calling(outer, ...calls);
    return this.random.oneIn(3)
      ? this.withCall(this.random.pick(calls), type, scope, size)
      : this.make(type, scope, size);
  }

  /** The call is smaller only where the number is positive, and there are several ways of knowing that. */
  #measured(number: string, type: Type, scope: Scope, call: Callable, size: number): string {
    const { random } = this;
    const zero = this.make(type, scope, size / 5);
    const [name] = freshNames(random, 1, call.needs);
    const other = (inner = scope) => this.#recurring(type, inner, [call], size * 0.8);
    const indexed = () => this.lambda(NAT, type, calling(scope, call), size * 0.8, false, name);
    return random.among(
      [2, () => `if ${number} = 0 then ${zero} else ${other()}`],
      [
        1,
        () => `match ${number} with | 0 => ${zero} | ${name} + 1 => ${other(under(scope, [name, NAT]))} end`,
      ],
      [
        1,
        () => `@unless_zero ${written(type)} ${number} ${zero} (λ ${name}, ${other(under(scope, [name]))})`,
      ],
      [2, () => `@at_last ${written(type)} ${number} ${zero} ${indexed()}`],
      [same(type, BOOL) ? 4 : 0, () => `${number} = 0 ∨ ${other()}`],
    );
  }
}
