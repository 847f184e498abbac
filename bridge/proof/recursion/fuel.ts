// Compiles recursion on a measure to the recursor of Nat, and proves that the result is what was written.
//
//   fuelled n x… (h: m x… < n)  :=  natrec n (absurd) (‖succ k‖, r ↦ body, with `r a…` for each call)
//   f x…                        :=  fuelled (succ (m x…)) x… _
//   equation                    :   f x… = body, with `f a…` for each call

import type { Name } from "../../../kernel/decode.ts";
import {
  apply,
  applyAll,
  argumentFor,
  at,
  bare,
  close,
  hypothesis,
  motive,
  spine,
  successor,
  telescope,
} from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import type { Library } from "../../term/library.ts";
import { GENERATED } from "../../term/names.ts";
import { Substituter, substitute } from "../../term/substitute.ts";
import {
  compound,
  type Global,
  globalUse,
  NAT,
  node,
  type Term,
  type Variable,
  variable,
  ZERO,
} from "../../term/term.ts";
import { motiveAt } from "../../term/typing.ts";
import { applied, carry, type Equation, equals, proofOf, symmetric, transitive } from "../rules/equation.ts";
import { applyLambdas, contract, type Fact, unfold } from "../rules/steps.ts";
import { agreement } from "./agreement.ts";
import { compileProofs, type Member } from "./group.ts";
import { declared } from "./unrolling.ts";

export interface Recursion {
  readonly parameters: readonly Variable[];
  /** A type or a proposition. It, the measure and the body are in terms of the parameters. */
  readonly result: Term;
  readonly measure: Term;
  /** Takes the arguments, and a proof that their measure is smaller. */
  readonly self: Variable;
  readonly body: Term;
  /** Whether it is too long to be worth an equation, whose proof grows with the square of the body. */
  readonly isLong?: boolean | undefined;
  /** The further components of a lexicographic measure. */
  readonly later?: readonly Term[];
  /** The body as its equation is to state it, if calls are made on the elements of a list. */
  readonly written?: Term | undefined;
}

/** A recursion that this file cannot compile, as a group of one. */
export function asMember({
  parameters,
  result,
  measure,
  later = [],
  self,
  body,
  written,
}: Recursion): Member | undefined {
  const isPlain = later.length === 0 && written === undefined;
  return isPlain
    ? undefined
    : { parameters, result, measure: [measure, ...later], callees: [self], body, written };
}

/** The recursion at new variables for its parameters. */
interface Frame {
  readonly variables: readonly Variable[];
  /** The variables as the function takes them. */
  readonly values: readonly Term[];
  readonly measure: Term;
  readonly result: Term;
  /** `call` is given the arguments, their measure, and the proof that it is smaller. */
  readonly body: (call: (values: readonly Term[], measure: Term, smaller: Term) => Term) => Term;
}

/** In a proof, a parameter is a ghost. */
function modeOf({ mode }: Variable, inProof: boolean): Variable["mode"] {
  return inProof && mode === "value" ? "ghost" : mode;
}

function frameOf({ parameters, result, measure, self, body }: Recursion, inProof: boolean): Frame {
  const renamer = new Substituter();
  const variables = parameters.map((each) => renamer.rename(each, each.name, modeOf(each, inProof)));
  const arity = parameters.length + 1;
  const passed = (terms: readonly Term[]): Term[] =>
    terms.map((term, position) =>
      result.sort === "type" ? argumentFor(at([...parameters, self], position), term) : term,
    );
  const bodyWith: Frame["body"] = (call) => {
    const substituter = new Substituter();
    for (const [position, parameter] of parameters.entries())
      substituter.set(parameter, at(variables, position));
    const expand = (all: readonly Term[]): Term => {
      const values = all.slice(0, -1);
      return call(values, substitute(measure, parameters, values), at(all, values.length));
    };
    const expansion = telescope("pi", substitute(self.type, parameters, variables), arity).variables;
    substituter.set(self, close("lambda", expansion, expand(passed(expansion))));
    substituter.setMacro(self, { arity, expand });
    return substituter.apply(body);
  };
  return {
    variables,
    values: passed(variables),
    measure: renamer.apply(measure),
    result: renamer.apply(result),
    body: bodyWith,
  };
}

/** Binds the parameters, and a proof that their measure is below `fuel`. */
type Under = (kind: "pi" | "lambda", fuel: Term, body: (frame: Frame, enough: Variable) => Term) => Term;

function binderFor(library: Library, recursion: Recursion, inProof: boolean): Under {
  return (kind, fuel, body) => {
    const frame = frameOf(recursion, inProof);
    const enough = hypothesis(library.is(library.call("lt", frame.measure, fuel), true));
    return close(kind, [...frame.variables, enough], body(frame, enough));
  };
}

