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
import { applyLambdas, contract, unfold } from "../rules/steps.ts";
import { agreement } from "./agreement.ts";

export interface Recursion {
  readonly parameters: readonly Variable[];
  /** A type or a proposition. It, the measure and the body are in terms of the parameters. */
  readonly result: Term;
  readonly measure: Term;
  /** Takes the arguments, and a proof that their measure is smaller. */
  readonly self: Variable;
  readonly body: Term;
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
function frameOf({ parameters, result, measure, self, body }: Recursion, inProof: boolean): Frame {
  const renamer = new Substituter();
  const variables = parameters.map((each) =>
    renamer.rename(each, each.name, inProof && each.mode === "value" ? "ghost" : each.mode),
  );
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
    const expansion = telescope(
      "pi",
      substitute(self.type, parameters, variables),
      parameters.length + 1,
    ).variables;
    substituter.set(self, close("lambda", expansion, expand(passed(expansion))));
    substituter.setMacro(self, { arity: parameters.length + 1, expand });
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

function below(library: Library, smaller: Term, larger: Term): Term {
  return library.is(library.call("lt", smaller, larger), true);
}

/** The recursor on `fuel`, whose value takes the parameters and a proof that their measure is below it. */
function onFuel(library: Library, recursion: Recursion, fuel: Term): Term {
  const isProof = recursion.result.sort === "proposition";
  const under = (
    kind: "pi" | "lambda",
    bound: Term,
    body: (frame: Frame, enough: Variable) => Term,
  ): Term => {
    const frame = frameOf(recursion, isProof);
    const enough = hypothesis(below(library, frame.measure, bound));
    return close(kind, [...frame.variables, enough], body(frame, enough));
  };
  const goal = motive(NAT, (bound) => under("pi", bound, ({ result }) => result));
  const none = under("lambda", ZERO, ({ result, measure }, enough) =>
    node("absurd", result, library.call("not_lt_zero", measure, enough)),
  );
  const less = variable("fuel", "ghost", NAT);
  const rest = variable(recursion.self.name, recursion.self.mode, motiveAt(goal, less));
  const some = under("lambda", successor(less), (frame, enough) =>
    frame.body((values, measure, smaller) =>
      applyAll(rest, [
        ...values,
        library.call("lt_of_lt_of_lt_succ", measure, frame.measure, less, smaller, enough),
      ]),
    ),
  );
  return compound(isProof ? "cases" : "natrec", [goal, fuel, none, close("bind", [less, rest], some)]);
}

/** The arguments with which a frame calls the recursor: just enough fuel, and the proof that it is enough. */
function justEnough(library: Library, values: readonly Term[], measure: Term): Term[] {
  return [successor(measure), ...values, library.call("lt_succ_self", measure)];
}

/** A recursive proof, as a proof by induction. */
export function compileProof(library: Library, recursion: Recursion): Term {
  const { variables, values, measure } = frameOf(recursion, true);
  const [fuel = ZERO, ...rest] = justEnough(library, values, measure);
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
  const declare = (role: string, kind: Global["kind"], statement: Term, body: Term): Global => {
    const renamer = new Substituter();
    const outer = captured.map((each) =>
      renamer.rename(each, each.name, kind === "theorem" && each.mode === "value" ? "ghost" : each.mode),
    );
    const parts = {
      statement: close("pi", outer, renamer.apply(statement)),
      body: close("lambda", outer, renamer.apply(body)),
    };
    return {
      module: name.module,
      name: role === "" ? name.name : name.name + GENERATED + role,
      kind,
      parameters: types,
      ...parts,
      constructors: [],
    };
  };
  const use = (global: Global): Term =>
    applyAll(
      globalUse(global, types),
      captured.map((each) => argumentFor(each, each)),
    );
  const fuel = variable("fuel", "value", NAT);
  const recursor = onFuel(library, recursion, fuel);
  const fuelled = declare(
    "fuelled",
    "definition",
    node("pi", fuel, motiveAt(at(recursor.operands, 0), fuel)),
    node("lambda", fuel, recursor),
  );
  const { variables, values, measure, result } = frameOf(recursion, false);
  const entry = applyAll(use(fuelled), justEnough(library, values, measure));
  const definition = declare(
    "",
    "definition",
    close("pi", variables, result),
    close("lambda", variables, entry),
  );
  const proved = new Unrolling(library, recursion, use(fuelled), use(definition)).theorem();
  const equation = proved && declare("equation", "theorem", proved.statement, proved.proof);
  if (equation !== undefined) library.attach(definition, "equation", equation);
  else {
    const frame = frameOf(recursion, false);
    const written = close(
      "lambda",
      frame.variables,
      frame.body((given) => applyAll(use(definition), given)),
    );
    library.noteWritten(definition, close("lambda", captured, written));
  }
  return { fuelled, definition, equation };
}

/** Proves ∀ n ≤ bound, ∀ x…, (h: m x… < n) ⇒ fuelled n x… h = body, by induction on the bound. */
class Unrolling {
  readonly #library: Library;
  readonly #recursion: Recursion;
  readonly #fuelled: Term;
  readonly #callee: Term;

  constructor(library: Library, recursion: Recursion, fuelled: Term, callee: Term) {
    this.#library = library;
    this.#recursion = recursion;
    this.#fuelled = fuelled;
    this.#callee = callee;
  }

  theorem(): { statement: Term; proof: Term } | undefined {
    const library = this.#library;
    const less = variable("", "ghost", NAT);
    const goal = motive(NAT, (bound) => this.#upTo("pi", bound, (fuel) => this.#claimAt(fuel)));
    const assumed = hypothesis(motiveAt(goal, less));
    let isProved = true;
    const base = this.#upTo("lambda", ZERO, (fuel, within) =>
      this.#atFuel("lambda", fuel, (frame, enough) =>
        this.#noFuel(
          frame,
          fuel,
          enough,
          library.call("lt_of_lt_of_le", frame.measure, fuel, ZERO, enough, within),
        ),
      ),
    );
    const step = this.#upTo("lambda", successor(less), (fuel, within) => {
      const bounded = (amount: Term): Term => library.is(library.call("le", amount, successor(less)), true);
      const byFuel = motive(NAT, (amount) => node("pi", hypothesis(bounded(amount)), this.#claimAt(amount)));
      const none = this.#atFuel("lambda", ZERO, (frame, enough) => this.#noFuel(frame, ZERO, enough, enough));
      const left = variable("", "ghost", NAT);
      const fits = hypothesis(bounded(successor(left)));
      const some = this.#atFuel("lambda", successor(left), (frame, enough) => {
        const proof = this.#step(
          frame,
          left,
          enough,
          less,
          library.call("le_of_succ_le_succ", left, less, fits),
          assumed,
        );
        isProved &&= proof !== undefined;
        return proof ?? enough;
      });
      const branches = [
        node("lambda", hypothesis(bounded(ZERO)), none),
        close("bind", [left, hypothesis(motiveAt(byFuel, left))], node("lambda", fits, some)),
      ];
      return apply(node("cases", byFuel, fuel, ...branches), within);
    });
    if (!isProved) return undefined;
    const frame = frameOf(this.#recursion, true);
    const fuel = successor(frame.measure);
    const induction = node("cases", goal, fuel, base, close("bind", [less, assumed], step));
    const written = this.#written(frame);
    const equation = this.#byEnoughFuel(
      frame.values,
      frame.measure,
      written,
      induction,
      library.call("le_refl", fuel),
    );
    return {
      statement: close("pi", frame.variables, equals(equation.left, written)),
      proof: close("lambda", frame.variables, proofOf(equation)),
    };
  }

  #upTo(kind: "pi" | "lambda", bound: Term, body: (fuel: Variable, within: Variable) => Term): Term {
    const fuel = variable("", "ghost", NAT);
    const within = hypothesis(this.#library.is(this.#library.call("le", fuel, bound), true));
    return close(kind, [fuel, within], body(fuel, within));
  }

  #atFuel(kind: "pi" | "lambda", fuel: Term, body: (frame: Frame, enough: Variable) => Term): Term {
    const frame = frameOf(this.#recursion, true);
    const enough = hypothesis(below(this.#library, frame.measure, fuel));
    return close(kind, [...frame.variables, enough], body(frame, enough));
  }

  #written(frame: Frame): Term {
    return frame.body((values) => applyAll(this.#callee, values));
  }

  #equation(frame: Frame, fuel: Term, enough: Term): Term {
    return node(
      "equal",
      frame.result,
      applyAll(this.#fuelled, [fuel, ...frame.values, enough]),
      this.#written(frame),
    );
  }

  #claimAt(fuel: Term): Term {
    return this.#atFuel("pi", fuel, (frame, enough) => this.#equation(frame, fuel, enough));
  }

  #noFuel(frame: Frame, fuel: Term, enough: Term, belowZero: Term): Term {
    return node(
      "absurd",
      this.#equation(frame, fuel, enough),
      this.#library.call("not_lt_zero", frame.measure, belowZero),
    );
  }

  /** f a… = `written`, from the claim for a bound that `within` shows to be above the measure of a…. */
  #byEnoughFuel(values: readonly Term[], measure: Term, written: Term, claim: Term, within: Term): Equation {
    const entered = mustUnfold(applyAll(this.#callee, values));
    const [fuel = ZERO, ...rest] = justEnough(this.#library, values.map(bare), measure);
    return transitive(entered, {
      left: entered.right,
      right: written,
      proof: applyAll(claim, [fuel, within, ...rest]),
    });
  }

  /** fuelled (succ fuel) x… _ = body, given the claim up to `bound`, and that `fuel` is `within` it. */
  #step(frame: Frame, fuel: Term, enough: Term, bound: Term, within: Term, claim: Term): Term | undefined {
    const library = this.#library;
    const { parameters, measure } = this.#recursion;
    const [whole, rest] = [apply(this.#fuelled, successor(fuel)), apply(this.#fuelled, fuel)];
    const opened = mustUnfold(whole);
    const branch = telescope("bind", at(opened.right.operands, 3));
    const branchAt = (result: Term): Term => substitute(branch.body, branch.variables, [fuel, result]);
    const contracted = transitive(opened, contract(opened.right) ?? opened);
    const folded = carry(
      symmetric(mustUnfold(rest)),
      (result) => equals(whole, branchAt(result)),
      proofOf(contracted),
    );
    const values = [...frame.values, enough];
    const entered = applyLambdas(
      applied({ left: whole, right: branchAt(rest), proof: folded }, values),
      values.length,
    );
    const own = spine(rest);
    const bodies = agreement(library, entered.right, this.#written(frame), (term) => {
      const { head, values: all } = spine(term);
      if (all.length !== own.values.length + values.length || !same(head, own.head)) return undefined;
      const [given, smaller] = [all.slice(own.values.length, -1), at(all, all.length - 1)];
      const size = substitute(measure, parameters, given);
      const written = substitute(this.#written(frame), frame.variables, given);
      const direct = {
        left: term,
        right: written,
        proof: applyAll(claim, [fuel, within, ...given.map(bare), smaller]),
      };
      const enoughToo = library.call("succ_le_of_lt_of_le", size, fuel, bound, smaller, within);
      return transitive(direct, symmetric(this.#byEnoughFuel(given, size, written, claim, enoughToo)));
    });
    return bodies && proofOf(transitive(entered, bodies));
  }
}

function mustUnfold(term: Term): Equation {
  const equation = unfold(term);
  if (equation === undefined) throw new Error("a compiled function has no body");
  return equation;
}
