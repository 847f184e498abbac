// Lemmas about products of variables. A search first looks for those that rule out a model's whole case. Failing that,
// they are chosen because the model breaks them. An equation is multiplied out, or else the lemma is an instance of one law:
//
//   a ≤ b  ⇒  c ≤ d  ⇒  a·d + b·c ≤ a·c + b·d
//
// With numerals for a and c it gives signs and tangent planes; with c = 0, monotonicity.

import { linearOf } from "../../../proof/arithmetic/polynomials.ts";
import { factsOf } from "../../../proof/arithmetic/products.ts";
import type { Lemma } from "../../../proof/arithmetic/search/elimination.ts";
import {
  add,
  constant,
  type Linear,
  scale,
  textOf,
  variable,
} from "../../../proof/arithmetic/search/linear.ts";
import type { Stage } from "../../../proof/arithmetic/search/positivity.ts";
import { Ring } from "../../../proof/arithmetic/search/ring.ts";
import { at } from "../../../term/build.ts";
import type { Term } from "../../../term/term.ts";
import type { Graph, Vertex } from "../graph.ts";
import {
  type Atom,
  type Clause,
  INTEGER_SORT,
  type Literal,
  type Model,
  type Query,
  valueIn,
} from "../query.ts";
import { Theory } from "../theory.ts";
import { leavesOfEach, NonlinearCase } from "./nonlinear.ts";

/** A search for a certificate: how far it looks, and its work for one case and for all. */
interface Search {
  readonly stages: readonly Stage[];
  readonly work: number;
  readonly totalWork: number;
}

const SHALLOW: Search = { stages: ["divisors", "neighbours"], work: 60_000, totalWork: 240_000 };
const DEEP: Search = {
  stages: ["divisors", "squares", "neighbours", "degree", "higher"],
  work: 300_000,
  totalWork: 450_000,
};
const WORK_FOR_QUOTIENTS = 20_000;
/** The rounds in which a case is ruled out whole. They are not among those below. */
const MOST_CASES = 16;
/** The lemmas may never run out, so only for the first rounds that have any do they come before other guesses. */
const [EARLY_ROUNDS, MOST_ROUNDS] = [4, 30];
const MOST_LEMMAS_A_ROUND = 40;
/** Of the goal's comparisons, and of the differences between its factors. */
const MOST_FORMS = 60;
/** No lemma brings in a new monomial once there are this many. */
const MOST_MONOMIALS = 60;
/** Models may run off along one factor while the other stays put. A slope bounds the product along all of that line. */
const ROUNDS_BEFORE_SLOPES = 8;
const SMALL_FACTORS = [0n, 1n, 2n, 3n, 4n, 5n, 6n, -1n, -2n];

/** Two forms. The lemma says that if neither is positive, their product is not negative. */
type Pair = readonly [Linear, Linear];

export class Products extends Theory {
  readonly #stated = new Set<string>();
  /** The atoms that only the lemmas have. */
  readonly #lemmaAtoms = new Set<Atom>();
  readonly #lemmaClauses = new Set<Clause>();
  readonly #spent = new Map<Search, number>();
  #cases = 0;
  /** The models that multiplied wrongly, and those of them for which there were lemmas. */
  #rounds = 0;
  #fruitful = 0;
  /** Whether there was a product before any guess. A guessed instance may bring in one that the goal has not. */
  #wasNonlinear: boolean | undefined;

  override check(model: Model): void {
    this.#multiply(model, SHALLOW, this.#fruitful < EARLY_ROUNDS);
  }

  override guess(model: Model): void {
    this.#wasNonlinear ??= !this.isIdle();
    const { isQuick, isEntailment } = this.problem.setting;
    const isDue = this.#fruitful >= EARLY_ROUNDS && this.#fruitful < MOST_ROUNDS;
    this.#multiply(model, isQuick || isEntailment ? undefined : DEEP, isDue);
  }

  override isIdle(): boolean {
    return !this.graph.vertices.some(({ role }) => role === "product");
  }

  override obstacle(): string | undefined {
    const isBlameless = this.problem.clauses.claims.quantified.length > 0 && this.#wasNonlinear === false;
    return isBlameless || this.isIdle()
      ? undefined
      : "it knows little about a product of variables, so give it a lemma, as in `smt [p]`";
  }

  /** A query in which the first factor of each product is small. That is linear, and its models multiply rightly. */
  override narrow(query: Query): Query {
    const [atoms, clauses] = [[...query.atoms], [...query.clauses]];
    const isZero = (form: Linear): Literal => atoms.push({ kind: "zero", form });
    for (const { position, factors } of this.graph.vertices) {
      if (factors === undefined) continue;
      const cases = SMALL_FACTORS.map((value) => {
        const own = isZero(add(variable(factors[0]), constant(-value)));
        clauses.push([-own, isZero(add(variable(position), variable(factors[1]), -value))]);
        return own;
      });
      clauses.push(cases);
    }
    return { ...query, atoms, clauses };
  }

