// What a search for derivations knows of terms: closed ones are computed, and a model speaks for the others.

import { Interpreter } from "../../../evaluate/interpreter.ts";
import { Meter } from "../../../evaluate/meter.ts";
import { Judge } from "../../../evaluate/propositions.ts";
import type { Truth } from "../../../evaluate/truth.ts";
import { isData, type Value } from "../../../evaluate/values.ts";
import { equals } from "../../../proof/rules/equation.ts";
import { apply, at, spine } from "../../../term/build.ts";
import { same } from "../../../term/compare.ts";
import { isInt, isNat, type Library } from "../../../term/library.ts";
import { LIBRARY_MODULE } from "../../../term/names.ts";
import { destructure, integerValue, libraryCall, numeralValue } from "../../../term/recognise.ts";
import { expose, freeVariables, mentions, substitute } from "../../../term/substitute.ts";
import { construct, type Term, type Variable } from "../../../term/term.ts";
import { alternatives, typeOf } from "../../../term/typing.ts";
import type { Graph } from "../graph.ts";
import { type Match, Matcher } from "../quantifiers/matching.ts";
import { Valuation } from "../quantifiers/valuation.ts";
import type { Model } from "../query.ts";

const STEPS_FOR_A_TERM = 5000;
/** The numbers below this are tried for a variable that nothing determines. */
const SMALL_NUMBERS = 10;
const MOST_CANDIDATES = 24;

export function isClosed(term: Term): boolean {
  return freeVariables(term).every(({ sort }) => sort === "type");
}

export class Ground {
  readonly matcher: Matcher;
  readonly meter: Meter;
  readonly #graph: Graph;
  readonly #library: Library;
  readonly #valuation: Valuation;
  readonly #interpreter: Interpreter;
  readonly #judge: Judge;

  constructor(graph: Graph, model: Model) {
    this.#graph = graph;
    this.#library = graph.library;
    this.matcher = new Matcher(graph, model, graph.vertices);
    this.#valuation = new Valuation(graph, model, this.matcher);
    this.meter = new Meter(graph.carrier.tick);
    this.#interpreter = new Interpreter(graph.library, new Map(), this.meter.step);
    this.#judge = new Judge(this.#interpreter);
  }

  /** A closed term as its value is written. Any other as it is. */
  normal(term: Term): Term {
    if (term.sort !== "term" || term.kind !== "apply" || !isClosed(term) || numeralValue(term) !== undefined)
      return term;
    return (
      this.meter.evaluating(STEPS_FOR_A_TERM, () =>
        this.#written(this.#interpreter.evaluate(term), typeOf(term)),
      ) ?? term
    );
  }

