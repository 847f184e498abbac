// Finds the measures of a group, or takes those that are written, and shows that each call makes them smaller.

import type { Member } from "../../proof/recursion/group.ts";
import { compares, type Measure, precedence, precedes } from "../../proof/recursion/order.ts";
import { Failure } from "../../syntax/failure.ts";
import { show } from "../../syntax/printer.ts";
import type { Span } from "../../syntax/source.ts";
import { and, applyAll, at, spine, successor } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import { obtain } from "../../term/memo.ts";
import { substitute } from "../../term/substitute.ts";
import { type Global, type Term, TRIVIAL, TRUTH, variable, ZERO } from "../../term/term.ts";
import { checkpoint, type Elaborator, type Recursive } from "../elaborator.ts";
import { advised, defer } from "../proofs/holes.ts";
import { Bodies, type Call } from "./calls.ts";
import { type Candidate, candidatesOf, distinct } from "./candidates.ts";
import { descent } from "./descent.ts";
import type { Comparison, Measures } from "./measures.ts";
import { type CallGraph, type Change, type Component, chooseMeasures, ranksOf } from "./ranking.ts";

/** In a group, each pair of candidates is a question, so a member has only so many. */
const MOST_IN_A_GROUP = 10;
const CHANGES = ["falls", "stays"] as const;

/** A member, with the components of its measure if that is written. */
export interface Measured extends Recursive {
  readonly written: Measure | undefined;
  /** Whether the written measure is taken in a way that a note has to record. */
  readonly isNoted?: boolean;
}

/** Where the measures are still to be found, the members are only stand-ins, and a question is left if it `mayAsk`. */
export function terminating(
  elaborator: Elaborator,
  group: readonly Measured[],
  notes: Measures,
  mayAsk: boolean,
): Member[] {
  const forget = checkpoint(elaborator);
  let bodies = new Bodies(elaborator, group);
  const measures = new Search(elaborator, group, bodies, notes).measures(mayAsk);
  if (measures === undefined)
    return bodies.members(
      group.map(() => [ZERO]),
      () => TRIVIAL,
    );
  const progress = (call: Call): Term => {
    const { parameters, syntax } = at(group, call.callee);
    const smaller = at(measures, call.callee).map((each) => substitute(each, parameters, call.values));
    const shown = applyAll(variable(syntax.name.name, "value"), call.values);
    const larger = at(measures, call.caller);
    return byMatching(elaborator, smaller, larger) ?? decrease(elaborator, smaller, larger, call.span, shown);
  };
  if (bodies.hasInnerCalls) {
    forget();
    bodies = new Bodies(elaborator, group, { measures, progress });
  }
  return bodies.members(measures, progress);
}

/** A hole for the goal that a measure falls in a call. */
export function decrease(
  elaborator: Elaborator,
  smaller: Measure,
  larger: Measure,
  span: Span,
  call: Term,
): Term {
  const reword = (failure: Failure): Failure => {
    const claim = failure.cause === "refuted" ? "does not always get smaller" : "is not known to get smaller";
    const detail = failure.cause === "refuted" ? "" : `: ${advised(failure)}`;
    const { head } = spine(call);
    const moment =
      head.kind === "variable" && head.name === ""
        ? "in a turn of this loop"
        : `in the call \`${show(call)}\``;
    const message = `${moment}, the measure ${claim}${detail}`;
    const { goal, counterexample } = failure;
    return Object.assign(new Failure("termination", message, failure.span), { goal, counterexample });
  };
  const target = precedes(elaborator.library, smaller, larger);
  return defer(elaborator, { tactic: "smt", target, span, isAboutMeasure: true, reword });
}

function byMatching(elaborator: Elaborator, smaller: Measure, larger: Measure): Term | undefined {
  const stays: Term[] = [];
  for (const [index, component] of smaller.entries()) {
    const falls = falling(elaborator, component, at(larger, index));
    if (falls !== undefined) return precedence(elaborator.library, smaller, larger, stays, falls);
    const proof = staying(elaborator, component, at(larger, index));
    if (proof === undefined) break;
    stays.push(proof);
  }
  return undefined;
}

