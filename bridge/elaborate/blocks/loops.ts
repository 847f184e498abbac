// A loop as a recursive function of the variables that it assigns. Its invariants are proof parameters.
//
//   while c do S end            loop x… := if c then (S; loop x…) else x…
//   for i in a .. b do S end    loop x… i := if i < b then (S; loop x… (i + 1)) else x…
//   for p in l do S end         loop x… ‖seen‖ rest := match rest with [] => x… | p :: more => (S; loop x… ‖seen ++ [p]‖ more)

import { fail } from "../../syntax/failure.ts";
import type { Course, Definition, Expression, Statement } from "../../syntax/tree.ts";
import { apply, applyAll, argumentFor, at, close, hypothesis } from "../../term/build.ts";
import { isInt, libraryName } from "../../term/library.ts";
import { booleanValue, numeralValue } from "../../term/recognise.ts";
import { expose, mentions } from "../../term/substitute.ts";
import { construct, type Term, type Variable, variable } from "../../term/term.ts";
import { alternatives } from "../../term/typing.ts";
import { nameOf } from "../binders.ts";
import { conditional, letIn, split } from "../branches.ts";
import { complain, type Elaborator, inferred, sorted, unrefined } from "../elaborator.ts";
import { applied, standard } from "../notation/signatures.ts";
import { numeric, operands } from "../operators.ts";
import { type Naming, naming, type Typed } from "../scope.ts";
import { boundBy, type Mutable } from "./effects.ts";
import type { Progress } from "./evidence.ts";
import { type BlockState, type Exits, type Joined, spliced } from "./state.ts";

/** The function that gives the elements of each kind of collection, in the order in which a `for` takes them. */
// biome-ignore format: a table
const LISTINGS: ReadonlyMap<string, string> = new Map([
  ["Array", "Array.toList"], ["String", "String.toList"], ["Set", "Set.toList"], ["Map", "Map.keys"],
]);

/** How one kind of loop goes from turn to turn. */
interface Driver {
  readonly progress: Progress;
  /** Its own parameters, their first values, and the names that the whole loop has for them. */
  readonly parameters: readonly Variable[];
  readonly first: readonly Term[];
  readonly names: readonly Naming[];
  /** Decides whether there is another turn. `turn` is given the parameters for the one after that. */
  readonly step: (
    answer: Term,
    turn: (next: readonly Term[], enter: Enter) => Term,
    exit: () => Term,
  ) => Term;
}

/** Binds what one turn has, around its statements. */
type Enter = (statements: () => Term) => Term;

/** `joined` goes on with what follows the loop, whose type is `answer`. */
export function loop(
  block: BlockState,
  syntax: Statement<"loop">,
  joined: (body: Joined) => Term,
  mutables: readonly Mutable[],
  answer: Term,
): Term {
  const [{ elaborator }, { course, measure }] = [block, syntax];
  const driven = (driver: Driver): Term => joined(called(block, syntax, mutables, driver));
  if (course.kind === "while") return driven(whileDriver(elaborator, course.condition));
  if (measure !== undefined)
    fail("type", measure, "a `for` always ends, so it has no `decreasing`; remove it");
  if (course.kind === "each") return driven(eachDriver(elaborator, course));
  const { left: low, right: high, type } = operands(elaborator, course.low, course.high);
  const upTo = (bound: Term): Term => driven(rangeDriver(elaborator, course, { term: low, type }, bound));
  if (high.kind === "variable" || numeralValue(high) !== undefined) return upTo(high);
  return letIn(elaborator, "", { term: high, type }, answer, (bound) => ({ term: upTo(bound), type: answer }))
    .term;
}

function called(
  block: BlockState,
  syntax: Statement<"loop">,
  mutables: readonly Mutable[],
  driver: Driver,
): Joined {
  const { elaborator } = block;
  const { scope, evidence } = elaborator;
  const current = (own: readonly Term[]): Term[] => [...mutables.map((each) => block.valueOf(each)), ...own];
  const copies = block.copies(mutables);
  const subjects = [...copies, ...driver.parameters];
  const old = mutables
    .map((each) => block.valueOf(each))
    .map((each) => naming(`old.${each.name}`, each, each.type));
  const isLogical = driver.progress.kind === "each";
  const inside = <Result>(body: () => Result): Result =>
    block.holding(mutables, copies, () =>
      scope.within({ variables: subjects, names: isLogical ? [] : driver.names }, () =>
        block.withLogical(isLogical ? [...old, ...driver.names] : old, body),
      ),
    );
  return (junction, { answer, leave }) => {
    const { proofs, recursion } = inside(() => {
      const proofs = block.logically(() => evidence.blocks.loop(syntax, driver.progress, subjects));
      const turn =
        (again: (values: readonly Term[]) => Term) =>
        (next: readonly Term[], enter: Enter): Term => {
          const own: Exits["leave"] = (ending, value) =>
            ending === "return"
              ? leave(ending, value)
              : ending === "break"
                ? leave("next")
                : again(current(next));
          return proofs.knowing("turn", () =>
            enter(() => block.run(syntax.statements, { answer, leave: own })),
          );
        };
      const recursion = assuming(block, proofs.hypotheses, syntax.invariants, (hypotheses) =>
        proofs.recursion([...subjects, ...hypotheses], answer, (again) => {
          junction.restart();
          return driver.step(answer, turn(again), () => proofs.knowing("exit", () => leave("next")));
        }),
      );
      return { proofs, recursion };
    });
    const substituter = junction.close();
    const [self, result] = [substituter.rename(recursion.self), substituter.apply(answer)];
    const [{ parameters }, body] = [recursion, substituter.apply(recursion.body)];
    const values = proofs.entry(parameters, current(driver.first));
    const callee = mentions(body, [self])
      ? evidence.compile(definitionOf(syntax, "loop"), { ...recursion, self, result, body })
      : close("lambda", parameters, body);
    return applyAll(
      callee,
      values.map((value, position) => argumentFor(at(parameters, position), value)),
    );
  };
}

