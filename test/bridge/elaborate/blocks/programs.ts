// Generates blocks, each with what its statements do when they are run one by one on variables that are overwritten.
import { Random } from "../../extract/random/types.ts";

/** The variables of the innermost statements first. */
type Store = Map<string, unknown>[];
type Jump = "break" | "continue" | { result: number } | undefined;
type Piece<Result> = { text: string; run: (store: Store) => Result };

/** For each name of a number, whether it is a `var`. */
type Sight = { names: ReadonlyMap<string, boolean>; isInLoop: boolean };

/** They hide each other all the time, and some are words that the translation has a use for. */
const NAMES = ["x", "y", "z", "loop", "old", "seen"];

export const PRELUDE = "record Box := (count: Nat) (cells: List Nat)\n";

const scopeOf = (store: Store, name: string) => store.find((scope) => scope.has(name));
const read = (store: Store, name: string) => scopeOf(store, name).get(name);
const declaring = (sight: Sight, name: string, isMutable = false): Sight => ({
  ...sight,
  names: new Map([...sight.names, [name, isMutable]]),
});

class Generator {
  readonly #random: Random;
  readonly #isPlain: boolean;

  /** A plain program has no loops and no collections. */
  constructor(seed: number, isPlain: boolean) {
    this.#random = new Random(seed);
    this.#isPlain = isPlain;
  }

  number(sight: Sight, depth = 1): Piece<number> {
    const random = this.#random;
    const [constant, name] = [random.below(5), random.pick([...sight.names.keys()])];
    const binary = (operator, compute) => () => {
      const [left, right] = [this.number(sight, depth - 1), this.number(sight, depth - 1)];
      return {
        text: `(${left.text} ${operator} ${right.text})`,
        run: (store) => compute(left.run(store), right.run(store)),
      };
    };
    return random.among(
      [1, () => ({ text: `${constant}`, run: () => constant })],
      [3, () => ({ text: name, run: (store) => read(store, name) })],
      [this.#isPlain ? 0 : 1, () => ({ text: "box.count", run: (store) => read(store, "box").count })],
      [depth > 0 ? 3 : 0, binary("+", (a, b) => a + b)],
      [depth > 0 ? 1 : 0, binary("-", (a, b) => Math.max(0, a - b))],
    );
  }

  #small(sight: Sight): Piece<number> {
    const { text, run } = this.number(sight);
    return this.#isPlain ? { text, run } : { text: `${text} % 5`, run: (store) => run(store) % 5 };
  }

