// Whether a declaration of a certificate says what one of a source does. docs/trust.md argues each thing in which the
// two may differ. In every pair here the source's comes first, and only the certificate's is known to be well typed.

import { at, close, telescope } from "../term/build.ts";
import { INTERNAL } from "../term/dictionaries.ts";
import { isBool, libraryName } from "../term/library.ts";
import { obtain } from "../term/memo.ts";
import { keyOf } from "../term/names.ts";
import { isAbstract } from "../term/nesting.ts";
import { asSubset } from "../term/subsets.ts";
import { atUse, expose, mentions } from "../term/substitute.ts";
import {
  BLANK,
  ENOUGH_FUEL,
  type Global,
  IS_ENOUGH_FUEL,
  isBinding,
  node,
  type Term,
  UNIT_TYPE,
  type Variable,
  variable,
} from "../term/term.ts";
import { alternatives, typeOf } from "../term/typing.ts";
import { arbitrary, type Bound, type Closure, Eraser, Frame, scrutineeType, type Value } from "./erasure.ts";

const MOST_STEPS = 20_000_000;

/** Whether more refinement at a place makes the whole say more (1), say less (−1), or say something else (0). */
type Polarity = 1 | -1 | 0;

/**
 * How a type of the certificate's may differ, where the polarity is 1.
 * stated: it may fill a `_`. local: it may add refinements too, and fill a `_` anywhere. inferred: it may add or lack them.
 */
type Latitude = "stated" | "local" | "inferred";

/** Looks a name up in the installed library. */
type Standard = (name: string) => Global | undefined;

export class Correspondence {
  readonly #standard: Standard;
  /** For each pair, the innermost declaration that differs, if any does. */
  readonly #known = new Map<Global, Map<Global, Global | undefined>>();
  readonly #find: (name: Global) => Global | undefined;
  /** Whether the certificate has each list of laws. */
  readonly #laws: Map<readonly Global[], boolean>;

  /** `find` looks a name up in the certificate. */
  constructor(
    find: (name: Global) => Global | undefined = () => undefined,
    standard: Standard = () => undefined,
    laws = new Map<readonly Global[], boolean>(),
  ) {
    this.#standard = standard;
    this.#find = find;
    this.#laws = laws;
  }

  /**
   * The declaration of the source, itself or one under it, that the certificate has in another form.
   * Throws a `RangeError` if that is too much work to find out.
   */
  difference(stated: Global, certified: Global): Global | undefined {
    const row = this.#known.get(stated) ?? new Map<Global, Global | undefined>();
    this.#known.set(stated, row);
    if (!row.has(certified))
      row.set(certified, stated === certified ? undefined : this.#compare(stated, certified));
    return row.get(certified);
  }

  /** Laws speak of what they are the laws of. What is found while they are assumed to be there is not kept. */
  #areCertified(laws: readonly Global[]): boolean {
    return obtain(this.#laws, laws, () => {
      const assuming = new Correspondence(this.#find, this.#standard, new Map(this.#laws).set(laws, true));
      return laws.every((law) => {
        const certified = this.#find(law);
        return certified !== undefined && assuming.difference(law, certified) === undefined;
      });
    });
  }

  #compare(stated: Global, certified: Global): Global | undefined {
    const isNested = stated.nesting?.datatype === stated;
    const outline = (global: Global): string =>
      JSON.stringify([
        keyOf(global),
        global.kind,
        global.parameters.map(({ mode }) => mode),
        isNested ? [] : global.constructors.map(({ name }) => name),
      ]);
    if (outline(stated) !== outline(certified)) return stated;
    if (stated.laws !== undefined && !this.#areCertified(stated.laws)) return stated;
    if (isNested) return undefined;
    let culprit = stated;
    const comparison = new Comparison(this.#standard, (one, other) => {
      const inner = this.difference(one, other);
      if (inner !== undefined && keyOf(one) === keyOf(other)) culprit = inner;
      return inner === undefined;
    });
    return comparison.declarations(stated, certified) ? undefined : culprit;
  }
}