/** The heading of the function that a loop stands for. */
export function definitionOf({ heading, measure }: Statement<"loop">, name: string): Definition {
  const word = { kind: "name", name, ...heading } as const;
  return { kind: "def", name: word, groups: [], statement: undefined, measure, body: word, ...heading };
}

/** Each invariant may rest on those before it. */
function assuming<Result>(
  block: BlockState,
  given: readonly Variable[],
  invariants: readonly Expression[],
  body: (hypotheses: readonly Variable[]) => Result,
): Result {
  const { elaborator } = block;
  const from = (own: readonly Variable[]): Result => {
    const written = invariants[own.length];
    if (written === undefined) return body([...given, ...own]);
    const invariant = hypothesis(block.logically(() => sorted(elaborator, written, "proposition")));
    invariant.isAnnotated = true;
    return elaborator.scope.within({ variables: [invariant] }, () => from([...own, invariant]));
  };
  return elaborator.scope.within({ variables: given }, () => from([]));
}

function tested(elaborator: Elaborator, test: Term, answer: Term, yes: () => Term, no: () => Term): Term {
  const typed = (body: () => Term) => (): Typed => ({ term: body(), type: answer });
  return conditional(elaborator, test, { start: 0, end: 0 }, answer, [typed(yes), typed(no)]).term;
}

function whileDriver(elaborator: Elaborator, condition: Expression): Driver {
  const step: Driver["step"] = (answer, turn, exit) => {
    const test = elaborator.elaborate(condition, elaborator.library.bool).term;
    const yes = (): Term => turn([], (statements) => statements());
    return booleanValue(test) ? yes() : tested(elaborator, test, answer, yes, exit);
  };
  return { progress: { kind: "while" }, parameters: [], first: [], names: [], step };
}

function rangeDriver(
  elaborator: Elaborator,
  course: Course & { kind: "range" },
  low: Typed,
  high: Term,
): Driver {
  const { library } = elaborator;
  const index = variable(nameOf(course.index), "value", low.type);
  const call = (name: string, right: Term): Term =>
    library.call(numeric(elaborator, course.low, low.type, name), index, right);
  const [test, next] = [
    call("lt", high),
    call("add", isInt(low.type) ? library.integer(1n) : library.numeral(1n)),
  ];
  return {
    progress: { kind: "range", index, low: low.term, high },
    parameters: [index],
    first: [low.term],
    names: [naming(index.name, index, index.type)],
    step: (answer, turn, exit) =>
      tested(elaborator, test, answer, () => turn([next], (statements) => statements()), exit),
  };
}

function eachDriver(
  elaborator: Elaborator,
  { pattern, collection: written }: Course & { kind: "each" },
): Driver {
  const collection = unrefined(inferred(elaborator, written, "term"));
  const listing = LISTINGS.get(libraryName(expose(collection.type)) ?? "");
  const whole = listing
    ? unrefined(
        elaborator.elaborate(
          applied(standard(elaborator, listing, written), [spliced(written, () => collection)], written),
        ),
      )
    : collection;
  const type = expose(whole.type);
  if (libraryName(type) !== "List") {
    const kinds = "a list, an array, a string, a set, the keys of a map, or `lo .. hi`";
    complain(
      elaborator,
      "type",
      written,
      (show) => `a \`for\` goes through ${kinds}, but this is of type ${show(type)}`,
    );
  }
  const name = boundBy(pattern)[0]?.name ?? "_";
  const [seen, rest] = [variable(`seen.${name}`, "ghost", type), variable(`rest.${name}`, "value", type)];
  const step: Driver["step"] = (answer, turn, exit) => {
    const shapes =
      alternatives(type, (_, position) =>
        position === 0 && pattern.kind === "name" ? nameOf(pattern) : "",
      ) ?? [];
    return split(elaborator, { term: rest, type }, shapes, written, answer, ({ fields: [element, more] }) => {
      if (element === undefined || more === undefined) return { term: exit(), type: answer };
      const single = apply(construct(type, 1), element, construct(type, 0));
      const longer = apply(elaborator.library.instance("append", element.type), seen, single);
      const enter: Enter = (statements) => {
        const body = spliced({ start: written.end, end: written.end }, () => ({
          term: statements(),
          type: answer,
        }));
        const subject = spliced(written, () => ({ term: element, type: element.type }));
        const arms = [
          { kind: "arm", bracket: "(", patterns: [pattern], body, start: pattern.start, end: pattern.end },
        ] as const;
        return elaborator.elaborate(
          { kind: "match", scrutinees: [subject], arms, start: pattern.start, end: written.end },
          answer,
        ).term;
      };
      return { term: turn([longer, more], enter), type: answer };
    }).term;
  };
  return {
    progress: { kind: "each", seen, rest, whole: whole.term, collection: collection.term },
    parameters: [seen, rest],
    first: [construct(type, 0), whole.term],
    names: [seen, rest].map((each) => naming(each.name, each, type)),
    step,
  };
}
