// Compiles a group of functions or of proofs, which call each other on a lexicographic measure, to recursors on Nat.
// There is one fuel for each component, and one recursor for each fuel, the later inside the earlier. For two:
//
//   recursor n₁ n₂ : a tuple with, for each member, (x…) → (m₁ x… < n₁) ⇒ (m₂ x… < n₂) ⇒ result
//   recursor n₁    := natrec n₁ (absurd) (‖succ k₁‖, r₁ ↦ λ n₂, natrec n₂ (absurd) (‖succ k₂‖, r₂ ↦ the bodies))
//
// A call at a… goes to `r₁ (succ (m₂ a…))` if it makes m₁ smaller, and otherwise to `r₂`.

import { apply, applyAll, argumentFor, at, close, hypothesis, motive, successor } from "../../term/build.ts";
import type { Library } from "../../term/library.ts";
import { TermMap } from "../../term/map.ts";
import { mentions, Substituter } from "../../term/substitute.ts";
import { compound, NAT, node, type Term, type Variable, variable, ZERO } from "../../term/term.ts";
import { product, projection, tuple } from "../../term/tuples.ts";
import { alternatives, motiveAt } from "../../term/typing.ts";
import { analyse, unpack } from "../rules/logic.ts";
import { compares, type Measure, precedes, waits } from "./order.ts";

/** What the other members know of one. The result and the measure are in terms of the parameters. */
export interface Signature {
  readonly parameters: readonly Variable[];
  /** A type or a proposition. */
  readonly result: Term;
  /** All in a group have the same length. */
  readonly measure: Measure;
}

export interface Member extends Signature {
  /** For each member, what takes its arguments and a proof that their measure precedes this one's. */
  readonly callees: readonly Variable[];
  readonly body: Term;
  /** The body as its equation is to state it, if that differs. The proofs in its calls are of no account. */
  readonly written?: Term | undefined;
}

/** A signature at new variables for its parameters. */
export interface Frame extends Signature {
  /** The variables as the function takes them. */
  readonly values: readonly Term[];
}

/** In a proof, a parameter is a ghost. */
export function frameOf({ parameters, result, measure }: Signature, inProof: boolean): Frame {
  const renamer = new Substituter();
  const own = parameters.map((each) =>
    renamer.rename(each, each.name, inProof && each.mode === "value" ? "ghost" : each.mode),
  );
  return {
    parameters: own,
    values: own.map((each, index) =>
      result.sort === "type" ? argumentFor(at(parameters, index), each) : each,
    ),
    result: renamer.apply(result),
    measure: measure.map((each) => renamer.apply(each)),
  };
}

/** The type of what a member with the measure `larger` calls for `callee`. */
export function calleeType(library: Library, callee: Signature, larger: Measure): Term {
  const { parameters, result, measure } = frameOf(callee, callee.result.sort === "proposition");
  return close("pi", [...parameters, hypothesis(precedes(library, measure, larger))], result);
}

/** The positions of the members that one calls. */
export function calledBy({ callees, body }: Member): number[] {
  return callees.flatMap((each, position) => (mentions(body, [each]) ? position : []));
}

/** A member's body at a frame, and at a term for each member that it calls. */
export type Entry = (position: number, frame: Frame, callees: readonly Term[]) => Term;

/** One of the recursors around a body: its fuel was the successor of `less`, and `rest` is its value at `less`. */
interface Level {
  readonly less: Variable;
  readonly rest: Variable;
}

interface Types {
  readonly types: readonly Term[];
  readonly type: Term;
}

export class Recursor {
  readonly #library: Library;
  readonly #members: readonly Member[];
  readonly #isProof: boolean;
  readonly #length: number;
  /** By the fuels. Without this sharing, a recursor would grow with the square of its group. */
  readonly #known = new TermMap<Types>();

  constructor(library: Library, members: readonly Member[]) {
    this.#library = library;
    this.#members = members;
    this.#isProof = at(members, 0).result.sort === "proposition";
    this.#length = at(members, 0).measure.length;
  }