class Comparison {
  readonly #standard: Standard;
  readonly #corresponds: (stated: Global, certified: Global) => boolean;
  readonly #eraser = new Eraser(() => this.#spend());
  /** What has been found the same. For a type, that is at some polarity and latitude. */
  readonly #found = new Map<Closure, { readonly other: Closure; readonly way: string }[]>();
  #steps = 0;

  constructor(standard: Standard, corresponds: (stated: Global, certified: Global) => boolean) {
    this.#standard = standard;
    this.#corresponds = corresponds;
  }

  declarations(stated: Global, certified: Global): boolean {
    const values = [...stated.parameters, undefined].map(arbitrary);
    const part = (global: Global, term: Term, self?: Variable): Closure =>
      new Frame(undefined, self ? [...global.parameters, self] : global.parameters, values).close(term);
    const exact = (one: Closure, other: Closure): boolean => this.#types(one, other, 0, "stated");
    const isClaim = stated.kind === "theorem" || stated.kind === "definition";
    const [one, other] = [part(stated, stated.statement), part(certified, certified.statement)];
    return (
      stated.parameters.every(({ type }, position) =>
        exact(part(stated, type), part(certified, at(certified.parameters, position).type)),
      ) &&
      stated.constructors.every(({ type, self }, index) => {
        const own = at(certified.constructors, index);
        return exact(part(stated, type, self), part(certified, own.type, own.self));
      }) &&
      this.#types(
        one,
        other,
        isClaim ? 1 : 0,
        stated.isResultInferred && stated.kind === "definition" ? "inferred" : "stated",
      ) &&
      (stated.kind !== "definition" ||
        isAbstract(stated) ||
        (stated.body !== undefined &&
          certified.body !== undefined &&
          this.#terms(part(stated, stated.body), part(certified, certified.body))))
    );
  }

  #spend(): void {
    if (++this.#steps > MOST_STEPS) throw new RangeError("the comparison takes too many steps");
  }

  #remembering(one: Closure, other: Closure, way: string, compare: () => boolean): boolean {
    this.#spend();
    if (this.#found.get(one)?.some((each) => each.other === other && each.way === way)) return true;
    if (!compare()) return false;
    this.#found.set(one, [{ other, way }, ...(this.#found.get(one)?.slice(0, 7) ?? [])]);
    return true;
  }

  /** Types and propositions. */
  #types(first: Closure, second: Closure, polarity: Polarity, latitude: Latitude): boolean {
    const [one, other] = [exposed(first), exposed(second)];
    return this.#remembering(one, other, polarity + latitude, () => {
      if (one.term === IS_ENOUGH_FUEL || (one.term === BLANK && (polarity === 1 || latitude === "local")))
        return other.term.sort === "proposition";
      if (this.#formers(one, other, polarity, latitude)) return true;
      if (polarity !== 1 || latitude === "stated") return false;
      const [own, added] = [asSubset(one.term), asSubset(other.term)];
      if (added) return this.#types(one, other.frame.close(added.operands[0].type), polarity, latitude);
      return (
        own !== undefined &&
        latitude === "inferred" &&
        this.#types(one.frame.close(own.operands[0].type), other, polarity, latitude)
      );
    });
  }

  #formers(one: Closure, other: Closure, polarity: Polarity, latitude: Latitude): boolean {
    const [left, right] = [one.term, other.term];
    if (left.kind !== right.kind || left.sort !== right.sort) return false;
    const parts = (position: number): [Closure, Closure] => [partOf(one, position), partOf(other, position)];
    if (isBinding(left) && isBinding(right)) {
      const [[own], [bound]] = [left.operands, right.operands];
      const domains = [one.frame.close(own.type), other.frame.close(bound.type)] as const;
      const flipped = left.kind === "pi" ? (-polarity as Polarity) : polarity;
      const strict = left.kind === "pi" && latitude === "inferred" ? "stated" : latitude;
      const values = own.mode === "proof" ? [] : [arbitrary()];
      return (
        own.mode === bound.mode &&
        this.#types(...domains, flipped, strict) &&
        this.#types(under(one, values), under(other, values), polarity, latitude)
      );
    }
    switch (left.kind) {
      case "equal":
        return (
          this.#types(...parts(0), 1, "inferred") && this.#terms(...parts(1)) && this.#terms(...parts(2))
        );
      case "global":
        return (
          right.kind === "global" &&
          this.#corresponds(left.global, right.global) &&
          left.global.parameters.every((parameter, position) =>
            parameter.mode === "type"
              ? this.#types(...parts(position), isCovariant(left.global, parameter) ? polarity : 0, latitude)
              : parameter.mode === "proof" || this.#terms(...parts(position)),
          )
        );
      case "variable":
      case "unknown":
        return left === right;
      default:
        return left.operands.every((_, position) => this.#types(...parts(position), polarity, latitude));
    }
  }

  #terms(one: Closure, other: Closure): boolean {
    return (
      one.term === ENOUGH_FUEL ||
      this.#remembering(one, other, "", () =>
        this.#values(this.#eraser.valueOf(one), this.#eraser.valueOf(other)),
      )
    );
  }

  #values(one: Value, other: Value): boolean {
    if (one.head.term.kind === "lambda" || other.head.term.kind === "lambda") {
      const argument = arbitrary();
      const applied = (value: Value): Value =>
        this.#eraser.resumed({ ...value, values: [...value.values, argument] });
      return this.#values(applied(one), applied(other));
    }
    const isRecursion = one.head.term.kind === "natrec" && one.head.term.operands[1] === ENOUGH_FUEL;
    const fuels = isRecursion ? Math.max(0, other.values.length - one.values.length) : 0;
    const isSame =
      (fuels > 0
        ? this.#onFuels(one.head, other.head, fuels, arbitrary())
        : this.#heads(one.head, other.head)) &&
      (one.head.term.kind === "absurd" ||
        (one.values.length + fuels === other.values.length &&
          one.values.every((value, position) => this.#terms(value, at(other.values, fuels + position)))));
    if (isSame) return this.#covers(one.bound, other);
    const base = this.#restricted(other);
    if (base !== undefined) return this.#values(one, this.#eraser.valueOf(base));
    const inner = this.#rebuilt(other.head) ?? this.#unrolled(other.head);
    const heads = inner === undefined ? outcomesOf(other.head) : [inner];
    return (
      heads.length > 0 && heads.every((head) => this.#values(one, this.#eraser.resumed({ ...other, head })))
    );
  }

  /**
   * A recursion of the source's against recursors on fuel, one inside another. `recursor` still takes `count` fuels.
   * None has a value when its fuel runs out, and a call of any of them, with any fuel, stands for `self`.
   */
  #onFuels(recursion: Closure, recursor: Closure, count: number, self: Closure): boolean {
    if (recursor.term.kind !== "natrec") return false;
    const [result, fuels] = [
      variable("", "value"),
      Array.from({ length: count }, () => variable("", "value")),
    ];
    const callee = new Frame(undefined, [result], [self]).close(close("lambda", fuels, result));
    const [none, some] = [partOf(recursor, 2), branchOf(recursor, 3, [arbitrary(), callee])].map((head) =>
      this.#eraser.resumed({ head, values: fuels.map(arbitrary), bound: [], layers: [] }),
    );
    const own = (part: Closure): Value => this.#eraser.valueOf(part);
    if (none === undefined || some === undefined || !this.#values(own(partOf(recursion, 2)), none))
      return false;
    return count === 0
      ? this.#values(own(branchOf(recursion, 3, [arbitrary(), self])), some)
      : some.values.length === count - 1 && this.#onFuels(recursion, some.head, count - 1, self);
  }

  #heads(one: Closure, other: Closure): boolean {
    const [left, right] = [one.term, other.term];
    if (left.kind !== right.kind || left.operands.length !== right.operands.length) return false;
    const types = (first: Term, second: Term): boolean =>
      this.#suspendsAlike(one.frame.close(first), other.frame.close(second));
    const parts = (): boolean =>
      left.operands.every((part, position) => {
        if (position === 0) return true;
        const [own, bound] = [part, at(right.operands, position)].map(
          (each) => telescope("bind", each).variables,
        );
        const values = own?.map(arbitrary) ?? [];
        return (
          values.length === bound?.length &&
          this.#terms(branchOf(one, position, values), branchOf(other, position, values))
        );
      });
    switch (left.kind) {
      case "variable":
        return left === right;
      case "global":
        return (
          right.kind === "global" &&
          this.#corresponds(left.global, right.global) &&
          left.operands.every((type, position) => types(type, at(right.operands, position)))
        );
      case "construct": {
        const [own, datatype] = [exposed(partOf(one, 0)).term, exposed(partOf(other, 0)).term];
        const isSame =
          own.kind === "global" &&
          datatype.kind === "global" &&
          this.#corresponds(own.global, datatype.global);
        return isSame && right.kind === "construct" && left.index === right.index;
      }
      case "cases":
        return types(scrutineeType(left), scrutineeType(right)) && parts();
      case "absurd":
        return true;
      default:
        return left.kind !== "unknown" && parts();
    }
  }

  /**
   * What the source binds on its way to a head, the certificate must have too, at the type that is written. So a `let`
   * that nothing uses still has its preconditions proved, and a `have` its proposition.
   */
  #covers(wanted: readonly Bound[], { bound, layers }: Value): boolean {
    let next = 0;
    return wanted.every(({ isAnnotated, type, value, isUnpacked }) => {
      if (isUnpacked || (value === undefined && !isAnnotated)) return true;
      // More may be known of a value than is written, but a λ may not ask for more.
      const polarity = value?.term.kind === "variable" && !value.frame.lookup(value.term) ? 0 : 1;
      const fits = (own: Closure | undefined, ownType: () => Closure): boolean =>
        (value === undefined ? own === undefined : own !== undefined && this.#terms(value, own)) &&
        (isAnnotated
          ? this.#types(type, ownType(), polarity, "local")
          : this.#suspendsAlike(type, ownType()));
      for (let tried = 0; tried < bound.length; tried++) {
        const candidate = at(bound, next++ % bound.length);
        if (fits(candidate.value, () => candidate.type)) return true;
      }
      return (
        isAnnotated &&
        layers.findLast((layer) => fits(layer, () => layer.frame.close(typeOf(layer.term)))) !== undefined
      );
    });
  }

  /** The certificate may not put a computation off behind a parameter, for which there might never be an argument. */
  #suspendsAlike(first: Closure, second: Closure): boolean {
    this.#spend();
    const [one, other] = [unrefined(first), unrefined(second)];
    if (other.term.sort !== "type") return true;
    if (other.term.kind === "pi")
      return other.term.operands[0].mode === "proof"
        ? this.#types(one, other, 1, "inferred")
        : one.term.kind === "pi";
    const own = one.term.kind === other.term.kind ? partsOf(one) : [];
    return partsOf(other).every((part, position) =>
      this.#suspendsAlike(own[position] ?? one.frame.close(UNIT_TYPE), part),
    );
  }

  /** What a `cases` takes apart, if each branch only puts it together again. That is a coercion of data. */
  #rebuilt(closure: Closure): Closure | undefined {
    const { term, frame } = closure;
    const isIdentity =
      term.kind === "cases" &&
      alternatives(exposed(frame.close(scrutineeType(term))).term)?.every(
        ({ fields, recursive, value }, index) => {
          const values = fields.map(arbitrary);
          const results = recursive.map((position) => at(values, position));
          return this.#terms(
            new Frame(frame, fields, values).close(value),
            branchOf(closure, index + 2, [...values, ...results]),
          );
        },
      );
    return isIdentity ? partOf(closure, 1) : undefined;
  }

  /** The dictionary of a subset's base, if a value is that one through a function which erasure makes the identity. */
  #restricted({ head: { term }, values: [base, map] }: Value): Closure | undefined {
    if (map === undefined || term.kind !== "global" || libraryName(term) !== `${INTERNAL}through`)
      return undefined;
    const [through, value] = [this.#standard(term.global.name), variable("", "value")];
    const isIdentity = this.#terms(new Frame().close(node("lambda", value, value)), map);
    return isIdentity && through && this.#corresponds(through, term.global) ? base : undefined;
  }

  /** The body of a recursion on fuel, with nothing known of its calls. The source may have none outside its proofs. */
  #unrolled(closure: Closure): Closure | undefined {
    const isOnFuel =
      closure.term.kind === "natrec" && telescope("lambda", closure.term.operands[2]).body.kind === "absurd";
    return isOnFuel ? branchOf(closure, 3, [arbitrary(), arbitrary()]) : undefined;
  }
}

