// Random well-typed λert terms. The search is directed by the type, and backs out of goals that it cannot meet.
import { apply, argumentFor, close, hypothesis, motive, not, successor } from "../../../bridge/term/build.ts";
import { same } from "../../../bridge/term/compare.ts";
import { computationalVariables, libraryCall } from "../../../bridge/term/recognise.ts";
import { expose, freeVariables, instantiate, mentions, substitute } from "../../../bridge/term/substitute.ts";
import {
  compound,
  globalUse,
  NAT,
  node,
  type Term,
  UNIT,
  type Variable,
  variable,
  ZERO,
} from "../../../bridge/term/term.ts";
import { alternatives, motiveAt, typeOf } from "../../../bridge/term/typing.ts";
import { isZero, prove, refute } from "./proofs.ts";
import { type Declarations, type Random, Types } from "./types.ts";

export interface Context {
  readonly scope: readonly Variable[];
  /** The ghosts that have not been upgraded. */
  readonly ghosts: readonly Variable[];
}

export const EMPTY: Context = { scope: [], ghosts: [] };

export function extend({ scope, ghosts }: Context, variables: readonly Variable[]): Context {
  return {
    scope: [...scope, ...variables],
    ghosts: [...ghosts, ...variables.filter(({ mode }) => mode === "ghost")],
  };
}

const STUCK = Symbol("stuck");

function stuck(): never {
  throw STUCK;
}

/** Nothing if the search gives up. */
export function attempt<Result>(search: () => Result): Result | undefined {
  try {
    return search();
  } catch (error) {
    if (error === STUCK) return undefined;
    throw error;
  }
}

export class Terms {
  readonly types: Types;
  readonly #random: Random;
  readonly #declarations: Declarations;
  /** How many more goals may be tried. */
  #fuel = 3000;

  constructor(random: Random, declarations: Declarations) {
    this.types = new Types(random, declarations);
    this.#random = random;
    this.#declarations = declarations;
  }

