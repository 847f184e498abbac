// Generates source text of a given type. It is well typed by construction, and each of its holes is easy.
import { type Callable, freshNames, type Scope, under } from "./scope.ts";
import { BOOL, has, INT, instance, NAT, of, type Random, same, type Type, written } from "./types.ts";

/** A field that is "ghost" or "proof" is erased. */
export interface Constructor {
  readonly name: string;
  readonly fields: readonly (Type | "ghost" | "proof")[];
}

/** Makes the body of a case, from its scope and its fields. */
type Branch = (scope: Scope, fields: [string, Type?][]) => string;

export abstract class Expressions {
  protected readonly random: Random;
  /** Of the program's datatype, `Own`. The first is not recursive. */
  protected own: readonly Constructor[] = [];

  constructor(random: Random) {
    this.random = random;
  }

  protected abstract localRecursion(type: Type, scope: Scope, size: number): string;

  protected anyType(scope: Scope): Type {
    return this.random.type(this.random.oneIn(4) ? 2 : 1, scope.types);
  }

  /** An atom that checks against the type. */
  protected make(type: Type, scope: Scope, size: number): string {
    const { random } = this;
    const fitting = scope.variables.filter((each) => same(each.type, type));
    const recursions = scope.callables.filter((each) => each.isRecursion && same(each.result, type));
    if (size <= 1) {
      if (size === 1 && recursions.length > 0 && random.oneIn(2))
        return this.call(random.pick(recursions), scope, 0);
      return fitting.length > 0 && !random.oneIn(5)
        ? random.recent(fitting).name
        : this.#build(type, scope, 0);
    }
    return random.among(
      [fitting.length > 0 ? 2 : 0, () => random.recent(fitting).name],
      [10, () => this.#build(type, scope, size)],
      [
        scope.variables.length > 0 ? 14 : 0,
        () => this.#use(random.recent(scope.variables), type, scope, size),
      ],
      [recursions.length > 0 ? 8 : 0, () => this.call(random.pick(recursions), scope, size)],
      [
        scope.callables.length > 0 ? 5 : 0,
        () => this.withCall(random.recent(scope.callables), type, scope, size),
      ],
      [4, () => this.#let(type, scope, size)],
      [2, () => this.#redex(type, scope, size)],
      [
        2,
        () =>
          `(if ${this.make(BOOL, scope, size / 3)} then ${this.make(type, scope, size / 3)} else ${this.make(type, scope, size / 3)})`,
      ],
      [
        2,
        () => {
          const own = this.anyType(scope);
          return this.#use({ name: this.typed(own, scope, size / 2), type: own }, type, scope, size / 2);
        },
      ],
      [3, () => this.typed(random.related(type), scope, size - 1)],
      [size > 6 ? 2 : 0, () => this.localRecursion(type, scope, size)],
    );
  }

  /** An atom whose type can be inferred. */
  protected typed(type: Type, scope: Scope, size: number): string {
    return `(${this.make(type, scope, size)} : ${written(type)})`;
  }

  protected call(
    { name, parameters, isGeneric, result }: Callable,
    scope: Scope,
    size: number,
    argument = NAT,
  ): string {
    const values = parameters.map((each) => {
      if (each === "ghost") return this.#ghost(scope);
      return "text" in each
        ? each.text
        : this.make(isGeneric ? instance(each, argument) : each, scope, (size - 1) / parameters.length);
    });
    const text = [isGeneric ? `@${name} ${written(argument)}` : name, ...values].join(" ");
    // Without its type, a call is given the proof that it waits for.
    return has(result, "proof") || isGeneric
      ? `(${text} : ${written(isGeneric ? instance(result, argument) : result)})`
      : `(${text})`;
  }

  /** A call, and something of the type that is made of its result. */
  protected withCall(callable: Callable, type: Type, scope: Scope, size: number): string {
    const argument = this.random.oneIn(2) ? type : this.anyType(scope);
    const result = callable.isGeneric ? instance(callable.result, argument) : callable.result;
    return this.#continued(this.call(callable, scope, size / 2, argument), result, type, scope, size / 2);
  }

  /** From a value of type `own`, whose type can be inferred, to one of `type`. */
  #continued(value: string, own: Type, type: Type, scope: Scope, size: number): string {
    if (same(own, type) && !this.random.oneIn(3)) return value;
    const [name] = freshNames(this.random, 1);
    const inner = under(scope, [name, own]);
    const body = size > 1 ? this.#use({ name, type: own }, type, inner, size) : this.make(type, inner, size);
    return `(let ${name} = ${own.kind === "proof" ? `(${value} : ${written(own)})` : value} in ${body})`;
  }

  #ghost(scope: Scope): string {
    return `‖${this.make(NAT, scope, 0)}‖`;
  }

  #let(type: Type, scope: Scope, size: number): string {
    const [[name], own] = [freshNames(this.random, 1), this.random.oneIn(2) ? type : this.anyType(scope)];
    return `(let ${name} = ${this.typed(own, scope, size / 2)} in ${this.make(type, under(scope, [name, own]), size / 2)})`;
  }