/** The branches of a test of a Boolean. Where both are the same value, so is the whole. */
function outcomesOf(test: Closure): Closure[] {
  const isTest = test.term.kind === "cases" && isBool(scrutineeType(test.term));
  const branches = isTest ? test.term.operands.slice(2) : [];
  return branches.some(({ kind }) => kind === "bind") ? [] : branches.map((each) => test.frame.close(each));
}

/** A type, with the abbreviations and the type variables at its head replaced. */
function exposed({ term, frame }: Closure): Closure {
  const own = expose(term);
  const shape = own.kind === "global" && own.global.predicate ? atUse(own, own.global.statement) : own;
  const value = shape.kind === "variable" ? frame.lookup(shape) : undefined;
  return value === undefined ? frame.close(shape) : exposed(value);
}

function unrefined(type: Closure): Closure {
  const shape = exposed(type);
  const subset = asSubset(shape.term);
  return subset === undefined ? shape : unrefined(shape.frame.close(subset.operands[0].type));
}

function partsOf({ term, frame }: Closure): Closure[] {
  return (isBinding(term) ? [term.operands[0].type, term.operands[1]] : term.operands).map((part) =>
    frame.close(part),
  );
}

function partOf({ term, frame }: Closure, position: number): Closure {
  return frame.close(at(term.operands, position));
}