/** The recursor on `fuel`, whose value takes the parameters and a proof that their measure is below it. */
function onFuel(library: Library, recursion: Recursion, fuel: Term): Term {
  const isProof = recursion.result.sort === "proposition";
  const under = binderFor(library, recursion, isProof);
  const goal = motive(NAT, (bound) => under("pi", bound, ({ result }) => result));
  const none = under("lambda", ZERO, ({ result, measure }, enough) =>
    node("absurd", result, library.call("not_lt_zero", measure, enough)),
  );
  const less = variable("fuel", "ghost", NAT);
  const rest = variable(recursion.self.name, recursion.self.mode, motiveAt(goal, less));
  const some = under("lambda", successor(less), (frame, enough) =>
    frame.body((values, measure, smaller) => {
      const stillEnough = library.call("lt_of_lt_of_lt_succ", measure, frame.measure, less, smaller, enough);
      return apply(rest, ...values, stillEnough);
    }),
  );
  return compound(isProof ? "cases" : "natrec", [goal, fuel, none, close("bind", [less, rest], some)]);
}

/** The arguments with which a frame calls the recursor: just enough fuel, and the proof that it is enough. */
function justEnough(library: Library, values: readonly Term[], measure: Term): [Term, ...Term[]] {
  return [successor(measure), ...values, library.call("lt_succ_self", measure)];
}

/** A recursive proof, as a proof by induction. */
export function compileProof(library: Library, recursion: Recursion): Term {
  const member = asMember(recursion);
  if (member !== undefined) return compileProofs(library, [member]).proof;
  const { variables, values, measure } = frameOf(recursion, true);
  const [fuel, ...rest] = justEnough(library, values, measure);
  return close("lambda", variables, applyAll(onFuel(library, recursion, fuel), rest));
}

export interface Compiled {
  readonly fuelled: Global;
  readonly definition: Global;
  /** Nothing if a call depends on the variable of a λ around it: proving the equation would take extensionality. */
  readonly equation: Global | undefined;
}

/** `captured` are further parameters, which come first and stay the same in every call. */
export function compileFunction(
  library: Library,
  name: Name,
  types: readonly Variable[],
  captured: readonly Variable[],
  recursion: Recursion,
): Compiled {
  const declare = (suffix: string, kind: "definition" | "theorem", statement: Term, body: Term): Global =>
    declared({ library, types, captured }, { ...name, name: name.name + suffix }, kind, statement, body);
  const define = (suffix: string, variables: readonly Variable[], result: Term, body: Term): Global =>
    declare(suffix, "definition", close("pi", variables, result), close("lambda", variables, body));
  const use = (global: Global): Term =>
    apply(globalUse(global, types), ...captured.map((each) => argumentFor(each, each)));
  const fuel = variable("fuel", "value", NAT);
  const recursor = onFuel(library, recursion, fuel);
  const fuelled = define(`${GENERATED}fuelled`, [fuel], motiveAt(at(recursor.operands, 0), fuel), recursor);
  const { variables, values, measure, result } = frameOf(recursion, false);
  const entry = applyAll(use(fuelled), justEnough(library, values, measure));
  const definition = define("", variables, result, entry);
  const proved = recursion.isLong ? undefined : unrolling(library, recursion, use(fuelled), use(definition));
  const equation = proved && declare(`${GENERATED}equation`, "theorem", proved.statement, proved.proof);
  if (equation !== undefined) library.attach(definition, "equation", equation);
  else {
    const frame = frameOf(recursion, false);
    const written = frame.body((given) => applyAll(use(definition), given));
    library.noteWritten(definition, close("lambda", [...captured, ...frame.variables], written));
  }
  return { fuelled, definition, equation };
}

/**
 * Proves the equation. It follows from the claim ∀ n ≤ bound, ∀ x…, (h: m x… < n) ⇒ fuelled n x… h = body,
 * which is proved by induction on the bound.
 */
