// Generates source text of a given type. It is well typed by construction, and each of its holes is easy.
import { type Callable, freshNames, type Scope, under } from "./scope.ts";
import { BOOL, has, INT, instance, NAT, of, same, type Type, written } from "./types.ts";
import { type Constructor, Values } from "./values.ts";

/** Makes the body of a case, from its scope and its fields. */
type Branch = (scope: Scope, fields: [string, Type?][]) => string;

export abstract class Expressions extends Values {
  protected abstract localRecursion(type: Type, scope: Scope, size: number): string;

  protected anyType(scope: Scope): Type {
    return this.random.type(this.random.oneIn(4) ? 2 : 1, scope.types);
  }

  protected make(type: Type, scope: Scope, size: number): string {
    const { random } = this;
    const fitting = scope.variables.filter((each) => same(each.type, type));
    const recursions = scope.callables.filter((each) => each.isRecursion && same(each.result, type));
    if (size <= 1) {
      if (size === 1 && recursions.length > 0 && random.oneIn(2))
        return this.call(random.pick(recursions), scope, 0);
      return fitting.length > 0 && !random.oneIn(5)
        ? random.recent(fitting).name
        : this.build(type, scope, 0);
    }
    return random.among(
      [fitting.length > 0 ? 2 : 0, () => random.recent(fitting).name],
      [10, () => this.build(type, scope, size)],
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
      [3, () => this.#redex(type, scope, size)],
      [size > 4 ? 2 : 0, () => this.#block(type, scope, size)],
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

  protected call(
    { name, parameters, isGeneric, result }: Callable,
    scope: Scope,
    size: number,
    argument = NAT,
  ): string {
    const values = parameters.map((each) => {
      if (each === "ghost") return this.ghost(scope);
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

  #let(type: Type, scope: Scope, size: number): string {
    const [[name], own] = [freshNames(this.random, 1), this.random.oneIn(2) ? type : this.anyType(scope)];
    return `(let ${name} = ${this.typed(own, scope, size / 2)} in ${this.make(type, under(scope, [name, own]), size / 2)})`;
  }

  /** A variable of any type goes through a loop, which may be left in each way. */
  #block(type: Type, scope: Scope, size: number): string {
    const { random } = this;
    const [[name, index], own] = [freshNames(random, 2), random.oneIn(2) ? type : this.anyType(scope)];
    const after = under(scope, [name, own]);
    const inside = under(after, [index, NAT]);
    const leaving = random.pick(["break;", "continue;", `return ${this.make(type, inside, 1)};`]);
    const turn = `if ${index} = 1 then ${leaving} end ${name} := ${this.make(own, inside, size / 3)};`;
    const loop = `for ${index} in ${random.pick(["0 .. 3", "[2, 0, 1]"])} do ${turn} end`;
    const first = this.make(own, scope, size / 4);
    return `(do var ${name}: (${written(own)}) = ${first}; ${loop} return ${this.make(type, after, size / 3)}; end)`;
  }

  /** A function that is applied where it stands: a λ, or anything else. */
  #redex(type: Type, scope: Scope, size: number): string {
    const { random } = this;
    const [first, second] = [this.anyType(scope), random.oneIn(2) ? type : this.anyType(scope)];
    const values = [first, second]
      .map((each) => (random.oneIn(2) ? this.#let(each, scope, size / 2) : this.make(each, scope, size / 3)))
      .join(" ");
    const whole = of("→", first, of("→", second, type));
    if (random.oneIn(3)) return `(${this.typed(whole, scope, size / 3)} ${values})`;
    const [x, y, unused] = freshNames(random, 3);
    const body = this.make(
      type,
      under(scope, [x, first], [y, second], [unused]),
      random.oneIn(2) ? 0 : size / 3,
    );
    return `(((λ ${x} ${y}, ${random.oneIn(2) ? `let ${unused} = (${x}, 0) in ${body}` : body}) : ${written(whole)}) ${values})`;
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
        return this.build(type, scope, size - 1);
      case "Pos":
      case "Nonzero":
        return random.oneIn(2)
          ? `(let {${x}, ${y}} = ${value} in ${rest([x, NAT], [y])})`
          : then(`(${value} : Nat)`, NAT);
      case "×":
        return `(let (${x}, ${y}) = ${value} in ${rest([x, first], [y, second])})`;
      case "Box":
        return random.among(
          [3, () => then(`${value}.item`, first)],
          [1, () => then(`${value}.tag`, NAT)],
          [1, () => then(`{${value} with tag := 0, top := 1}`, own)],
          [2, () => `(let {item := ${x}, top := ${y}} = ${value} in ${rest([x, first], [y, INT])})`],
        );
      case "exists":
        return `(let (‖${x}‖, ${y}) = ${value} in ${rest([x], [y, first])})`;
      case "ghost":
        return then(`(${value} ${this.ghost(scope)})`, first);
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
      [1, () => [has(element, "proof") ? `@Array.get ${operands} smt` : `${old}[${index}]`, element]],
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