/** The body of a binder. A proof needs no value, since no proof is looked at. */
function under(closure: Closure, values: readonly Closure[]): Closure {
  const [bound, body] = [at(closure.term.operands, 0), at(closure.term.operands, 1)];
  return (
    bound.kind === "variable" && values.length > 0 ? new Frame(closure.frame, [bound], values) : closure.frame
  ).close(body);
}

/** An operand, at values for the variables that it binds. */
function branchOf({ term, frame }: Closure, position: number, values: readonly Closure[]): Closure {
  const { variables, body } = telescope("bind", at(term.operands, position));
  return (variables.length === 0 ? frame : new Frame(frame, variables, values)).close(body);
}

/** Whether a datatype only holds values of a parameter, so that it has fewer values where the parameter has. */
function isCovariant(global: Global, parameter: Variable, open: readonly Global[] = []): boolean {
  const { constructors, parameters } = global;
  if (open.includes(global)) return true;
  const holds = (type: Term): boolean => {
    const shape = expose(type);
    if (shape === parameter || !mentions(shape, [parameter])) return true;
    if (shape.sort !== "type") return false;
    if (isBinding(shape)) {
      const [{ type: domain }, body] = shape.operands;
      return (shape.kind === "pi" ? !mentions(domain, [parameter]) : holds(domain)) && holds(body);
    }
    const isHeld = (position: number): boolean =>
      shape.kind !== "global" ||
      isCovariant(shape.global, at(shape.global.parameters, position), [...open, global]);
    return shape.operands.every(
      (part, position) => !mentions(part, [parameter]) || (holds(part) && isHeld(position)),
    );
  };
  const fields = constructors.flatMap(({ type }) => telescope("pi", type).variables);
  return [...fields, ...parameters].every(({ type }) => holds(type));
}