  #test(sight: Sight): Piece<boolean> {
    const [left, right] = [this.number(sight), this.number(sight, 0)];
    const [operator, holds] = this.#random.pick([
      ["<", (a, b) => a < b],
      ["≠", (a, b) => a !== b],
      ["≥", (a, b) => a >= b],
    ]);
    return {
      text: `${left.text} ${operator} ${right.text}`,
      run: (store) => holds(left.run(store), right.run(store)),
    };
  }

  /** With `mayJump`, the last may leave. Some path through the others always goes on. */
  statements(
    outer: Sight,
    size: number,
    mayJump: boolean,
    last?: (sight: Sight) => Piece<Jump>,
  ): Piece<Jump> {
    const [random, pieces] = [this.#random, [] as Piece<Jump>[]];
    let sight = outer;
    for (let count = size < 1 ? random.below(2) : 1 + random.below(3) + (last ? 2 : 0); count > 0; count--) {
      const [name, value, word] = [
        random.pick(NAMES),
        this.#small(sight),
        random.pick(["var", "var", "let"]),
      ];
      if (random.oneIn(4)) {
        pieces.push({
          text: `${word} ${name} = ${value.text};`,
          run: (store) => void store[0].set(name, value.run(store)),
        });
        sight = declaring(sight, name, word === "var");
      } else pieces.push(this.#statement(sight, size / 2));
    }
    if (last !== undefined) pieces.push(last(sight));
    else if (mayJump && random.oneIn(2)) pieces.push(this.#jump(sight));
    const run = (store: Store): Jump => {
      const inner = [new Map(), ...store];
      return pieces.reduce<Jump>((jump, piece) => jump ?? piece.run(inner), undefined);
    };
    return { text: pieces.map(({ text }) => text).join("\n"), run };
  }

  #jump(sight: Sight): Piece<Jump> {
    const [word, value] = [this.#random.pick(["break", "continue"] as const), this.number(sight)];
    if (sight.isInLoop && !this.#random.oneIn(5)) return { text: `${word};`, run: () => word };
    return { text: `return ${value.text};`, run: (store) => ({ result: value.run(store) }) };
  }

  #statement(sight: Sight, size: number): Piece<Jump> {
    const random = this.#random;
    const mutables = [...sight.names].flatMap(([name, isMutable]) => (isMutable ? name : []));
    const [name, value, place] = [random.pick(mutables), this.#small(sight), this.number(sight, 0)];
    const [compound, rich] = [size >= 0.5 ? 3 : 0, this.#isPlain ? 0 : 1];
    const change = (text, update) => () => ({
      text,
      run: (store) =>
        void scopeOf(store, "box").set("box", {
          ...read(store, "box"),
          ...update(store, read(store, "box")),
        }),
    });
    const cells = (store, box) =>
      place.run(store) < 3 ? { cells: box.cells.with(place.run(store), value.run(store)) } : {};
    return random.among(
      [
        name ? 6 : 0,
        () => ({
          text: `${name} := ${value.text};`,
          run: (store) => void scopeOf(store, name).set(name, value.run(store)),
        }),
      ],
      [1, () => ({ text: `assert 0 ≤ ${place.text};`, run: () => undefined })],
      [rich, change(`box.count := ${value.text};`, (store) => ({ count: value.run(store) }))],
      [
        rich,
        change(
          `if ${place.text} < box.cells.length then box.cells[${place.text}] := ${value.text}; end`,
          cells,
        ),
      ],
      [2 * compound, () => this.#conditional(sight, size)],
      [compound, () => this.#selection(sight, size)],
      [rich * 2 * compound, () => this.#loop(sight, size)],
    );
  }

  #conditional(sight: Sight, size: number): Piece<Jump> {
    const random = this.#random;
    const tests = Array.from({ length: 1 + random.below(2) }, () => this.#test(sight));
    const count = tests.length + random.below(2);
    const open = count > tests.length ? random.below(count) : -1;
    const branches = Array.from({ length: count }, (_, index) =>
      this.statements(sight, size, index !== open),
    );
    const heading = (index) =>
      tests[index] ? `${index === 0 ? "if" : "elif"} ${tests[index].text} then` : "else";
    return {
      text: `${branches.map(({ text }, index) => `${heading(index)} ${text}`).join("\n")} end`,
      run: (store) => branches.find((_, index) => tests[index]?.run(store) ?? true)?.run(store),
    };
  }

  #selection(sight: Sight, size: number): Piece<Jump> {
    const [name, subject, open] = [this.#random.pick(NAMES), this.number(sight), this.#random.below(2)];
    const [more, other] = [
      this.statements(declaring(sight, name), size, open !== 0),
      this.statements(sight, size / 2, open !== 1),
    ];
    const run = (store) =>
      subject.run(store) < 2
        ? other.run(store)
        : more.run([new Map([[name, subject.run(store) - 2]]), ...store]);
    return { text: `match ${subject.text} with | ${name} + 2 => ${more.text} | _ => ${other.text} end`, run };
  }

  #loop(sight: Sight, size: number): Piece<Jump> {
    const random = this.#random;
    const [name, low, high] = [random.pick(NAMES), this.number(sight, 0), this.#small(sight)];
    const body = this.statements({ ...declaring(sight, name), isInLoop: true }, size, true);
    const range = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);
    const [text, turns] = random.pick([
      [`for ${name} in 0 .. ${high.text} do ${body.text} end`, (store) => range(0, high.run(store))],
      [
        `for ${name} in ${low.text}..${high.text} do ${body.text} end`,
        (store) => range(low.run(store), high.run(store)),
      ],
      [`for ${name} in box.cells do ${body.text} end`, (store) => read(store, "box").cells],
      [
        `var left = ${high.text}; while 0 < left decreasing left do left := left - 1; let ${name} = left; ${body.text} end`,
        (store) => range(0, high.run(store)).reverse(),
      ],
    ]);
    const run = (store: Store): Jump => {
      for (const value of turns(store)) {
        const jump = body.run([new Map([[name, value]]), ...store]);
        if (jump === "break") break;
        if (typeof jump === "object") return jump;
      }
      return undefined;
    };
    return { text, run };
  }
}

/** A block over the numbers `a` and `b`, and what it gives for them. */
export function blockOf(seed: number, size: number, isPlain = false) {
  const names = new Map([
    ["a", false],
    ["b", false],
    ["x", true],
    ["y", true],
  ]);
  const ending = ({ names: visible }: Sight): Piece<Jump> => {
    const parts = [...visible.keys()];
    const extra = ({ count, cells }) => (isPlain ? 0 : count + cells.reduce((sum, each) => sum + each));
    const total = (store) =>
      parts.reduce((sum, name, index) => sum + (index + 1) * read(store, name), extra(read(store, "box")));
    const terms = [
      ...parts.map((name, index) => `${index + 1} * ${name}`),
      ...(isPlain ? [] : ["box.count", "sum box.cells"]),
    ];
    return { text: `return ${terms.join(" + ")};`, run: (store) => ({ result: total(store) }) };
  };
  const { text, run } = new Generator(seed, isPlain).statements(
    { names, isInLoop: false },
    size,
    false,
    ending,
  );
  const box = isPlain ? "" : "var box: Box = {count := 1, cells := [2, 0, 3]};";
  return {
    text: `do var x = a; var y = b; ${box}\n${text}\nend`,
    resultAt: (a: number, b: number): number =>
      (
        run([new Map(Object.entries({ a, b, x: a, y: b, box: { count: 1, cells: [2, 0, 3] } }))]) as {
          result: number;
        }
      ).result,
  };
}
