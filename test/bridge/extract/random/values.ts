// Generates the values of a type: constructors, λs and operations.
import { collectionUse } from "./collections.ts";
import { freshNames, type Scope, under } from "./scope.ts";
import { aboutText } from "./text.ts";
import { BOOL, INT, NAT, of, type Random, same, type Type, written } from "./types.ts";

/** A field that is "ghost" or "proof" is erased. */
export interface Constructor {
  readonly name: string;
  readonly fields: readonly (Type | "ghost" | "proof")[];
}

export abstract class Values {
  protected readonly random: Random;
  /** Of the program's datatype, `Own`. The first is not recursive. */
  protected own: readonly Constructor[] = [];

  constructor(random: Random) {
    this.random = random;
  }

  /** An atom that checks against the type. */
  protected abstract make(type: Type, scope: Scope, size: number): string;

  /** An atom whose type can be inferred. */
  protected typed(type: Type, scope: Scope, size: number): string {
    return `(${this.make(type, scope, size)} : ${written(type)})`;
  }

  protected ghost(scope: Scope): string {
    return `‖${this.make(NAT, scope, 0)}‖`;
  }

  protected constructorsOf(type: Type): readonly Constructor[] | undefined {
    const [first, second] = type.parts;
    const table = {
      Nat: { 0: [], succ: [type] },
      Int: { "Int.natural": [NAT], "Int.negative": [NAT] },
      Bool: { false: [], true: [] },
      List: { nil: [], cons: [first, type] },
      Option: { none: [], some: [first] },
      Tree: { leaf: [], node: [type, first, type] },
      Array: { ofList: [of("List", first)] },
      "+": { inl: [first], inr: [second] },
    }[type.kind];
    return type.kind === "Own"
      ? this.own
      : table && Object.entries(table).map(([name, fields]) => ({ name, fields }));
  }

