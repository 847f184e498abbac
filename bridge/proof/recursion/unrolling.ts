// Declares the functions of a group (group.ts), and proves that each is what was written.
//
//   f#step x… g…  :=  the body of f, with a parameter g for each member that it calls
//   f x…          :=  its member of `recursor (succ (m₁ x…)) (succ (m₂ x…))`, at x…
//   f#unrolled    :   if the fuel does not matter below x…, then with any fuel that is enough, f x… is its body
//   f#agrees      :   the fuel never matters. This is proved for the whole group, by induction on the measure
//   f#equation    :   f x… = body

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
import type { Library } from "../../term/library.ts";
import { GENERATED } from "../../term/names.ts";
import { Substituter } from "../../term/substitute.ts";
import {
  type Global,
  globalUse,
  NAT,
  node,
  type Term,
  TRUTH,
  type Variable,
  variable,
  ZERO,
} from "../../term/term.ts";
import { product, projection } from "../../term/tuples.ts";
import { alternatives, motiveAt } from "../../term/typing.ts";
import {
  applied,
  type Equation,
  equals,
  proofOf,
  reflexive,
  symmetric,
  transitive,
  within,
} from "../rules/equation.ts";
import { analyse } from "../rules/logic.ts";
import { applyLambdas, contract, matchOf, select, unfold } from "../rules/steps.ts";
import { agreement } from "./agreement.ts";
import {
  calledBy,
  calleeType,
  compileProofs,
  type Frame,
  frameOf,
  type Member,
  Recursor,
  stepAt,
} from "./group.ts";
import { precedes } from "./order.ts";

/** Where a group is declared. `captured` are further parameters, which come first and stay the same in every call. */
export interface Setting {
  readonly library: Library;
  readonly types: readonly Variable[];
  readonly captured: readonly Variable[];
}

export function declared(
  { types, captured }: Setting,
  { module, name }: Name,
  kind: "definition" | "theorem",
  statement: Term,
  body: Term,
): Global {
  const renamer = new Substituter();
  const outer = captured.map((each) =>
    renamer.rename(each, each.name, kind === "theorem" && each.mode === "value" ? "ghost" : each.mode),
  );
  return {
    module,
    name,
    kind,
    parameters: types,
    statement: close("pi", outer, renamer.apply(statement)),
    body: close("lambda", outer, renamer.apply(body)),
    constructors: [],
  };
}

/** In order, so that each refers only to earlier ones. One has each of the `names`. */
export function compileFunctions(
  setting: Setting,
  names: readonly Name[],
  members: readonly Member[],
): Global[] {
  return new Unrolling(setting, names, members).globals;
}

class Unrolling {
  readonly globals: Global[] = [];
  readonly #setting: Setting;
  readonly #library: Library;
  readonly #names: readonly Name[];
  readonly #members: readonly Member[];
  readonly #recursor: Recursor;
  readonly #whole: Term;
  readonly #functions: readonly Term[];