  #multiply(model: Model, search: Search | undefined, mayFollowModel: boolean): void {
    const products = this.graph.verticesIn(model).filter(({ role }) => role === "product");
    if (products.length === 0) return;
    const valuation = new Valuation(this.graph, model);
    if (products.every(({ position }) => valuation.isRight(position))) return;
    if (search !== undefined && this.#ruleOutCase(model, search)) this.#cases++;
    else if (mayFollowModel) {
      const own = this.problem.clauses.literals.table.atoms.filter((atom) => !this.#lemmaAtoms.has(atom));
      if (this.#state(this.#lemmas(model, valuation, products, own), valuation.ring)) this.#fruitful++;
    }
  }

  #ruleOutCase(model: Model, search: Search): boolean {
    if (this.#cases >= MOST_CASES) return false;
    const { all, literals } = this.problem.clauses;
    const clauses = all.filter((clause) => !this.#lemmaClauses.has(clause));
    const own = new NonlinearCase(this.graph, model, literals.table.atoms, clauses);
    const spent = this.#spent.get(search) ?? 0;
    const refutation = own.refutation(search.stages, Math.min(search.work, search.totalWork - spent));
    this.#spent.set(search, spent + own.spent);
    // A refutation may be of a rare case, such as that a factor is zero, so from the second on the quotients come too.
    const hasQuotients = search === SHALLOW && (refutation.length === 0 || this.#cases > 0);
    return this.#state([...refutation, ...(hasQuotients ? own.quotients(WORK_FOR_QUOTIENTS) : [])], own.ring);
  }

  /** Whether any was new. */
  #state(lemmas: readonly Lemma[], ring: Ring): boolean {
    const { graph } = this;
    const { all, literals } = this.problem.clauses;
    const [count, earlier] = [all.length, literals.table.atoms.length];
    const termsOf = (monomial: number): Term[] =>
      ring.factorsOf(monomial).map((leaf) => graph.sideOf(at(graph.vertices, leaf)));
    for (const lemma of new Set(lemmas))
      for (const fact of factsOf(graph.carrier, lemma, termsOf)) this.problem.add(fact);
    for (const atom of literals.table.atoms.slice(earlier)) this.#lemmaAtoms.add(atom);
    for (const clause of all.slice(count)) this.#lemmaClauses.add(clause);
    return all.length > count;
  }

  /** Lemmas that rule out a model, of the first kind that has any. `atoms` are the comparisons that the goal makes. */
  #lemmas(model: Model, valuation: Valuation, products: readonly Vertex[], atoms: readonly Atom[]): Lemma[] {
    const factors = new Set(products.flatMap(({ position }) => valuation.factorsOf(position)));
    const all = atoms.flatMap((atom) => formsOf(this.graph, atom).map((form) => ({ form, kind: atom.kind })));
    const stated = new Set(all.filter(({ kind }) => kind !== "bound").map(({ form }) => form));
    const isValued = (form: Linear): boolean => variablesOf(form).every((each) => each < model.length);
    const comparisons = all
      .map(({ form }) => form)
      .filter((form) => isValued(form) && variablesOf(form).some((each) => factors.has(each)))
      .slice(-MOST_FORMS);
    const halves = products.flatMap(({ factors: own }): Pair[] =>
      own ? [[variable(own[0]), variable(own[1])]] : [],
    );
    const shifted = (form: Linear): Linear => less(form, valuation.of(form));
    const tangents = halves.map(([x, y]): Pair => [shifted(x), shifted(y)]);
    const slopes = (++this.#rounds > ROUNDS_BEFORE_SLOPES ? halves : []).map(
      ([x, y]): Pair => (valuation.of(x) ** 2n < valuation.of(y) ** 2n ? [shifted(x), y] : [x, shifted(y)]),
    );
    const written = this.graph.normaliser.products
      .map(([left, right]): Pair => [linearOf(left), linearOf(right)])
      .filter((pair) => pair.every(isValued));
    const pairs = [...written, ...halves, ...candidates(products, comparisons)];
    const sharpened = pairs.flatMap((pair) => valuation.sharpened(pair));
    const signs = this.#ordering(valuation, sharpened);
    const tight = (forms: readonly Linear[]): Linear[] =>
      products.length < MOST_MONOMIALS ? forms.filter((form) => valuation.of(form) === 0n) : [];
    const equations = tight(comparisons.filter((form) => stated.has(form)));
    const first = [
      ...this.#substitutions(valuation, products, equations, 1),
      ...signs,
      ...this.#ordering(valuation, slopes),
    ];
    if (first.length > 0) return first;
    const second = this.#substitutions(valuation, products, tight(comparisons), Number.POSITIVE_INFINITY);
    return second.length > 0 ? second : this.#ordering(valuation, tangents);
  }

  /** Whether a lemma has not been stated yet, and a round that has `count` has room for it. It then counts as stated. */
  #admits(key: string, count: number): boolean {
    if (this.#stated.has(key) || count >= MOST_LEMMAS_A_ROUND) return false;
    this.#stated.add(key);
    return true;
  }

  #ordering(valuation: Valuation, pairs: readonly Pair[]): Lemma[] {
    const lemmas: Lemma[] = [];
    for (const pair of pairs.flatMap((each) => valuation.broken(each)))
      if (this.#admits(pair.map(textOf).sort().join(), lemmas.length))
        lemmas.push({ kind: "signs", factors: pair });
    return lemmas;
  }

  /** Equations that replace a factor in a monomial. Each is solved for at most `pivots` of its variables, the latest. */
  #substitutions(
    valuation: Valuation,
    products: readonly Vertex[],
    equations: readonly Linear[],
    pivots: number,
  ): Lemma[] {
    const lemmas: Lemma[] = [];
    for (const form of equations) {
      const leaves = variablesOf(form).flatMap((each) => valuation.factorsOf(each));
      const solved = variablesOf(form)
        .filter((each) => leaves.filter((leaf) => leaf === each).length === 1)
        .sort((one, other) => other - one);
      for (const pivot of solved.slice(0, pivots)) {
        for (const factors of products
          .map(({ position }) => valuation.factorsOf(position))
          .filter((own) => own.includes(pivot))) {
          const others = factors.toSpliced(factors.indexOf(pivot), 1);
          if (this.#admits(`${textOf(form)} by ${others}`, lemmas.length))
            lemmas.push({ kind: "multiple", factors: [form, variable(valuation.ring.monomialOf(others))] });
        }
      }
    }
    return lemmas;
  }
}

function variablesOf({ coefficients }: Linear): number[] {
  return [...coefficients.keys()];
}

function less(form: Linear, value: bigint): Linear {
  return add(form, constant(-value));
}

/** The sign of one variable is not among them. */
function formsOf({ vertices }: Graph, atom: Atom): Linear[] {
  if (atom.kind === "flag") return [];
  if (atom.kind !== "equal")
    return atom.form.coefficients.size === 1 && atom.form.constant === 0n ? [] : [atom.form];
  return at(vertices, atom.left).sort === INTEGER_SORT
    ? [add(variable(atom.left), variable(atom.right), -1n)]
    : [];
}

/** What might be worth multiplying: factors, their differences and sums, and comparisons. */
function candidates(products: readonly Vertex[], comparisons: readonly Linear[]): Pair[] {
  const variables = [...new Set(products.flatMap(({ factors }) => factors ?? []))].map(variable);
  const combined = (sign: bigint): Linear[] =>
    variables
      .flatMap((one, index) => variables.slice(0, index).map((other) => add(one, other, sign)))
      .slice(0, MOST_FORMS);
  const pairs = (firsts: readonly Linear[], seconds: readonly Linear[]): Pair[] =>
    firsts.flatMap((first) => seconds.map((second): Pair => [first, second]));
  const [differences, sums] = [combined(-1n), combined(1n)];
  return [
    ...pairs([...differences, ...comparisons], variables),
    ...[...differences, ...sums].map((form): Pair => [form, form]),
    ...pairs(differences, [...differences, ...sums]),
    ...pairs(comparisons, comparisons),
  ];
}

/** What a model makes of forms, and of their products when it takes each monomial for a variable. */
class Valuation {
  readonly ring: Ring;
  readonly #model: Model;

  constructor(graph: Graph, model: Model) {
    this.ring = new Ring(leavesOfEach(graph.verticesIn(model)), graph.carrier.tick);
    this.#model = model;
  }

  factorsOf(position: number): readonly number[] {
    return this.ring.factorsOf(position);
  }

  /** Whether a monomial has the value that its factors give it. */
  isRight(position: number): boolean {
    return (
      this.factorsOf(position).reduce((product, factor) => product * at(this.#model, factor), 1n) ===
      this.#model[position]
    );
  }

  of(form: Linear): bigint {
    return valueIn(this.#model, form) ?? 0n;
  }

  /** Nothing if the product has a monomial that the model has not. */
  ofProduct([first, second]: Pair): bigint | undefined {
    return valueIn(this.#model, this.ring.multiply(first, second));
  }

  /** A pair as it is, and with each form that is not zero moved one step towards zero. */
  sharpened(pair: Pair): Pair[] {
    const variants = (form: Linear): Linear[] => {
      const value = this.of(form);
      return value === 0n ? [form] : [form, less(form, value > 0n ? 1n : -1n)];
    };
    if (this.ofProduct(pair) === undefined) return [];
    return variants(pair[0]).flatMap((first) => variants(pair[1]).map((second): Pair => [first, second]));
  }

  /** The lemmas about two forms, with either sign, whose premises the model meets and whose conclusion it does not. */
  broken(pair: Pair): Pair[] {
    const product = this.ofProduct(pair) ?? 0n;
    const signs = (form: Linear): bigint[] => [1n, -1n].filter((sign) => sign * this.of(form) <= 0n);
    return signs(pair[0]).flatMap((one) =>
      signs(pair[1]).flatMap((other): Pair[] =>
        one * other * product < 0n ? [[scale(pair[0], one), scale(pair[1], other)]] : [],
      ),
    );
  }
}