  /** A constructor of the type, or an operation that gives one. */
  protected build(type: Type, scope: Scope, size: number): string {
    const { random } = this;
    const [first, second] = type.parts;
    const part = (own, inner = scope) => this.make(own, inner, (size - 1) / 2);
    const typed = (own) => this.typed(own, scope, (size - 1) / 2);
    const [name] = freshNames(random, 1);
    const operation = (own) => `(${typed(own)} ${random.pick([..."+++--*/%"])} ${part(own)})`;
    const constructed = () => {
      const all = this.constructorsOf(type);
      const isFlat = ({ fields }) => !fields.some((each) => typeof each === "object" && same(each, type));
      const { name: head, fields } = random.pick(size > 0.3 ? all : all.filter(isFlat));
      const values = fields.map((each) =>
        each === "ghost"
          ? this.ghost(scope)
          : each === "proof"
            ? "β"
            : this.make(each, scope, size / 2 - 0.5),
      );
      return `(${[head, ...values].join(" ")})`;
    };
    const large = size > 1 ? 1 : 0;
    const use = large && random.oneIn(12) && collectionUse(type, random, (own) => this.typed(own, scope, 1));
    if (use) return use;
    const text = large && random.oneIn(12) && aboutText(random, type, typed);
    if (text) return text;
    switch (type.kind) {
      case "A":
        return "anA";
      case "Unit":
        return "()";
      case "Nat":
        return random.among(
          [1, () => `${random.below(5)}`],
          [6 * large, () => operation(NAT)],
          [large, () => `(toNat ${part(INT)})`],
          [large, () => `(${typed(NAT)} ^ ${random.below(3)})`],
          [large, () => `(${random.pick(["min", "max"])} ${typed(NAT)} ${part(NAT)})`],
          [large, constructed],
        );
      case "Int":
        return random.among(
          [1, () => `(${random.below(7) - 3})`],
          [3 * large, () => operation(INT)],
          [2 * large, () => `(toInt ${part(NAT)})`],
          [large, () => `(${typed(NAT)} - ${typed(random.pick([NAT, INT]))})`],
          [large, () => `(${random.pick(["-", "abs "])}${typed(INT)})`],
          [large, constructed],
        );
      case "Bool":
        return random.among(
          [1, constructed],
          [
            5 * large,
            () => {
              const own = random.pick([NAT, NAT, INT]);
              return `(${typed(own)} ${random.pick([..."=≠<≤>≥"])} ${part(own)})`;
            },
          ],
          [3 * large, () => `(${part(BOOL)} ${random.pick([..."∧∨⇒"])} ${part(BOOL)})`],
          [large, () => `(¬${part(BOOL)})`],
          [large, () => `(${typed(NAT)} ≤ ${typed(INT)} < ${typed(NAT)})`],
          [
            large,
            () =>
              `(${part(NAT)} ${random.pick([..."∈∉"])} ${typed(of(random.pick(["List", "Array"]), NAT))})`,
          ],
          [
            large,
            () =>
              `(${random.pick([..."∀∃"])} ${name} ∈ ${typed(of("List", NAT))}, ${part(BOOL, under(scope, [name, NAT]))})`,
          ],
          [
            large,
            () => {
              const own = random.pick([BOOL, of("List", NAT), of("Tree", BOOL), of("Array", NAT)]);
              return `(${typed(own)} = ${typed(own)})`;
            },
          ],
        );
      case "Pos":
      case "Nonzero":
        return large ? `(let ${name} = ${typed(NAT)} in ${name} + 1)` : `${1 + random.below(4)}`;
      case "×":
        return `(${part(first)}, ${part(second)})`;
      case "Box": {
        const tag = `let ${name} = ${typed(NAT)} in`;
        const inner = under(scope, [name, NAT]);
        return random.oneIn(2) || size < 1
          ? `(${tag} {top := ${name} + 1, item := ${part(first, inner)}, tag := ${name}})`
          : `{${typed(type)} with item := ${part(first)}}`;
      }
      case "exists":
        return `(${this.ghost(scope)}, ${part(first)})`;
      case "ghost":
        return `(λ ‖${name}‖, ${this.make(first, under(scope, [name]), size - 1)})`;
      case "proof":
        return `(λ ${name}, ${this.make(first, under(scope, [name]), size - 1)})`;
      case "→":
        if (same(type, of("→", NAT, NAT)) && random.oneIn(3))
          return random.oneIn(4) ? "succ" : `(${random.pick(["add", "sub", "mul"])} ${part(NAT)})`;
        return this.lambda(first, second, scope, size - 1);
      case "List":
        return random.among(
          [3, constructed],
          [
            size >= 0 ? 3 : 0,
            () =>
              `[${Array.from({ length: 1 + random.below(3) }, () => this.make(first, scope, size / 3 - 0.5)).join(", ")}]`,
          ],
          [large, () => `(@append ${written(first)} ${part(type)} ${part(type)})`],
          [large, () => `(@reverse ${written(first)} ${part(type)})`],
          [large, () => `(@filter ${written(first)} ${part(of("→", first, BOOL))} ${part(type)})`],
        );
      case "Array":
        return random.among(
          [2, constructed],
          [2 * large, () => `(@Array.push ${written(first)} ${part(type)} ${part(first)})`],
          [large, () => `(@Array.append ${written(first)} ${part(type)} ${part(type)})`],
          [large, () => `(@Array.slice ${written(first)} ${part(type)} ${random.below(2)} ${part(NAT)})`],
          [1, () => `(@Array.make ${written(first)} ${1 + random.below(3)} ${part(first)})`],
          [
            1,
            () =>
              `(@Array.tabulate ${written(first)} ${random.below(4)} ${this.lambda(NAT, first, scope, size - 1, false)})`,
          ],
        );
      default:
        return constructed();
    }
  }

  /** Often a λ that only passes its variable on. An index that is not `isPlain` has a refinement, so it is renamed. */
  protected lambda(
    domain: Type,
    result: Type,
    scope: Scope,
    size: number,
    isPlain = true,
    name = freshNames(this.random, 1)[0],
  ): string {
    const { random } = this;
    const outer = under(scope, [name]);
    if (same(domain, NAT) && same(result, NAT) && size >= 1 && random.oneIn(2))
      return `(λ ${name}, ${this.make(NAT, outer, size)} ${random.pick([..."+*"])} ${name})`;
    if (size > 1 && random.oneIn(4))
      return `(λ ${name}, ${this.typed(of("→", domain, result), outer, size - 1)} ${name})`;
    const body = this.make(result, under(scope, [name, domain]), size);
    return `(λ ${name}, ${isPlain ? body : `let ${name} = (${name} : Nat) in ${body}`})`;
  }
}