  #written(value: Value, type: Term): Term | undefined {
    this.meter.step();
    if (typeof value === "bigint")
      return isNat(type)
        ? this.#library.numeral(value)
        : isInt(type)
          ? this.#library.integer(value)
          : undefined;
    const shape = expose(type);
    const isAbstract =
      shape.kind === "global" &&
      shape.global.module === LIBRARY_MODULE &&
      !/^(?:List|Option|Bool)$/.test(shape.global.name);
    const own = isData(value) && !isAbstract ? alternatives(type)?.[value.index] : undefined;
    if (
      !isData(value) ||
      own === undefined ||
      own.fields.some((each) => each.mode !== "value" || mentions(each.type, own.fields))
    )
      return undefined;
    const fields = own.fields.flatMap(
      (field, position) => this.#written(value.fields[position] ?? null, field.type) ?? [],
    );
    return fields.length === own.fields.length ? substitute(own.value, own.fields, fields) : undefined;
  }

  inGoal(term: Term): Term | undefined {
    return this.#graph.find(term)?.term;
  }

  truthOf(proposition: Term): Truth {
    const computed = isClosed(proposition)
      ? this.meter.evaluating(STEPS_FOR_A_TERM, () => this.#judge.decide(proposition))
      : undefined;
    return computed ?? this.#valuation.truthOf(proposition, [], []);
  }

  /** `otherwise` is for where neither computing nor the model can tell. */
  areEqual(left: Term, right: Term, otherwise: boolean): boolean {
    if (same(left, right)) return true;
    const truth = this.truthOf(equals(left, right));
    const [one, other] = isNat(typeOf(left)) ? [] : [destructure(left), destructure(right)];
    if (truth !== undefined || one === undefined || other === undefined) return truth ?? otherwise;
    return (
      one.index === other.index &&
      one.fields.every(
        (field, position) =>
          field.sort === "proof" || this.areEqual(field, at(other.fields, position), otherwise),
      )
    );
  }

  /** Values for the holes of a pattern that may make it equal to a term. */
  *solutions(pattern: Term, term: Term, holes: readonly Variable[], found: Match): Generator<Match> {
    const library = this.#library;
    const [call, built, parts] = [libraryCall(pattern), destructure(pattern), destructure(term)];
    const [first, second] = call?.values ?? [];
    const isKnown = (part: Term): boolean =>
      !mentions(
        part,
        holes.filter((each) => !found.has(each)),
      );
    if (pattern.sort === "proof" || isKnown(pattern)) yield found;
    else if (built !== undefined && parts !== undefined) {
      if (built.index === parts.index) yield* this.#all(built.fields, parts.fields, holes, found);
    } else if (call?.name === "append" && first && second) {
      yield* this.matcher.against(pattern, term, holes, found);
      for (const halves of splits(term)) yield* this.#all([first, second], halves, holes, found);
    } else if (
      /^(?:Int\.)?mul$/.test(call?.name ?? "") &&
      first &&
      second &&
      (isKnown(first) || isKnown(second))
    ) {
      const [factor, other] = isKnown(first) ? [first, second] : [second, first];
      const divisor = substitute(
        factor,
        holes,
        holes.map((each) => found.get(each) ?? each),
      );
      yield* this.solutions(
        other,
        library.call(isNat(typeOf(term)) ? "div" : "Int.div", term, divisor),
        holes,
        found,
      );
    } else {
      const known = holes.filter((each) => found.has(each));
      const own = substitute(
        pattern,
        known,
        known.map((each) => found.get(each) ?? each),
      );
      const inner =
        /^(?:Int\.)?add$/.test(call?.name ?? "") && first?.kind === "apply" && second && isKnown(second)
          ? first
          : undefined;
      if (inner === undefined) yield* this.matcher.against(own, term, holes, found);
      else
        yield* this.solutions(
          inner,
          library.call(isNat(typeOf(term)) ? "sub" : "Int.sub", term, at(spine(own).values, 1)),
          holes,
          found,
        );
    }
  }

  *#all(
    [pattern, ...others]: readonly Term[],
    terms: readonly Term[],
    holes: readonly Variable[],
    found: Match,
  ): Generator<Match> {
    if (pattern === undefined) yield found;
    else
      for (const match of this.solutions(pattern, at(terms, 0), holes, found))
        yield* this.#all(others, terms.slice(1), holes, match);
  }

  /** Values to try for a variable: the parts of some terms, the goal's terms, and small numbers. */
  candidates(type: Term, inSight: readonly Term[]): Term[] {
    const found: Term[] = [];
    const add = (term: Term): void => {
      if (term.sort === "term" && same(typeOf(term), type) && !found.some((each) => same(each, term)))
        found.push(term);
    };
    const visit = (term: Term): void => {
      add(term);
      if ((numeralValue(term) ?? integerValue(term)) === undefined)
        for (const each of spine(term).values.concat(term.kind === "pair" ? term.operands.slice(1) : []))
          if (each.sort === "term") visit(each);
    };
    for (const each of inSight) if (each.sort === "term") visit(each);
    this.matcher.representatives(type).slice(0, MOST_CANDIDATES).forEach(add);
    for (const { fields, value } of isInt(type) ? [] : (alternatives(type) ?? []))
      if (fields.length === 0) add(value);
    for (
      let number = 0n;
      number < SMALL_NUMBERS && (isNat(type) || isInt(type)) && inSight.every(isClosed);
      number++
    )
      add(isNat(type) ? this.#library.numeral(number) : this.#library.integer(number));
    return found.slice(0, MOST_CANDIDATES);
  }
}

/** The ways to cut a list in two, as far as it is written out. */
function* splits(list: Term): Generator<[Term, Term]> {
  const type = typeOf(list);
  const [items, empty] = [[] as Term[], construct(expose(type), 0)];
  const listOf = (): Term =>
    items.reduceRight<Term>((rest, item) => apply(construct(expose(type), 1), item, rest), empty);
  for (let rest = list; ; ) {
    yield [listOf(), rest];
    const built = destructure(rest);
    if (built === undefined) yield [list, empty];
    if (built?.index !== 1) return;
    items.push(at(built.fields, 0));
    rest = at(built.fields, 1);
  }
}