function falling(elaborator: Elaborator, smaller: Term, larger: Term): Term | undefined {
  return same(smaller, larger) ? undefined : descent(elaborator, smaller, larger);
}

function staying(elaborator: Elaborator, smaller: Term, larger: Term): Term | undefined {
  const { library } = elaborator;
  if (same(smaller, larger)) return library.call("le_refl", larger);
  const proof = descent(elaborator, smaller, successor(larger));
  return proof && library.call("le_of_lt_succ", smaller, larger, proof);
}

class Search {
  readonly #elaborator: Elaborator;
  readonly #group: readonly Measured[];
  readonly #bodies: Bodies;
  readonly #notes: Measures;
  readonly #candidates: readonly (readonly Candidate[])[];
  readonly #changes = new Map<string, Change | "unknown">();

  constructor(elaborator: Elaborator, group: readonly Measured[], bodies: Bodies, notes: Measures) {
    this.#elaborator = elaborator;
    this.#group = group;
    this.#bodies = bodies;
    this.#notes = notes;
    this.#candidates = group.map((member, position) => {
      const calls = bodies.calls.filter(({ caller }) => caller === position);
      const own =
        member.written?.map((term): Candidate => ({ term, label: show(term), shownBy: "either" })) ??
        candidatesOf(elaborator, member, calls);
      // One that only passes its calls on may need no measure but a constant.
      const constant = { term: ZERO, label: "", shownBy: "either" } as const;
      return distinct(group.length === 1 ? own : [...own.slice(0, MOST_IN_A_GROUP), constant]);
    });
  }

  /** Nothing if they are still to be found. */
  measures(mayAsk: boolean): Measure[] | undefined {
    const [group, { calls }] = [this.#group, this.#bodies];
    const { written, isNoted } = at(group, 0);
    if (written !== undefined && group.length === 1 && !isNoted) return [written];
    const graph: CallGraph = {
      counts: this.#candidates.map(({ length }) => length),
      calls,
      change: (call, from, to) => this.#change(call, from, to),
    };
    const chosen = this.#noted() ?? chooseMeasures(graph);
    if (chosen !== undefined)
      return chosen.map((own, member) => own.map((each) => this.#termOf(member, each)));
    if (mayAsk) {
      const notesFor = (measures: readonly (readonly Component[])[]): string[] =>
        measures.map((own, member) =>
          this.#notes.note(
            at(group, member).syntax,
            own.map((each) =>
              "rank" in each ? `${each.rank}` : this.#candidate(member, each.candidate).label,
            ),
          ),
        );
      const asked = calls.map((_, call) => this.#ask(call));
      const stated = this.#stated();
      this.#notes.ask({
        graph,
        asked,
        notesFor,
        stated: stated ? notesFor(stated) : [],
        failure: this.#failure(),
      });
    }
    return undefined;
  }

  #candidate(member: number, index: number): Candidate {
    return at(at(this.#candidates, member), index);
  }

  #termOf(member: number, component: Component): Term {
    return "rank" in component
      ? this.#elaborator.library.numeral(BigInt(component.rank))
      : this.#candidate(member, component.candidate).term;
  }

  /** What an earlier search found, if that still makes sense. */
  #noted(): Component[][] | undefined {
    const noted = this.#group.map(({ syntax }, member) =>
      (this.#notes.found(syntax) ?? [""]).map((label): Component => {
        const candidate = at(this.#candidates, member).findIndex((each) => each.label === label);
        return /^\d{1,9}$/.test(label) ? { rank: Number(label) } : { candidate };
      }),
    );
    const fits = (own: readonly Component[]): boolean =>
      own.length === at(noted, 0).length && own.every((each) => "rank" in each || each.candidate >= 0);
    return noted.every(fits) ? noted : undefined;
  }

  /** If every measure is written: those, and then a rank that falls at the calls which leave them as they are. */
  #stated(): Component[][] | undefined {
    const group = this.#group;
    if (group.some(({ written }) => written === undefined)) return undefined;
    const length = Math.max(...group.map(({ written = [] }) => written.length));
    const stated = group.map(({ written = [] }, member) =>
      Array.from({ length }, (_, index) => {
        const term = written[index] ?? ZERO;
        return { candidate: at(this.#candidates, member).findIndex((each) => same(each.term, term)) };
      }),
    );
    const keeping = this.#bodies.calls.filter(({ caller, callee }, call) =>
      at(stated, caller).every(
        ({ candidate }, index) =>
          this.#change(call, candidate, at(at(stated, callee), index).candidate) === "stays",
      ),
    );
    const ranks = ranksOf(group.length, keeping);
    const isRanked = ranks.some((rank) => rank > 0) && keeping.length > 0;
    return stated.map((own, member) => (isRanked ? [...own, { rank: at(ranks, member) }] : own));
  }

  #change(index: number, from: number, to: number): Change {
    const known = obtain(this.#changes, `${index} ${from} ${to}`, () => {
      const call = at(this.#bodies.calls, index);
      const [larger, next] = [this.#candidate(call.caller, from), this.#candidate(call.callee, to)];
      const smaller = this.#bodies.after(call, next.term);
      if (same(smaller, larger.term)) return "stays";
      if (larger.shownBy === "solver" || next.shownBy === "solver") return "unknown";
      return this.#bodies.at(call, () => {
        if (falling(this.#elaborator, smaller, larger.term) !== undefined) return "falls";
        return staying(this.#elaborator, smaller, larger.term) === undefined ? "unknown" : "stays";
      });
    });
    return known === "unknown" ? undefined : known;
  }

  #ask(index: number): { lemma: Global; comparisons: Comparison[] } {
    const [{ library }, call] = [this.#elaborator, at(this.#bodies.calls, index)];
    const [comparisons, claims]: [Comparison[], Term[]] = [[], []];
    for (const [from, larger] of at(this.#candidates, call.caller).entries()) {
      for (const [to, next] of at(this.#candidates, call.callee).entries()) {
        const isOpen = larger.shownBy !== "matching" && next.shownBy !== "matching";
        const isAsked = isOpen && (call.caller !== call.callee || from === to);
        const known = isAsked ? this.#change(index, from, to) : "falls";
        for (const change of known === "falls" ? [] : known === "stays" ? (["falls"] as const) : CHANGES) {
          const smaller = this.#bodies.after(call, next.term);
          comparisons.push({ from, to, change });
          claims.push(compares(library, change === "falls" ? "lt" : "le", smaller, larger.term));
        }
      }
    }
    const target = claims.reduceRight((rest, claim) => and(claim, rest), TRUTH);
    const request = { tactic: "smt", target, span: call.span, isAboutMeasure: true };
    let use = this.#bodies.at(call, () => defer(this.#elaborator, request));
    if (use.kind === "use") use = use.operands[0];
    if (use.kind !== "global") throw new Error("a hole is a lemma");
    return { lemma: use.global, comparisons };
  }

  #failure(): Failure {
    const [group, { calls }] = [this.#group, this.#bodies];
    const isStuck = ({ caller, callee }: Call, call: number): boolean =>
      at(this.#candidates, caller).every((_, from) =>
        at(this.#candidates, callee).every(
          (__, to) => (caller === callee && from !== to) || this.#change(call, from, to) !== "falls",
        ),
      );
    const names = group.map(({ syntax }) => `\`${syntax.name.name}\``);
    const subject =
      names.length === 1 ? `${names[0]} calls itself` : `${names.join(" and ")} call each other`;
    const advice = "say what gets smaller with `decreasing`, before the `:=`";
    const message =
      at(group, 0).syntax.name.name === ""
        ? "this loop may never end: nothing was found that gets smaller in every turn; say what does with `decreasing`, before its `do`"
        : `${subject}, and nothing was found that gets smaller in every call; ${advice}`;
    return new Failure("termination", message, (calls.find(isStuck) ?? at(calls, calls.length - 1)).span);
  }
}