  /** The hypotheses that each component is below its fuel. */
  enough({ measure }: Signature, fuels: readonly Term[]): Variable[] {
    return measure.map((each, index) => hypothesis(compares(this.#library, "lt", each, at(fuels, index))));
  }

  /** A member of `value`, which is the recursor at some fuels. */
  member(value: Term, fuels: readonly Term[], position: number): Term {
    const { types, type } = this.#types(fuels);
    return projection(types, value, position, type);
  }

  /** A call with just enough fuel. */
  call(recursorAt: (fuels: readonly Term[]) => Term, position: number, { measure, values }: Frame): Term {
    const fuels = measure.map(successor);
    const enough = measure.map((each) => this.#library.call("lt_succ_self", each));
    return applyAll(this.member(recursorAt(fuels), fuels, position), [...values, ...enough]);
  }

  /** The recursor on the first fuel that is not among those of `outer`. It takes the later fuels. */
  on(fuel: Term, enter: Entry, outer: readonly Level[] = []): Term {
    const earlier = outer.map(({ less }) => successor(less));
    const withLater = (kind: "pi" | "lambda", own: Term, body: (fuels: readonly Term[]) => Term): Term => {
      const later = Array.from({ length: this.#length - outer.length - 1 }, () => this.#fuel());
      return close(kind, later, body([...earlier, own, ...later]));
    };
    const goal = motive(NAT, (own) => withLater("pi", own, (fuels) => this.#types(fuels).type));
    const none = withLater("lambda", ZERO, (fuels) =>
      this.#tuple(fuels, ({ result, measure }, enough) => {
        const [component, isBelow] = [at(measure, outer.length), at(enough, outer.length)];
        return node("absurd", result, this.#library.call("not_lt_zero", component, isBelow));
      }),
    );
    const less = variable("fuel", "ghost", NAT);
    const rest = variable("", this.#isProof ? "proof" : "value", motiveAt(goal, less));
    const [levels, next] = [[...outer, { less, rest }], this.#fuel()];
    const some =
      levels.length < this.#length
        ? node("lambda", next, this.on(next, enter, levels))
        : this.#tuple([...earlier, successor(less)], (frame, enough, position) => {
            const called = calledBy(at(this.#members, position));
            const callees = called.map((callee) => this.#callee(levels, frame, enough, callee));
            return enter(position, frame, callees);
          });
    return compound(this.#isProof ? "cases" : "natrec", [
      goal,
      fuel,
      none,
      close("bind", [less, rest], some),
    ]);
  }

  #fuel(): Variable {
    return variable("fuel", this.#isProof ? "ghost" : "value", NAT);
  }

  /** The members' types at some fuels, and their product. */
  #types(fuels: readonly Term[]): Types {
    const key = fuels.reduce((all, each) => this.#library.call("add", all, each));
    return this.#known.obtain(key, () => {
      const types = this.#members.map((member) => {
        const frame = frameOf(member, this.#isProof);
        return close("pi", [...frame.parameters, ...this.enough(frame, fuels)], frame.result);
      });
      return { types, type: product(types) };
    });
  }

  #tuple(
    fuels: readonly Term[],
    body: (frame: Frame, enough: readonly Variable[], position: number) => Term,
  ): Term {
    const items = this.#members.map((member, position) => {
      const frame = frameOf(member, this.#isProof);
      const enough = this.enough(frame, fuels);
      return close("lambda", [...frame.parameters, ...enough], body(frame, enough, position));
    });
    const { types, type } = this.#types(fuels);
    return tuple(types, items, type);
  }

  /** What a body calls for a member. It tests which component is the first to fall. */
  #callee(levels: readonly Level[], caller: Frame, enough: readonly Term[], position: number): Term {
    const library = this.#library;
    const { parameters, values, measure, result } = frameOf(at(this.#members, position), this.#isProof);
    /** `stillEnough` are for the earlier components, and `order` says that those from here on precede. */
    const from = (stillEnough: readonly Term[], order: Term): Term => {
      const index = stillEnough.length;
      const [smaller, larger] = [measure.slice(index), caller.measure.slice(index)];
      const [own, old, { less, rest }] = [at(smaller, 0), at(larger, 0), at(levels, index)];
      const call = (falls: Term): Term => {
        const later = smaller.slice(1);
        const earlier = levels.slice(0, index).map((level) => successor(level.less));
        const fuels = [...earlier, less, ...later.map(successor)];
        return applyAll(this.member(applyAll(rest, fuels.slice(index + 1)), fuels, position), [
          ...values,
          ...stillEnough,
          library.call("lt_of_lt_of_lt_succ", own, old, less, falls, at(enough, index)),
          ...later.map((each) => library.call("lt_succ_self", each)),
        ]);
      };
      if (smaller.length === 1) return call(order);
      const test = library.call("lt", own, old);
      return analyse(test, alternatives(library.bool) ?? [], result, (_, link, isTrue) => {
        if (isTrue === 1) return call(link);
        const half = (side: 0 | 1, claim: Term): Term =>
          unpack(order, precedes(library, smaller, larger), claim, ([proof], way) =>
            way === 0
              ? node("absurd", claim, library.call("Bool.not_true_of_false", test, link, proof ?? link))
              : unpack(proof ?? link, waits(library, smaller, larger), claim, (both) => at(both, side)),
          );
        const stays = half(0, compares(library, "le", own, old));
        const still = library.call("lt_of_le_of_lt", own, old, successor(less), stays, at(enough, index));
        return from([...stillEnough, still], half(1, precedes(library, smaller.slice(1), larger.slice(1))));
      });
    };
    const order = hypothesis(precedes(library, measure, caller.measure));
    return close("lambda", [...parameters, order], from([], order));
  }
}

/** A member's body as a function of the members that it calls, at a frame. */
export function stepAt(member: Member, frame: Frame): { callees: Variable[]; body: Term } {
  const substituter = new Substituter();
  for (const [position, each] of member.parameters.entries())
    substituter.set(each, at(frame.parameters, position));
  const callees = calledBy(member).map((position) => substituter.rename(at(member.callees, position)));
  return { callees, body: substituter.apply(member.body) };
}

/**
 * Proofs that call each other, as one proof by induction. It proves the product of their statements, so that
 * it is there only once.
 */
export function compileProofs(
  library: Library,
  members: readonly Member[],
): { statements: Term[]; proof: Term } {
  const recursor = new Recursor(library, members);
  const fuel = variable("fuel", "ghost", NAT);
  const induction = recursor.on(fuel, (position, frame, given) => {
    const { callees, body } = stepAt(at(members, position), frame);
    return applyAll(close("lambda", callees, body), given);
  });
  const whole = hypothesis(node("pi", fuel, motiveAt(at(induction.operands, 0), fuel)));
  const frames = members.map((member) => frameOf(member, true));
  const statements = frames.map(({ parameters, result }) => close("pi", parameters, result));
  const proofs = members.map((member, position) => {
    const frame = frameOf(member, true);
    return close(
      "lambda",
      frame.parameters,
      recursor.call((fuels) => applyAll(whole, fuels), position, frame),
    );
  });
  const proof = apply(node("lambda", whole, tuple(statements, proofs)), node("lambda", fuel, induction));
  return { statements, proof };
}
