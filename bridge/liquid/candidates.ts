// The predicates that a site may have, as source text: the simplest first.

import type { Site } from "../elaborate/proofs/templates.ts";
import { at } from "../term/build.ts";
import { kindOf, type Pattern } from "./qualifiers.ts";

interface Named {
  readonly name: string;
  readonly kind: string;
  readonly isSubject: boolean;
}

/** A pattern with more fillings than this keeps all but one of its own names. */
const MOST_FILLINGS = 12;
const MOST_QUALIFIERS = 600;

function filled(text: string, names: readonly string[]): string {
  return text.replace(/§(\d)/g, (_, position: string) => at(names, Number(position)));
}

function comparisons(left: string, right: string): string[] {
  return [`${left} ≤ ${right}`, `${right} ≤ ${left}`, `${left} < ${right}`, `${right} < ${left}`];
}

/** Ways to put distinct variables in the blanks, one of them a subject. */
function fillings({ blanks }: Pattern, variables: readonly Named[], isWhole: boolean): string[][] {
  const all = blanks
    .reduce<Named[][]>(
      (earlier, { kind }) =>
        earlier
          .flatMap((chosen) =>
            variables
              .filter((each) => each.kind === kind && !chosen.includes(each))
              .map((each) => [...chosen, each]),
          )
          .slice(0, 20_000),
      [[]],
    )
    .filter((chosen) => chosen.some(({ isSubject }) => isSubject));
  const isInScope = (name: string): boolean => variables.some((each) => each.name === name);
  const changes = (chosen: readonly Named[]): number =>
    blanks.filter(({ name }, position) => isInScope(name) && at(chosen, position).name !== name).length;
  const sorted = all.toSorted((one, other) => changes(one) - changes(other));
  const kept =
    isWhole || all.length <= MOST_FILLINGS
      ? sorted
      : sorted.filter((chosen) => changes(chosen) <= 1).slice(0, 2 * MOST_FILLINGS);
  return kept.map((chosen) => chosen.map(({ name }) => name));
}

/** `given` are the user's own, which are tried at all variables. */
export function qualifiersOf(
  site: Site,
  patterns: readonly Pattern[],
  measures: readonly Pattern[],
  given: readonly Pattern[],
): string[] {
  const variables = site.symbol.parameters.map((each, position) => ({
    name: at(site.names, position),
    kind: kindOf(each.type),
    isSubject: site.subjects.includes(each),
  }));
  const numbers = variables.flatMap((each): Named[] => {
    if (each.kind === "natType" || each.kind === "Int") return [each];
    const own = measures.filter(({ blanks }) => blanks[0]?.kind === each.kind);
    const texts = new Set([
      ...(each.kind === "List" ? ["length §0"] : []),
      ...own.map(({ sides }) => at(sides, 0)),
    ]);
    return [...texts].map((text) => ({ ...each, kind: "natType", name: filled(text, [each.name]) }));
  });
  const subjects = numbers.filter(({ isSubject }) => isSubject);
  /** Each pair once. */
  const others = (subject: Named): Named[] =>
    numbers.filter(
      (each) =>
        each.kind === subject.kind && (!each.isSubject || numbers.indexOf(each) > numbers.indexOf(subject)),
    );
  const instances = (list: readonly Pattern[], isWhole: boolean): string[] =>
    list.flatMap((pattern) =>
      fillings(pattern, variables, isWhole).flatMap((names) => {
        const [left = "", right] = pattern.sides.map((side) => filled(side, names));
        return right === undefined ? [left] : comparisons(left, right);
      }),
    );
  const isPlain = ({ sides }: Pattern): boolean =>
    sides.length === 2 && sides.every((side) => /^§\d$/.test(side));
  const all = [
    ...subjects.flatMap(({ name, kind }) =>
      kind === "Int" ? comparisons("0", name) : [`0 < ${name}`, `${name} ≤ 0`],
    ),
    ...subjects.flatMap((subject) => others(subject).flatMap(({ name }) => comparisons(subject.name, name))),
    ...mixed(numbers),
    ...instances(given, true),
    ...instances(
      patterns.filter((each) => !isPlain(each)),
      false,
    ),
    ...subjects.flatMap((subject) =>
      others(subject).flatMap(({ name }) => [
        `${subject.name} ≤ ${name} + 1`,
        `${name} ≤ ${subject.name} + 1`,
      ]),
    ),
    ...sums(numbers),
    ...(site.kind === "result" ? patterns.flatMap((pattern) => accumulations(pattern, variables)) : []),
  ];
  return [...new Set(all)].slice(0, MOST_QUALIFIERS);
}

/** An Int against a Nat, as an index that may be −1 is against a size. */
function mixed(numbers: readonly Named[]): string[] {
  return numbers
    .filter(({ kind }) => kind === "Int")
    .flatMap((integer) =>
      numbers
        .filter(({ kind, isSubject }) => kind === "natType" && (isSubject || integer.isSubject))
        .flatMap(({ name }) => comparisons(integer.name, `toInt ${name.includes(" ") ? `(${name})` : name}`)),
    );
}

/** From `r = 2 * n`, that a result is an accumulator plus what is still to come: `r = total + 2 * i`. */
function accumulations(pattern: Pattern, variables: readonly Named[]): string[] {
  const [result, whole] = pattern.sides;
  if (result !== "§0" || whole === undefined || whole.includes("§0") || /^§\d$/.test(whole)) return [];
  return fillings(pattern, variables, false).flatMap((names) => {
    const subject = variables.find(({ name, isSubject }) => isSubject && name === names[0]);
    return variables
      .filter(({ name, kind }) => kind === subject?.kind && !names.includes(name))
      .flatMap(({ name }) => comparisons(at(names, 0), `${name} + (${filled(whole, names)})`).slice(0, 2));
  });
}

/** Two subjects whose sum or difference stays level with something, or one that is the sum of two other things. */
function sums(numbers: readonly Named[]): string[] {
  const isSingle = numbers.filter(({ isSubject }) => isSubject).length === 1;
  return numbers.flatMap((first, position) =>
    numbers.slice(position + 1).flatMap((second) =>
      numbers.flatMap((whole) => {
        const fits = isSingle
          ? whole.isSubject
          : [first, second, whole].filter(({ isSubject }) => isSubject).length === 2;
        const isAlike =
          first.kind === whole.kind && second.kind === whole.kind && whole !== first && whole !== second;
        return fits && isAlike ? comparisons(`${first.name} + ${second.name}`, whole.name).slice(0, 2) : [];
      }),
    ),
  );
}
