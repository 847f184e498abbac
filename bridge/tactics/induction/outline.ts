// What `auto` did, as source: lemmas by `match` and `smt`, and a proof of the goal from them.

import { caseOf } from "../../proof/predicates/cases.ts";
import { Printer } from "../../syntax/printer.ts";
import { at, close, telescope } from "../../term/build.ts";
import { constraintOf, isDictionaryType } from "../../term/dictionaries.ts";
import { libraryName } from "../../term/library.ts";
import { LIBRARY_MODULE, spelled } from "../../term/names.ts";
import { asAtom } from "../../term/predicates.ts";
import { expose, freeVariables, mentions, Substituter } from "../../term/substitute.ts";
import type { Term, Variable } from "../../term/term.ts";
import { alternatives } from "../../term/typing.ts";
import { type Clause, statementOf } from "./clauses.ts";
import type { Derived } from "./derivations.ts";
import type { Found } from "./prover.ts";
import { definitionsIn, speaksOnlyOf } from "./relevance.ts";
import type { Stepwise } from "./stepwise.ts";
import type { Known, Task } from "./task.ts";
import type { Theorem } from "./theory.ts";

/** How the source around a hole names things. */
export interface Wording {
  /** A name for a new lemma. */
  readonly fresh: () => string;
  /** The facts that the user gave to `auto`. */
  readonly facts: readonly string[];
  /** If the hole is the whole proof of a theorem: its name. */
  readonly theorem: string | undefined;
}

export interface Draft {
  readonly lemmas: readonly string[];
  /** To stand in the place of the hole. */
  readonly proof: string;
}

/** Ways to write a proof, the shortest first. None is sure to be accepted. */
export type Outline = readonly ((wording: Wording) => Draft)[];

/** An induction to write: on what, how many constructors a step adds, and what each case cites. */
interface Plan {
  readonly subject: Variable;
  readonly steps: number;
  readonly facts: readonly string[];
}

/** By the name of a type, or else its kind. */
const LETTERS: readonly (readonly [RegExp, readonly string[]])[] = [
  [/list/i, ["xs", "ys", "zs"]],
  [/^nat|^Int$/i, ["n", "m", "k"]],
  [/^pi$/, ["f", "g"]],
];

/** Gives new names that suit their types, and that none of some variables has. */
function namerBeside(variables: readonly Variable[]): (type: Term) => string {
  const taken = new Set(variables.map(({ name }) => name));
  return (type) => {
    const shape = expose(type);
    const name = shape.kind === "global" ? shape.global.name : shape.kind;
    const letters = LETTERS.find(([pattern]) => pattern.test(name))?.[1] ?? ["x", "y", "z"];
    for (let round = 0; ; round++) {
      const free = letters.map((letter) => letter + (round || "")).find((each) => !taken.has(each));
      if (free === undefined) continue;
      taken.add(free);
      return free;
    }
  };
}

/** The variables and the rest of a clause's statement, with names. */
function named(clause: Clause): { variables: Variable[]; body: Term } {
  const { variables, body } = telescope("pi", statementOf(clause), clause.parameters.length);
  const [renamer, nameFor] = [new Substituter(), namerBeside(freeVariables(close("pi", variables, body)))];
  return {
    variables: variables.map((each) => renamer.rename(each, nameFor(each.type))),
    body: renamer.apply(body),
  };
}

export function showClause(clause: Clause): string {
  const { variables, body } = named(clause);
  return new Printer().print(close("pi", variables, body));
}

function call(tactic: string, facts: readonly string[]): string {
  return facts.length === 0 ? tactic : `${tactic} [${[...new Set(facts)].join(", ")}]`;
}

function namesOf(known: readonly Known[]): string[] {
  return known.flatMap(({ global }) => (global === undefined ? [] : spelled(global.name)));
}

