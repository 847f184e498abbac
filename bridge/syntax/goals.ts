// A goal as the user would write it. A variable that the source does not name is shown by what it stands for, and one
// whose name an inner binder has taken is `outer.x`, or `x₀` if it is an earlier value of a `var`.

import { bare, spine } from "../term/build.ts";
import { constraintOf, isDictionaryType } from "../term/dictionaries.ts";
import { obtain } from "../term/memo.ts";
import { isRecord } from "../term/projections.ts";
import { destructure } from "../term/recognise.ts";
import { asSubset } from "../term/subsets.ts";
import { mentions } from "../term/substitute.ts";
import { isBinding, type Term, type Variable } from "../term/term.ts";
import { uncoerced } from "./inserted.ts";
import { Printer } from "./printer.ts";
import { fieldShown } from "./sugar.ts";

/** Before the name of a variable, once for each later one with the same name. */
export const SHADOWED = "outer.";

/** Tells a printer what to call the variables of a context, and gives those that are worth a line. */
export function introduce(printer: Printer, context: readonly Variable[], target?: Term): Variable[] {
  nameAll(printer, context);
  const hidden = new Set(context.filter(({ type }) => isDictionaryType(type)));
  const isNameless = (term: Term): term is Variable =>
    term.kind === "variable" && term.sort === "term" && term.name === "" && !hidden.has(term);
  const ordered = [...context];
  for (const [place, link] of context.entries()) {
    if (link.name !== "" || link.type.kind !== "equal") continue;
    const [, subject, found] = link.type.operands;
    const fields = isRecord(link.type.operands[0]) ? destructure(found)?.fields : undefined;
    if (fields?.every((field) => field.kind === "variable" && field.name === "" && context.includes(field))) {
      for (const [position, field] of fields.entries()) {
        if (!isNameless(field)) continue;
        printer.define(field, fieldShown(subject, link.type.operands[0], position));
        hidden.add(field);
      }
      hidden.add(link);
      continue;
    }
    const carrier = uncoerced(found);
    const [variable, meaning] =
      isNameless(subject) && (found.kind === "pair" || destructure(found) || context[place - 1] === subject)
        ? [subject, found]
        : [carrier !== found && isNameless(carrier) ? carrier : undefined, subject];
    if (variable === undefined || mentions(meaning, [variable]) || !context.includes(variable)) continue;
    printer.define(variable, meaning);
    hidden.add(variable).add(link);
    // The equation that had the variable now speaks of the fields of its pattern, so it comes after them.
    const host = ordered.findIndex(
      (each) =>
        each.name === "" &&
        !hidden.has(each) &&
        each.type.kind === "equal" &&
        mentions(each.type, [variable]),
    );
    if (host >= 0 && host < ordered.indexOf(link))
      ordered.splice(ordered.indexOf(link), 0, ...ordered.splice(host, 1));
  }
  const nameless = context.filter(isNameless);
  const statements = context.filter((each) => !hidden.has(each)).map(({ type }) => type);
  const used =
    nameless.length === 0 ? new Set() : outsidePatterns([...statements, ...(target ? [target] : [])]);
  for (const each of nameless) {
    if (used.has(each) || asSubset(each.type)) printer.name(each);
    else {
      printer.call(each, "_");
      hidden.add(each);
    }
  }
  return ordered.filter((each) => !hidden.has(each));
}

/** The latest value of a `var` has its name, and the earlier ones are numbered. */
function nameAll(printer: Printer, context: readonly Variable[]): void {
  const namesakes = new Map<string, Variable[]>();
  for (const each of context)
    if (each.name !== "" && !printer.knows(each)) obtain(namesakes, each.name, () => []).push(each);
  for (const [name, all] of namesakes) {
    const earlier = all.filter((each, position) => each.isVersion && all[position + 1]?.isVersion);
    for (const [number, each] of earlier.entries()) {
      let own = name + `${number}`.replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉".charAt(Number(digit)));
      while (namesakes.has(own)) own += "'";
      printer.call(each, own);
    }
    const others = all.filter((each) => !printer.knows(each));
    for (const [count, each] of others.toReversed().entries())
      printer.call(each, SHADOWED.repeat(count) + name);
  }
}

/** The terms that stand somewhere other than as a field of a constructor or a pair. */
function outsidePatterns(statements: readonly Term[]): Set<Term> {
  const found = new Set<Term>();
  const visit = (term: Term): void => {
    if (found.has(term) || term.sort === "proof") return;
    found.add(term);
    const fields =
      term.sort === "term" && spine(term).head.kind !== "succ" ? destructure(term)?.fields : undefined;
    const parts = isBinding(term) ? [term.operands[0].type, term.operands[1]] : term.operands;
    (fields?.filter((field) => bare(field).kind !== "variable") ?? parts).forEach(visit);
  };
  statements.forEach(visit);
  return found;
}

/** The hypotheses and the goal, a line each. Neighbours of one type share a line. */
export function showGoal(
  context: readonly Variable[],
  target: Term,
  printer: Printer = new Printer(),
): string[] {
  const lines: { names: string[]; type: string }[] = [];
  const constraints = context.flatMap(({ type }) => constraintOf(type) ?? []);
  for (const each of introduce(printer, context, target)) {
    const constraint = each.mode === "type" && constraints.find((own) => own.subject === each)?.constraint;
    const type = each.mode === "type" ? constraint || "Type" : printer.print(each.type);
    const name = each.name === "" && each.mode === "proof" ? "_" : printer.name(each);
    const previous = lines.at(-1);
    if (previous?.type === type && each.mode !== "proof") previous.names.push(name);
    else lines.push({ names: [name], type });
  }
  return [...lines.map(({ names, type }) => `${names.join(" ")} : ${type}`), `⊢ ${printer.print(target)}`];
}