  /** A function that is applied where it stands: a λ, or anything else. */
  #redex(type: Type, scope: Scope, size: number): string {
    const { random } = this;
    const [first, second] = [this.anyType(scope), random.oneIn(2) ? type : this.anyType(scope)];
    const values = [first, second].map((each) => this.make(each, scope, size / 3)).join(" ");
    const whole = of("→", first, of("→", second, type));
    if (random.oneIn(2)) return `(${this.typed(whole, scope, size / 3)} ${values})`;
    const [x, y] = freshNames(random, 2);
    const body = this.make(type, under(scope, [x, first], [y, second]), size / 3);
    return `(((λ ${x} ${y}, ${body}) : ${written(whole)}) ${values})`;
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
  #build(type: Type, scope: Scope, size: number): string {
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
          ? this.#ghost(scope)
          : each === "proof"
            ? "β"
            : this.make(each, scope, size / 2 - 0.5),
      );
      return `(${[head, ...values].join(" ")})`;
    };
    const large = size > 1 ? 1 : 0;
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
          [large, () => `(${random.pick(["min", "max"])} ${typed(NAT)} ${part(NAT)})`],
          [large, constructed],
        );
      case "Int":
        return random.among(
          [1, () => `(${random.below(7) - 3})`],
          [3 * large, () => operation(INT)],
          [2 * large, () => `(toInt ${part(NAT)})`],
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
      case "exists":
        return `(${this.#ghost(scope)}, ${part(first)})`;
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

  /** Takes a value apart, or calls it. Its `name` is a variable, or an atom whose type can be inferred. */
  #use(
    { name: value, type: own }: { name: string; type: Type },
    type: Type,
    scope: Scope,
    size: number,
  ): string {
    const { random } = this;
    const [first, second] = own.parts;
    const [x, y] = freshNames(random, 2);
    const rest = (...bound) => this.make(type, under(scope, ...bound), size - 1);
    const then = (text, result) => this.#continued(text, result, type, scope, size / 2);
    const part = (each) => this.make(each, scope, size / 4);
    const matched = () => this.match(value, own, type, scope, size);
    const recursor = () => this.recursor(value, own, type, scope, size);
    switch (own.kind) {
      case "A":
      case "Unit":
        return this.#build(type, scope, size - 1);
      case "Pos":
      case "Nonzero":
        return random.oneIn(2)
          ? `(let {${x}, ${y}} = ${value} in ${rest([x, NAT], [y])})`
          : then(`(${value} : Nat)`, NAT);
      case "×":
        return `(let (${x}, ${y}) = ${value} in ${rest([x, first], [y, second])})`;
      case "exists":
        return `(let (‖${x}‖, ${y}) = ${value} in ${rest([x], [y, first])})`;
      case "ghost":
        return then(`(${value} ${this.#ghost(scope)})`, first);
      case "proof":
        return then(`(${value} β)`, first);
      case "→":
        return then(`(${value} ${part(first)})`, second);
      case "Nat":
        return random.among(
          [4, matched],
          [
            3,
            () =>
              this.match(
                `(${random.pick(["toInt", "toInt", "Int.natural"])} ${value})`,
                INT,
                type,
                scope,
                size,
              ),
          ],
          [1, recursor],
          [
            1,
            () =>
              `(natrec [_ ↦ ${written(type)}] ${value} ${part(type)} (‖succ ${x}‖, ${y} ↦ ${this.make(type, under(scope, [x], [y, type]), size / 2)}))`,
          ],
          [same(type, NAT) ? 6 : 0, () => `(${value} + ${this.make(NAT, scope, size - 1)})`],
        );
      case "Int":
        return random.oneIn(3) ? this.match(`(toNat ${value})`, NAT, type, scope, size) : matched();
      case "List": {
        const [element, result, other] = [written(first), written(type), this.anyType(scope)];
        return random.among(
          [5, matched],
          [2, recursor],
          [1, () => then(`(@length ${element} ${value})`, NAT)],
          [
            1,
            () =>
              then(
                `(@map ${element} ${written(other)} ${part(of("→", first, other))} ${value})`,
                of("List", other),
              ),
          ],
          [
            1,
            () =>
              `(@foldl ${element} ${result} ${part(of("→", type, of("→", first, type)))} ${part(type)} ${value})`,
          ],
          [
            1,
            () =>
              `(@foldr ${element} ${result} ${part(of("→", first, of("→", type, type)))} ${part(type)} ${value})`,
          ],
          [
            1,
            () =>
              `(match ${value} with | [${x}] => ${this.make(type, under(scope, [x, first]), size / 3)} | ${x} :: _ :: ${y} => ${this.make(type, under(scope, [x, first], [y, own]), size / 3)} | _ => ${part(type)} end)`,
          ],
        );
      }
      case "Array":
        return random.oneIn(5) ? matched() : this.#array(value, own, type, scope, size);
      case "Tree":
      case "Own":
        return random.oneIn(3) ? recursor() : matched();
      default:
        return matched();
    }
  }

  /** Reads or writes an array. After a write, both versions are in scope. */
  #array(value: string, own: Type, type: Type, scope: Scope, size: number): string {
    const { random } = this;
    const [old, index, result] = freshNames(random, 3);
    const [element] = own.parts;
    const indexed = under(scope, [old, own], [index, NAT]);
    const start = `let ${old} = ${value} in let ${index} = ${this.typed(NAT, under(scope, [old, own]), 0)} in`;
    const operands = `${written(element)} ${old} ${index}`;
    const [access, found] = random.among(
      [2, () => [`@Array.get ${operands} smt`, element]],
      [3, () => [`@Array.set ${operands} ${this.make(element, indexed, size / 4)} smt`, own]],
      [1, () => [`@Array.swap ${operands} 0 smt smt`, own]],
    );
    const body = this.make(type, under(indexed, [result, found]), size - 2);
    const inside = `let ${result} = (${access} : ${written(found)}) in ${body}`;
    return `(${start} if ${index} < size ${old} then ${inside} else ${this.make(type, indexed, 0)})`;
  }

  /** Names for a constructor's fields and some more, its pattern, and what that binds. */
  #pattern({ name, fields }: Constructor, more: number, taken: readonly string[]) {
    const names = freshNames(this.random, fields.length + more, taken);
    return {
      pattern: [
        name,
        ...fields.map((each, position) => (each === "ghost" ? `‖${names[position]}‖` : names[position])),
      ].join(" "),
      bound: fields.map((each, position) => [names[position], typeof each === "object" ? each : undefined]),
      others: names.slice(fields.length),
    };
  }

  protected match(
    value: string,
    own: Type,
    type: Type,
    scope: Scope,
    size: number,
    branch?: Branch,
    taken: readonly string[] = [],
  ): string {
    const { random } = this;
    const all = this.constructorsOf(own);
    const branches = all.map((each) => {
      const { pattern, bound } = this.#pattern(each, 0, taken);
      const [inner, share] = [under(scope, ...bound), (size - 1) / (each.fields.length > 0 ? 1.5 : 3)];
      // What is matched is often matched again.
      const again = inner.variables.find(({ name }) => value === name || value.endsWith(` ${name})`));
      const body =
        branch?.(inner, bound) ??
        (again && share > 1 && random.oneIn(4)
          ? this.#use(again, type, inner, share)
          : this.make(type, inner, share));
      return `| ${pattern} => ${body}`;
    });
    return `(match ${value} with ${branches.join(" ")} end)`;
  }

  protected recursor(value: string, own: Type, type: Type, scope: Scope, size: number): string {
    const branches = this.constructorsOf(own).map((each) => {
      const count = each.fields.filter((field) => typeof field === "object" && same(field, own)).length;
      const { pattern, bound, others } = this.#pattern(each, count, []);
      const inner = under(scope, ...bound, ...others.map((name) => [name, type]));
      return `(${[pattern, ...others].join(", ")} ↦ ${this.make(type, inner, size / (count > 0 ? 2 : 4))})`;
    });
    return `(cases [_ ↦ ${written(type)}] ${value} ${branches.join(" ")})`;
  }
}