  get #library() {
    return this.#declarations.library;
  }

  #first(searches: readonly (() => Term)[]): Term {
    for (const search of searches) {
      const found = attempt(search);
      if (found !== undefined) return found;
    }
    return stuck();
  }

  /** A term of a type, or a proof of a proposition. */
  term(goal: Term, context: Context, size: number): Term {
    if (this.#fuel-- <= 0) stuck();
    if (goal.sort === "proposition") return prove(this.#library, goal, context.scope) ?? stuck();
    const random = this.#random;
    const usable = context.scope.filter((each) => each.sort === "term" && !context.ghosts.includes(each));
    const absurd = () => node("absurd", goal, refute(this.#library, context.scope) ?? stuck());
    const introduce = () => this.#introduce(goal, context, size);
    const assume = () => random.pick(usable.filter(({ type }) => same(type, goal))) ?? stuck();
    if (size <= 0) return this.#first([absurd, assume, introduce]);
    const local = () => this.#eliminate(random.pick(usable.slice(-3)) ?? stuck(), goal, context, size);
    const cut = () => {
      const type = random.below(4) === 0 ? NAT : this.types.type(context.scope, 1 + random.below(2));
      return this.#eliminate(this.term(type, context, size - 2), goal, context, size);
    };
    const call = () => this.#eliminate(this.#named(goal, context), goal, context, size);
    const guard = () => this.#guard(goal, context, size);
    const chosen = random.shuffled([
      absurd,
      introduce,
      introduce,
      local,
      local,
      local,
      cut,
      cut,
      call,
      guard,
    ]);
    return this.#first([...chosen.slice(0, 3), assume, introduce, absurd]);
  }

  /** What a variable can stand for: a term, a proof, or a term of the upgraded context in ghost bars. */
  argument(parameter: Variable, type: Term, context: Context, size: number): Term {
    const within = parameter.mode === "ghost" ? { ...context, ghosts: [] } : context;
    return argumentFor(parameter, this.term(type, within, size));
  }

  #introduce(goal: Term, context: Context, size: number): Term {
    const random = this.#random;
    const shape = expose(goal);
    if (shape.kind === "unitType") return UNIT;
    if (shape.kind === "natType") {
      return size > 0
        ? successor(this.term(NAT, context, size - 1))
        : this.#library.numeral(BigInt(random.below(4)));
    }
    if (shape.kind === "pi") {
      const bound = random.variable(shape.operands[0].mode, shape.operands[0].type);
      return node("lambda", bound, this.term(instantiate(shape, bound), extend(context, [bound]), size - 1));
    }
    if (
      shape.kind === "sigma" &&
      shape.operands[0].type === NAT &&
      shape.operands[1].sort === "proposition"
    ) {
      return this.#refinedNumber(goal, context, size);
    }
    const ways = (alternatives(goal) ?? []).filter(({ recursive }) => size > 0 || recursive.length === 0);
    const searches = random.shuffled(ways).map(({ fields, value }) => () => {
      const values = [];
      for (const field of fields) {
        values.push(
          this.argument(
            field,
            substitute(field.type, fields.slice(0, values.length), values),
            context,
            size - 1,
          ),
        );
      }
      return substitute(value, fields, values);
    });
    return this.#first(searches);
  }

  /** Tries numbers that are likely to meet a refinement. */
  #refinedNumber(goal: Term, context: Context, size: number): Term {
    const shape = expose(goal);
    const [bound, claim] = shape.operands;
    const indices = indicesIn(claim).filter((index) => {
      const used = computationalVariables(index);
      return !used.has(bound) && !context.ghosts.some((ghost) => used.has(ghost));
    });
    const any = this.term(NAT, context, size - 2);
    const near = (index) => [
      index,
      this.#library.call("add", index, any),
      apply(node("lambda", this.#random.variable("value", NAT), index), any),
    ];
    const searches = [ZERO, any, successor(any), ...indices.flatMap(near)].map(
      (witness) => () =>
        node(
          "pair",
          goal,
          witness,
          prove(this.#library, instantiate(shape, witness), context.scope) ?? stuck(),
        ),
    );
    const copies = indices.filter((index) => size > 0 && same(goal, this.#exactly(index)));
    return this.#first(
      this.#random.shuffled([...searches, ...copies.map((index) => () => this.#copy(index))]),
    );
  }

  #exactly(index: Term): Term {
    return globalUse(this.#declarations.find("Exactly"), [index]);
  }

  /** Counts up to a number by a natrec whose motive depends on its ghost. */
  #copy(index: Term): Term {
    const ghost = variable("k", "ghost", NAT);
    const soFar = variable("r", "value", this.#exactly(ghost));
    const [{ fields }] = alternatives(soFar.type);
    const [count, known] = fields;
    const next = this.#exactly(successor(ghost));
    const claim = motive(NAT, (hole) => node("equal", NAT, successor(count), successor(hole)));
    const packed = node(
      "pair",
      next,
      successor(count),
      node("subst", claim, known, node("rfl", successor(count))),
    );
    const step = node(
      "cases",
      motive(soFar.type, () => next),
      soFar,
      close("bind", fields, packed),
    );
    const start = node("pair", this.#exactly(ZERO), ZERO, node("rfl", ZERO));
    return node(
      "natrec",
      motive(NAT, (hole) => this.#exactly(hole)),
      index,
      start,
      close("bind", [ghost, soFar], step),
    );
  }

  /** A named definition, at type arguments. */
  #named(goal: Term, context: Context): Term {
    const name = this.#random.pick("add sub min length append reverse map or_else twice Int.add".split(" "));
    const global = name === "twice" ? this.#declarations.find(name) : this.#library.global(name);
    return globalUse(
      global,
      global.parameters.map(() => this.#random.pick([goal, this.types.type(context.scope, 0)])),
    );
  }

  /** A term of the goal that uses `subject`. */
  #eliminate(subject: Term, goal: Term, context: Context, size: number): Term {
    const random = this.#random;
    const type = typeOf(subject);
    const shape = expose(type);
    if (same(type, goal) && random.below(3) > 0) return subject;
    if (shape.kind === "pi") {
      const [parameter] = shape.operands;
      const applied = apply(subject, this.argument(parameter, parameter.type, context, size - 2));
      return this.#eliminate(applied, goal, context, size);
    }
    const ways = alternatives(type);
    if (ways === undefined || random.below(6) === 0) {
      const bound = random.variable("value", type);
      return apply(node("lambda", bound, this.term(goal, extend(context, [bound]), size - 1)), subject);
    }
    // The goal stays well formed at another value only if no variable in it has the subject in its type.
    const isDependent =
      subject.kind === "variable" && !freeVariables(goal).some((each) => mentions(each.type, [subject]));
    const target = motive(type, (hole) => (isDependent ? substitute(goal, [subject], [hole]) : goal));
    return this.#recursor(target, subject, context, size);
  }

  #recursor(target: Term, subject: Term, context: Context, size: number): Term {
    const random = this.#random;
    const { type } = target.operands[0];
    const isNatrec = type === NAT && random.below(2) === 0;
    const branches = alternatives(type, () => random.pick(["a", "b", "x"])).map(
      ({ fields, recursive, value }) => {
        const own = isNatrec ? fields.map(() => random.variable("ghost", NAT)) : fields;
        const results = recursive.map((position) =>
          random.variable("value", motiveAt(target, own[position])),
        );
        const bound = [...own, ...results];
        const body = this.term(
          motiveAt(target, substitute(value, fields, own)),
          extend(context, bound),
          size - 1,
        );
        return close("bind", bound, body);
      },
    );
    return compound(isNatrec ? "natrec" : "cases", [target, subject, ...branches]);
  }

  /** A term that is run, with a branch that is not: an `if`, or a recursion on a number known not to be 0. */
  #guard(goal: Term, context: Context, size: number): Term {
    const library = this.#library;
    const number = () => this.term(NAT, context, size - 2);
    if (this.#random.below(3) === 0) {
      const condition = library.call("le", number(), number());
      const branches = [true, false].map((value) => {
        const known = hypothesis(library.is(condition, value));
        return node("lambda", known, this.term(goal, extend(context, [known]), size - 1));
      });
      return apply(library.instance("ite", goal), condition, ...branches);
    }
    const smaller = number();
    const target = motive(NAT, (hole) => node("pi", hypothesis(not(isZero(hole))), goal));
    return apply(
      this.#recursor(target, successor(smaller), context, size),
      library.call("succ_ne_zero", smaller),
    );
  }
}

/** The numbers that a refinement compares. */
function indicesIn(claim: Term): readonly Term[] {
  if (claim.kind === "sum") return claim.operands.flatMap(indicesIn);
  if (claim.kind === "sigma") return indicesIn(claim.operands[0].type);
  if (claim.kind !== "equal") return [];
  return claim.operands[0] === NAT ? claim.operands.slice(1) : (libraryCall(claim.operands[1])?.values ?? []);
}