function unrolling(library: Library, recursion: Recursion, fuelled: Term, callee: Term): Fact | undefined {
  const under = binderFor(library, recursion, true);
  const atMost = (fuel: Term, bound: Term): Variable =>
    hypothesis(library.is(library.call("le", fuel, bound), true));
  const writtenAt = (frame: Frame): Term => frame.body((values) => applyAll(callee, values));
  const equationAt = (frame: Frame, fuel: Term, enough: Term): Term =>
    node("equal", frame.result, apply(fuelled, fuel, ...frame.values, enough), writtenAt(frame));
  const claimAt = (fuel: Term): Term => under("pi", fuel, (frame, enough) => equationAt(frame, fuel, enough));

  function upTo(kind: "pi" | "lambda", bound: Term, body: (fuel: Variable, within: Variable) => Term): Term {
    const fuel = variable("", "ghost", NAT);
    const within = atMost(fuel, bound);
    return close(kind, [fuel, within], body(fuel, within));
  }

  /** No measure is below `fuel`, which is zero, or which `within` shows to be at most zero. */
  function noFuel(fuel: Term, within?: Term): Term {
    return under("lambda", fuel, (frame, enough) => {
      const { measure } = frame;
      const belowZero = within ? library.call("lt_of_lt_of_le", measure, fuel, ZERO, enough, within) : enough;
      return node("absurd", equationAt(frame, fuel, enough), library.call("not_lt_zero", measure, belowZero));
    });
  }

  /** f a… = `right`, from the claim for a bound that `within` shows to be above the measure of a…. */
  function byClaim(values: readonly Term[], measure: Term, right: Term, claim: Term, within: Term): Equation {
    const entered = mustUnfold(applyAll(callee, values));
    const [fuel, ...rest] = justEnough(library, values.map(bare), measure);
    return transitive(entered, { left: entered.right, right, proof: apply(claim, fuel, within, ...rest) });
  }

  /** fuelled (succ fuel) x… _ = body, from the `assumed` claim up to `less`, given that `fuel` is `within` that. */
  function someFuel(frame: Frame, fuel: Term, enough: Term, within: Term): Equation | undefined {
    const [whole, rest] = [apply(fuelled, successor(fuel)), apply(fuelled, fuel)];
    const opened = mustUnfold(whole);
    const branch = telescope("bind", at(opened.right.operands, 3));
    const branchAt = (result: Term): Term => substitute(branch.body, branch.variables, [fuel, result]);
    const contracted = proofOf(transitive(opened, contract(opened.right) ?? opened));
    const proof = carry(symmetric(mustUnfold(rest)), (side) => equals(whole, branchAt(side)), contracted);
    const folded = { left: whole, right: branchAt(rest), proof };
    const values = [...frame.values, enough];
    const entered = applyLambdas(applied(folded, values), values.length);
    const own = spine(rest);
    const bodies = agreement(library, entered.right, writtenAt(frame), (left) => {
      const { head, values: all } = spine(left);
      if (all.length !== own.values.length + values.length || !same(head, own.head)) return undefined;
      const [given, smaller] = [all.slice(own.values.length, -1), at(all, all.length - 1)];
      const size = substitute(recursion.measure, recursion.parameters, given);
      const right = substitute(writtenAt(frame), frame.variables, given);
      const direct = { left, right, proof: apply(assumed, fuel, within, ...given.map(bare), smaller) };
      const enoughToo = library.call("succ_le_of_lt_of_le", size, fuel, less, smaller, within);
      return transitive(direct, symmetric(byClaim(given, size, right, assumed, enoughToo)));
    });
    return bodies && transitive(entered, bodies);
  }

  const less = variable("", "ghost", NAT);
  const goal = motive(NAT, (bound) => upTo("pi", bound, claimAt));
  const assumed = hypothesis(motiveAt(goal, less));
  let isProved = true;
  const base = upTo("lambda", ZERO, noFuel);
  const step = upTo("lambda", successor(less), (fuel, within) => {
    const byFuel = motive(NAT, (amount) => node("pi", atMost(amount, successor(less)), claimAt(amount)));
    const none = node("lambda", atMost(ZERO, successor(less)), noFuel(ZERO));
    const left = variable("", "ghost", NAT);
    const fits = atMost(successor(left), successor(less));
    const some = under("lambda", successor(left), (frame, enough) => {
      const equation = someFuel(frame, left, enough, library.call("le_of_succ_le_succ", left, less, fits));
      isProved &&= equation !== undefined;
      return equation ? proofOf(equation) : enough;
    });
    const branch = close("bind", [left, hypothesis(motiveAt(byFuel, left))], node("lambda", fits, some));
    return apply(node("cases", byFuel, fuel, none, branch), within);
  });
  if (!isProved) return undefined;
  const frame = frameOf(recursion, true);
  const fuel = successor(frame.measure);
  const induction = node("cases", goal, fuel, base, close("bind", [less, assumed], step));
  const within = library.call("le_refl", fuel);
  const equation = byClaim(frame.values, frame.measure, writtenAt(frame), induction, within);
  return {
    statement: close("pi", frame.variables, equals(equation.left, equation.right)),
    proof: close("lambda", frame.variables, proofOf(equation)),
  };
}

function mustUnfold(term: Term): Equation {
  const equation = unfold(term);
  if (equation === undefined) throw new Error("a compiled function has no body");
  return equation;
}