/** A `match` whose cases call `smt`. `recall` gives the theorem at a part of the subject. */
function matching(plan: Plan, inScope: readonly Variable[], recall: (part: string) => string): string {
  const { subject, steps, facts } = plan;
  const nameFor = namerBeside(inScope);
  const isList = libraryName(expose(subject.type)) === "List";
  const patterns = (depth: number): { text: string; parts: string[] }[] =>
    (alternatives(subject.type) ?? []).flatMap(({ name, fields, recursive }) => {
      const own = fields.map(({ type }) => nameFor(type));
      const written = (words: readonly string[]): string =>
        isList ? words.join(" :: ") || "[]" : [name, ...words].join(" ");
      const [link] = recursive;
      if (depth === 1 || link === undefined)
        return [{ text: written(own), parts: recursive.map((each) => at(own, each)) }];
      return patterns(depth - 1).map(({ text, parts }) => ({
        text: written(own.with(link, text.includes(" ") && !isList ? `(${text})` : text)),
        parts: parts.length === 0 ? [] : [...parts, `(${text})`],
      }));
    });
  const arms = patterns(steps).map(
    ({ text, parts }) => `  | ${text} => ${call("smt", [...parts.map(recall), ...facts])}\n`,
  );
  return `\n  match ${subject.name} with\n${arms.join("")}  end`;
}

/** Of a theorem about some variables. Those that are not `parameters` are under `∀`. */
function heading(
  name: string,
  variables: readonly Variable[],
  parameters: readonly Variable[],
  body: Term,
): string {
  const printer = new Printer();
  const free = [...freeVariables(close("pi", variables, body)), ...variables];
  const constraints = free.flatMap(({ type }) => constraintOf(type) ?? []);
  const types = free.filter(({ mode }) => mode === "type");
  const declared = (type: Variable): string => {
    const own = constraints.find(({ subject }) => subject === type);
    return `[${printer.name(type)}${own ? `: ${own.constraint}` : ""}]`;
  };
  const others = variables.filter((each) => !parameters.includes(each));
  const words = [
    name,
    ...(constraints.length > 0 || types.length === 0
      ? types.map(declared)
      : [`[${types.map((each) => printer.name(each)).join(" ")}]`]),
    ...parameters.map((each) => `(${printer.name(each)}: ${printer.print(each.type)})`),
  ];
  return `theorem ${words.join(" ")} : ${printer.print(close("pi", others, body))}`;
}

/** Only the subject is a parameter, so that the other variables are generalised. */
function lemma(name: string, variables: readonly Variable[], body: Term, plan: Plan): string {
  const inScope = [...freeVariables(close("pi", variables, body)), ...variables];
  const proof = matching(plan, inScope, (part) => `${name} ${part}`);
  return `${heading(name, variables, [plan.subject], body)} :=${proof}`;
}

/** A theorem that calls itself with a part for the subject, and with its other arguments as they are. */
function inPlace(task: Task, { theorem }: Wording, plan: Plan): string {
  const parameters = task.context.filter((each) => each.mode !== "type" && each.name !== "");
  const recall = (part: string): string =>
    [theorem, ...parameters.map((each) => (each === plan.subject ? part : each.name))].join(" ");
  return matching(plan, task.context, recall);
}

export function outlineOfTactic(task: Task, tactic: string, known: readonly Known[]): Outline {
  const own = known.filter(({ global }) => global?.module !== LIBRARY_MODULE);
  const stated = definitionsIn([task.target, ...task.hypotheses.map(({ type }) => type)]);
  const nearest = known.filter(({ statement }) => speaksOnlyOf(statement, stated));
  return [[], own, nearest, known].map(namesOf).map((names) => ({ facts }) => ({
    lemmas: [],
    proof: call(tactic, [...facts, ...names]),
  }));
}

export function outlineOfStep(
  task: Task,
  { subject, measure, followed }: Stepwise,
  known: readonly Known[],
): Outline {
  if (followed !== undefined) {
    const note = `-- By the cases of \`${new Printer().print(followed)}\`, with the statement assumed at its recursive calls.`;
    return [() => ({ lemmas: [note], proof: "auto" })];
  }
  const plan = ({ facts }: Wording): Plan => ({ subject, steps: 1, facts: [...facts, ...namesOf(known)] });
  const asLemma = (wording: Wording): Draft => {
    const name = wording.fresh();
    const variables = task.context.filter((each) => each.mode !== "type" && !task.facts.includes(each));
    const text = lemma(name, variables, task.target, plan(wording));
    const note =
      measure === undefined
        ? ""
        : `-- with the statement assumed wherever \`${new Printer().print(measure)}\` is smaller\n`;
    return { lemmas: [note + text], proof: call("smt", [name]) };
  };
  return [(wording) => ({ lemmas: [], proof: inPlace(task, wording, plan(wording)) }), asLemma];
}

