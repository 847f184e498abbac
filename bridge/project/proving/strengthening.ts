// A conjunct to advise for an invariant that is too weak. It is guessed from the goal that fails, as a programmer
// would, and is advised only if it rules out the counterexample and holds at every turn of every run that is tried.

import type { Goal } from "../../elaborate/output.ts";
import { localsOf } from "../../evaluate/inputs.ts";
import { Interpreter } from "../../evaluate/interpreter.ts";
import { Meter } from "../../evaluate/meter.ts";
import { Judge } from "../../evaluate/propositions.ts";
import type { Assignment } from "../../evaluate/values.ts";
import { introduce, SHADOWED } from "../../syntax/goals.ts";
import { Printer } from "../../syntax/printer.ts";
import { close } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import type { Library } from "../../term/library.ts";
import { booleanValue, libraryCall, numeralValue } from "../../term/recognise.ts";
import { expose, freeVariables, mentions, Substituter } from "../../term/substitute.ts";
import { compound, type Global, isBinding, rebuild, type Term, type Variable } from "../../term/term.ts";
import type { Conjunct } from "./conjuncts.ts";
import type { Runs } from "./runs.ts";

const MOST_GUESSES = 8;
const STEPS_FOR_A_GUESS = 20_000;

/** As source text. `state` is the counterexample, and `conjunct` the part of the lemma's goal that it breaks. */
export function strengthening(
  library: Library,
  runs: Runs,
  lemma: Global,
  conjunct: Conjunct,
  state: Assignment,
  tick: () => void,
): string | undefined {
  const { goal } = runs.holeOf(lemma);
  const scope = runs.scopeOfLoop(lemma);
  if (scope === undefined) return undefined;
  const meter = new Meter(tick);
  const judge = new Judge(new Interpreter(library, new Map(), meter.step));
  const isOfUse = (guess: Term): boolean =>
    freeVariables(guess).every((each) => each.sort !== "term" || scope.includes(each)) &&
    meter.evaluating(STEPS_FOR_A_GUESS, () => judge.decide(guess, localsOf(state))) === false;
  const printer = new Printer();
  introduce(printer, scope);
  const guesses = guessesFor(goal, scope, close("pi", conjunct.opened, conjunct.target)).filter(isOfUse);
  const found = guesses.slice(0, MOST_GUESSES).find((guess) => runs.isInvariant(lemma, scope, guess, tick));
  const isHidden = (each: Variable): boolean => each.isVersion && printer.name(each) !== each.name;
  const text = found && !freeVariables(found).some(isHidden) ? printer.print(found) : undefined;
  return text?.includes(SHADOWED) ? undefined : text;
}

/** The claim, and the claim with the loop's counter for the bound that the tests on the way compare it with. */
function guessesFor({ context }: Goal, scope: readonly Variable[], claim: Term): Term[] {
  const tests = context.slice(scope.length).filter(({ mode, name }) => mode === "proof" && name === "");
  const replacements = tests.flatMap(({ type }) => {
    const call =
      type.kind === "equal" && booleanValue(type.operands[2]) !== undefined && libraryCall(type.operands[1]);
    const [left, right] =
      call && /^(?:Nat\.equal|Int\.equal|(?:Int\.)?l[et])$/.test(call.name) ? call.values : [];
    if (left === undefined || right === undefined) return [];
    return [[left, right] as const, [right, left] as const].filter(
      ([from]) => numeralValue(from) === undefined,
    );
  });
  const whole = expose(claim);
  const shapes = whole === claim ? [claim] : [claim, whole];
  // What is claimed of a result in one branch is often what is known of the part that has been gone through.
  const premise = whole.kind === "pi" && whole.operands[0].mode === "proof" ? whole.operands : undefined;
  if (premise && !mentions(premise[1], [premise[0]])) shapes.unshift(premise[1]);
  return [
    ...shapes,
    ...shapes.flatMap((shape) => replacements.map(([from, to]) => replaced(shape, from, to))),
  ];
}

function replaced(whole: Term, from: Term, to: Term): Term {
  const done = new Map<Term, Term>();
  const visit = (term: Term): Term => {
    if (term.sort === "proof" || term.sort === "type") return term;
    const known = done.get(term) ?? (term.sort === "term" && same(term, from) ? to : inside(term));
    done.set(term, known);
    return known;
  };
  const inside = (term: Term): Term => {
    if (!isBinding(term)) return rebuild(term, term.operands.map(visit));
    const [bound, body] = term.operands;
    if (bound.mode !== "proof") return compound(term.kind, [bound, visit(body)]);
    const substituter = new Substituter();
    const copy = substituter.rename(bound);
    copy.type = visit(bound.type);
    return compound(term.kind, [copy, visit(substituter.apply(body))]);
  };
  return visit(whole);
}