  constructor(setting: Setting, names: readonly Name[], members: readonly Member[]) {
    const { library, captured } = setting;
    this.#setting = setting;
    this.#library = library;
    this.#names = names;
    this.#members = members;
    this.#recursor = new Recursor(library, members);
    const steps = members.map((member, position) => {
      const frame = frameOf(member, false);
      const { callees, body } = stepAt(member, frame);
      return this.#declare(position, "step", [...frame.parameters, ...callees], frame.result, body);
    });
    const fuel = variable("fuel", "value", NAT);
    const whole = this.#recursor.on(fuel, (position, { values }, callees) =>
      apply(at(steps, position), ...values, ...callees),
    );
    this.#whole = this.#declare(0, "recursor", [fuel], motiveAt(at(whole.operands, 0), fuel), whole);
    this.#functions = members.map((member, position) => {
      const frame = frameOf(member, false);
      const entry = this.#recursor.call((fuels) => applyAll(this.#whole, fuels), position, frame);
      return this.#declare(position, "", frame.parameters, frame.result, entry);
    });
    const group = this.globals.slice(-members.length);
    const equations = this.#equations();
    for (const [position, global] of group.entries()) {
      const frame = frameOf(at(members, position), false);
      const parameters = [...captured, ...frame.parameters];
      const callees = calledBy(at(members, position)).map((callee) => {
        const inner = frameOf(at(members, callee), false);
        const order = hypothesis(precedes(library, inner.measure, frame.measure));
        return close("lambda", [...inner.parameters, order], this.#called(callee, inner));
      });
      const stepping = close("lambda", parameters, apply(at(steps, position), ...frame.values, ...callees));
      global.recursion = { group, parameters, measure: frame.measure, stepping };
      if (equations !== undefined) library.attach(global, "equation", at(equations, position));
      else library.noteWritten(global, close("lambda", parameters, this.#written(position, frame)));
    }
  }

  /** Gives the declaration at the captured variables. */
  #declare(position: number, role: string, variables: readonly Variable[], result: Term, body: Term): Term {
    const [{ module, name }, { types, captured }] = [at(this.#names, position), this.#setting];
    const kind = result.sort === "type" ? "definition" : "theorem";
    const own = { module, name: role === "" ? name : name + GENERATED + role };
    const statement = close("pi", variables, result);
    const global = declared(this.#setting, own, kind, statement, close("lambda", variables, body));
    this.globals.push(global);
    const outer = captured.map((each) => (kind === "definition" ? argumentFor(each, each) : each));
    return applyAll(globalUse(global, types), outer);
  }

  /** A body in which each call is of the function itself. */
  #written(position: number, frame: Frame): Term {
    const { parameters, callees, body, written } = at(this.#members, position);
    const substituter = new Substituter();
    for (const [index, each] of parameters.entries()) substituter.set(each, at(frame.parameters, index));
    for (const [index, callee] of callees.entries()) {
      const arity = at(this.#members, index).parameters.length + 1;
      const expand = (values: readonly Term[]): Term =>
        applyAll(at(this.#functions, index), values.slice(0, -1));
      const { variables } = telescope("pi", substituter.apply(callee.type), arity);
      substituter.set(
        callee,
        close("lambda", variables, expand(variables.map((each) => argumentFor(each, each)))),
      );
      substituter.setMacro(callee, { arity, expand });
    }
    return substituter.apply(written ?? body);
  }

  #fuelled(position: number, { values }: Frame, fuels: readonly Term[], enough: readonly Term[]): Term {
    const member = this.#recursor.member(applyAll(this.#whole, fuels), fuels, position);
    return applyAll(member, [...values, ...enough]);
  }

  #called(position: number, { values }: Frame): Term {
    return applyAll(at(this.#functions, position), values);
  }

  /** That any fuels which are enough, and start with the `given` ones, give the function's value. */
  #claim(position: number, frame: Frame, given: readonly Term[] = []): Term {
    const later = frame.measure.slice(given.length).map(() => variable("", "ghost", NAT));
    const fuels = [...given, ...later];
    const enough = this.#recursor.enough(frame, fuels);
    const claim = equals(this.#fuelled(position, frame, fuels, enough), this.#called(position, frame));
    return close("pi", [...later, ...enough], claim);
  }

  /** For each member that is called, the hypothesis that its claim holds below a frame. */
  #below({ measure }: Frame, called: readonly number[]): Variable[] {
    return this.#members.map((member, position) => {
      if (!called.includes(position)) return hypothesis(TRUTH);
      const frame = frameOf(member, true);
      const signature = { ...frame, result: this.#claim(position, frame) };
      return hypothesis(calleeType(this.#library, signature, measure));
    });
  }

  /** Nothing if a call depends on the variable of a λ around it: proving the equations would take extensionality. */
  #equations(): Global[] | undefined {
    const { length } = this.globals;
    const unrolled = this.#members.flatMap((_, position) => this.#unrolled(position) ?? []);
    if (unrolled.length < this.#members.length) {
      this.globals.length = length;
      return undefined;
    }
    /** f x… = body */
    const equationAt = (position: number, frame: Frame, below: readonly Term[]): Equation => {
      const { parameters, measure } = frame;
      const entered = must(unfold(this.#called(position, frame)));
      const enough = measure.map((each) => this.#library.call("lt_succ_self", each));
      const proof = applyAll(at(unrolled, position), [...parameters, ...below, ...measure, ...enough]);
      return transitive(entered, { left: entered.right, right: this.#written(position, frame), proof });
    };
    const claims = this.#members.map((member, position): Member => {
      const frame = frameOf(member, true);
      const callees = this.#below(frame, calledBy(member));
      const below = calledBy(member).map((callee) => at(callees, callee));
      const back = symmetric(equationAt(position, frame, below));
      const body = this.#byFuels(position, frame, [], (less, enough) => {
        const left = this.#fuelled(position, frame, less.map(successor), enough);
        const proof = applyAll(at(unrolled, position), [...frame.parameters, ...below, ...less, ...enough]);
        return proofOf(transitive({ left, right: back.left, proof }, back));
      });
      return { ...frame, result: this.#claim(position, frame), callees, body };
    });
    const { statements, proof } = compileProofs(this.#library, claims);
    const agrees = this.#declare(0, "agrees", [], product(statements), proof);
    for (const [position, member] of this.#members.entries()) {
      const frame = frameOf(member, true);
      const below = calledBy(member).map((callee) => {
        const { parameters, measure } = frameOf(at(this.#members, callee), true);
        const order = hypothesis(precedes(this.#library, measure, frame.measure));
        return close(
          "lambda",
          [...parameters, order],
          applyAll(projection(statements, agrees, callee), parameters),
        );
      });
      const equation = equationAt(position, frame, below);
      const statement = equals(equation.left, equation.right);
      this.#declare(position, "equation", frame.parameters, statement, proofOf(equation));
    }
    return this.globals.slice(-this.#members.length);
  }

  /** Proves a claim by cases on each fuel. None is zero, and `prove` is given their predecessors. */
  #byFuels(
    position: number,
    frame: Frame,
    less: readonly Term[],
    prove: (less: readonly Term[], enough: readonly Term[]) => Term,
  ): Term {
    const [fuels, index] = [less.map(successor), less.length];
    if (index === frame.measure.length) {
      const enough = this.#recursor.enough(frame, fuels);
      return close("lambda", enough, prove(less, enough));
    }
    const goal = motive(NAT, (fuel) => this.#claim(position, frame, [...fuels, fuel]));
    const { variables, body } = telescope("pi", this.#claim(position, frame, [...fuels, ZERO]));
    const isBelow = at(variables, variables.length - frame.measure.length + index);
    const impossible = this.#library.call("not_lt_zero", at(frame.measure, index), isBelow);
    const [fuel, next] = [variable("", "ghost", NAT), variable("", "ghost", NAT)];
    const some = this.#byFuels(position, frame, [...less, next], prove);
    const none = close("lambda", variables, node("absurd", body, impossible));
    const step = close("bind", [next, hypothesis(motiveAt(goal, next))], some);
    return node("lambda", fuel, node("cases", goal, fuel, none, step));
  }

  #unrolled(position: number): Term | undefined {
    const member = at(this.#members, position);
    const [frame, called] = [frameOf(member, true), calledBy(member)];
    const all = this.#below(frame, called);
    const below = called.map((callee) => at(all, callee));
    const less = frame.measure.map(() => variable("", "ghost", NAT));
    const fuels = less.map(successor);
    const enough = this.#recursor.enough(frame, fuels);
    const entered = reduced(this.#opened(position, fuels, [...frame.values, ...enough]));
    const { head, values } = spine(entered.right);
    const given = values.slice(values.length - called.length);
    // The body is compared at variables for its callees, of which it is known only that they are the functions.
    const callees = called.map((callee) =>
      variable("", "ghost", calleeType(this.#library, at(this.#members, callee), frame.measure)),
    );
    const laws = called.map((callee, index) =>
      hypothesis(this.#law("pi", callee, frame, at(callees, index), (left, right) => equals(left, right))),
    );
    const step = must(
      unfold(applyAll(head, [...values.slice(0, values.length - called.length), ...callees])),
    );
    const written = this.#written(position, frame);
    const bodies = agreement(this.#library, step.right, written, (left) => {
      const call = spine(left);
      const index = (callees as readonly Term[]).indexOf(call.head);
      const callee = called[index];
      if (callee === undefined || call.values.length !== at(this.#members, callee).parameters.length + 1)
        return undefined;
      const right = applyAll(at(this.#functions, callee), call.values.slice(0, -1));
      return { left, right, proof: applyAll(at(laws, index), call.values.map(bare)) };
    });
    if (bodies === undefined) return undefined;
    const proofs = called.map((callee, index) =>
      this.#law("lambda", callee, frame, at(given, index), (left, _, inner, order) => {
        const claim = apply(at(below, index), ...inner.parameters, order);
        return this.#isFunction(callee, inner, less, claim, applyLambdas(reflexive(left)), 0);
      }),
    );
    const general = close("lambda", [...callees, ...laws], proofOf(transitive(step, bodies)));
    const proof = applyAll(general, [...given, ...proofs]);
    const whole = transitive(entered, { left: entered.right, right: written, proof });
    const variables = [...frame.parameters, ...below, ...less, ...enough];
    return this.#declare(position, "unrolled", variables, equals(whole.left, written), proofOf(whole));
  }

  /** Binds arguments below `caller`. `body` is given `callee` at them, and the member's function at them. */
  #law(
    kind: "pi" | "lambda",
    position: number,
    caller: Frame,
    callee: Term,
    body: (left: Term, right: Term, frame: Frame, order: Variable) => Term,
  ): Term {
    const frame = frameOf(at(this.#members, position), true);
    const order = hypothesis(precedes(this.#library, frame.measure, caller.measure));
    const [left, right] = [apply(callee, ...frame.values, order), this.#called(position, frame)];
    return close(kind, [...frame.parameters, order], body(left, right, frame, order));
  }

  /** A member at some fuels and arguments, with the recursor reduced as far as those fuels let it. */
  #opened(position: number, fuels: readonly Term[], values: readonly Term[]): Equation {
    const recursor = reduced(must(unfold(applyAll(this.#whole, fuels))));
    return applied(
      within(recursor, (side) => this.#recursor.member(side, fuels, position)),
      values,
    );
  }

  /**
   * Proves that what a body calls is the function, from the `claim` at the call's arguments. `chain` has gone past
   * the tests of the components before `index`.
   */
  #isFunction(
    position: number,
    frame: Frame,
    less: readonly Term[],
    claim: Term,
    chain: Equation,
    index: number,
  ): Term {
    const right = this.#called(position, frame);
    const falls = (taken: Equation): Term => {
      const later = frame.measure.slice(index + 1);
      const fuels = [...less.slice(0, index).map(successor), at(less, index), ...later.map(successor)];
      const enough = spine(taken.right).values.slice(-fuels.length);
      const folded = symmetric(this.#opened(position, fuels, [...frame.values, ...enough]));
      const proof = applyAll(claim, [...fuels, ...enough]);
      return proofOf(transitive(taken, folded, { left: folded.right, right, proof }));
    };
    if (index === less.length - 1) return falls(chain);
    const match = must(matchOf(chain.right));
    const shapes = alternatives(this.#library.bool) ?? [];
    return analyse(match.scrutinee, shapes, equals(chain.left, right), ({ value }, link, isTrue) => {
      const known = { left: match.scrutinee, right: value, proof: link };
      const taken = transitive(chain, must(select(this.#library, match, known)));
      return isTrue === 1 ? falls(taken) : this.#isFunction(position, frame, less, claim, taken, index + 1);
    });
  }
}

/** Goes on from an equation while its right side has a redex at its head. */
function reduced(start: Equation): Equation {
  const chain = applyLambdas(start);
  const { head, values } = spine(chain.right);
  const step = contract(head);
  return step === undefined ? chain : reduced(transitive(chain, applied(step, values)));
}

function must<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Error("a compiled recursion does not reduce");
  return value;
}