/** A `match` on the proof, in which the theorem calls itself on the premises with its other arguments as they are. */
export function outlineOfDerivation(task: Task, { subject }: Derived, known: readonly Known[]): Outline {
  const atom = subject && asAtom(subject.type);
  const note = `-- By induction${subject?.name ? ` on the proof \`${subject.name}\`` : ""}, with the rules and their inversion in each case.`;
  const fallback: Outline = [
    ...outlineOfTactic(task, "smt", known).slice(0, 2),
    ({ facts }) => ({ lemmas: [note], proof: call("auto", facts) }),
  ];
  if (!subject?.name || atom === undefined) return fallback;
  const parameters = task.context.filter(
    (each) => each.mode !== "type" && each.name !== "" && !isDictionaryType(each.type),
  );
  const draft = ({ theorem, facts }: Wording): Draft => {
    const arms = atom.global.predicate.rules.map((rule) => {
      const taken = new Set(task.context.map(({ name }) => name));
      const fresh = (wanted: string): string => {
        if (taken.has(wanted)) return fresh(`${wanted}'`);
        taken.add(wanted);
        return wanted;
      };
      const { fields, variables, premises } = caseOf(atom, rule, (position) =>
        fresh(at(rule.variables, position).name || "h"),
      );
      const printer = new Printer();
      const recalls = premises.map((premise) => {
        const argumentAt = (each: Variable): Term =>
          each === subject ? premise : (premise.type.operands[atom.operands.indexOf(each)] ?? each);
        const values = parameters.map((each) =>
          each.mode === "proof" &&
          each !== subject &&
          mentions(
            each.type,
            parameters.filter((own) => argumentAt(own) !== own),
          )
            ? "smt"
            : printer.print(argumentAt(each)),
        );
        return [theorem, ...values.map((text) => (text.includes(" ") ? `(${text})` : text))].join(" ");
      });
      const names = fields
        .slice(rule.implicit)
        .map((each) => (each.kind === "variable" && variables.includes(each) ? each.name : "_"));
      return `  | ${[rule.name, ...names].join(" ")} => ${call("smt", [...recalls, ...facts, ...namesOf(known)])}\n`;
    });
    return { lemmas: [], proof: `\n  match ${subject.name} with\n${arms.join("")}  end` };
  };
  return [draft, ...fallback.slice(-1)];
}

export function outlineOfWitnesses({ name }: Variable): Outline {
  const note = `-- By induction on \`${name}\`, with the witnesses of each case built from those of its parts.`;
  return [({ facts }) => ({ lemmas: [note], proof: call("auto", facts) })];
}

export function outlineOfSearch(task: Task, { uses, goals }: Found): Outline {
  const draft = (wording: Wording, isInPlace: boolean): Draft => {
    const lemmas: string[] = [];
    /** What a proof has to cite in order to use each theorem. */
    const citations = new Map<Theorem, readonly string[]>();
    const cited = (theorems: Iterable<Theorem>): string[] =>
      [...theorems].flatMap((each) => citations.get(each) ?? []);
    for (const { theorem, needs } of uses) {
      const { origin } = theorem;
      const facts = cited(needs);
      if (origin.kind === "given")
        citations.set(theorem, origin.global ? [spelled(origin.global.name)] : wording.facts);
      else if (origin.kind === "solver" || origin.induction === undefined) citations.set(theorem, facts);
      else if ("call" in origin.induction) {
        const note = `-- By the cases of \`${spelled(origin.induction.call.symbol.name)}\`, with the statement assumed at its recursive calls.`;
        if (goals.size === 1 && goals.has(theorem))
          return { lemmas: [...lemmas, note], proof: call("auto", wording.facts) };
        const [name, { variables, body }] = [wording.fresh(), named(theorem)];
        lemmas.push(`${note}\n${heading(name, variables, [], body)} := auto`);
        citations.set(theorem, [name]);
      } else {
        const { position, steps } = origin.induction;
        const subject = isInPlace && goals.size === 1 ? goals.get(theorem)?.[position] : undefined;
        if (subject?.name) return { lemmas, proof: inPlace(task, wording, { subject, steps, facts }) };
        const [name, { variables, body }] = [wording.fresh(), named(theorem)];
        lemmas.push(lemma(name, variables, body, { subject: at(variables, position), steps, facts }));
        citations.set(theorem, [name]);
      }
    }
    return { lemmas, proof: call("smt", [...wording.facts, ...cited(goals.keys())]) };
  };
  return [(wording) => draft(wording, wording.theorem !== undefined), (wording) => draft(wording, false)];
}
