// Shows that a recursion on the results of other functions makes progress, as quicksort's does on those of `filter`.
// It finds bounds, such as that `filter` gives no more than it is given. Each becomes a lemma, and is proved like any other.

import { at } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import { StepLimit } from "../limits.ts";
import { pairsOf } from "../pairs.ts";
import { type Call, type Definition, isOperation, type Term, use, type Variable } from "../smtlib/tree.ts";

/** The size of a function's result is at most the sum of the sizes of some of its parameters. */
export interface Bound {
  readonly callee: Definition;
  readonly variables: readonly Variable[];
}

/** `sum` + the sizes of `small` ≤ the sizes of `large` */
interface Claim {
  readonly small: readonly Term[];
  readonly sum: number;
  readonly large: readonly Variable[];
}

export class Bounds {
  readonly #bodyOf: (definition: Definition) => Term;
  /** With the bounds that each rests on. */
  readonly #found = new Map<
    Definition,
    { readonly bound: Bound; readonly needs: ReadonlySet<Bound> } | "none"
  >();

  constructor(bodyOf: (definition: Definition) => Term) {
    this.#bodyOf = bodyOf;
  }

  /** A parameter whose size falls in every call, and the bounds that show it, each after those that it rests on. */
  measureOf(
    definition: Definition,
  ): { readonly variable: Variable; readonly bounds: readonly Bound[] } | undefined {
    for (const [position, variable] of definition.variables.entries()) {
      const sizes = new Sizes(this.#bodyOf, (callee) => this.#boundOf(callee), definition);
      const falls = (call: Call): boolean =>
        call.callee !== definition ||
        sizes.fits({ small: [at(call.operands, position)], sum: 1, large: [variable] }, true);
      if (variable.sort.datatype !== undefined && sizes.everyCall(this.#bodyOf(definition), falls))
        return { variable, bounds: [...new Set([...sizes.used].flatMap((each) => this.#withNeeds(each)))] };
    }
    return undefined;
  }

  #withNeeds(bound: Bound): Bound[] {
    const found = this.#found.get(bound.callee);
    const needs = typeof found === "object" ? [...found.needs].filter((each) => each !== bound) : [];
    return [...needs.flatMap((each) => this.#withNeeds(each)), bound];
  }

  /** By induction: a bound is assumed of the function's own calls. */
  #boundOf(callee: Definition): Bound | undefined {
    const found = obtain(this.#found, callee, () => {
      this.#found.set(callee, "none");
      const own = callee.variables.filter(({ sort }) => sort.datatype !== undefined && sort === callee.sort);
      for (const variables of [...own.map((each) => [each]), ...pairsOf(own)]) {
        const bound = { callee, variables };
        const sizes = new Sizes(
          this.#bodyOf,
          (each) => (each === callee ? bound : this.#boundOf(each)),
          callee,
        );
        if (sizes.fits({ small: [this.#bodyOf(callee)], sum: 0, large: variables }, false))
          return { bound, needs: sizes.used };
      }
      return "none" as const;
    });
    return found === "none" ? undefined : found.bound;
  }
}

/** Compares sizes inside one function, given what the matches so far have found. */
class Sizes {
  readonly used = new Set<Bound>();
  readonly #bodyOf: (definition: Definition) => Term;
  readonly #boundOf: (callee: Definition) => Bound | undefined;
  readonly #self: Definition;
  readonly #steps: StepLimit;
  readonly #known = new Map<Variable, Term>();

  constructor(
    bodyOf: (definition: Definition) => Term,
    boundOf: (callee: Definition) => Bound | undefined,
    self: Definition,
  ) {
    this.#bodyOf = bodyOf;
    this.#boundOf = boundOf;
    this.#self = self;
    this.#steps = new StepLimit(self.span);
  }

  everyCall(term: Term, test: (call: Call) => boolean): boolean {
    this.#steps.spend();
    const inside = (part: Term): boolean => this.everyCall(part, test);
    if (term.kind === "let" || term.kind === "match")
      return inside(at(term.operands, 0)) && this.#branches(term, inside);
    return (term.kind !== "call" || test(term)) && term.operands.every(inside);
  }

  /** `mayUnfold` lets one call be replaced by its body. */
  fits(claim: Claim, mayUnfold: boolean): boolean {
    this.#steps.spend();
    const position = claim.small.findIndex((each) => this.#resolved(each).kind !== "variable");
    if (position < 0) return this.#adds(claim);
    const [term, others] = [this.#resolved(at(claim.small, position)), claim.small.toSpliced(position, 1)];
    const instead = (parts: readonly Term[], unfolds = mayUnfold, sum = claim.sum): boolean =>
      this.fits({ ...claim, small: [...parts, ...others], sum }, unfolds);
    if (term.kind === "let" || term.kind === "match")
      return this.#branches(term, (branch) => instead([branch]));
    if (isOperation(term, "if")) return term.operands.slice(1).every((branch) => instead([branch]));
    if (term.kind !== "call") return false;
    const { callee, operands } = term;
    const parts = recursiveParts(term);
    if (parts !== undefined) return instead(parts, mayUnfold, claim.sum + Math.min(1, parts.length));
    const bound = callee.kind === "defined" ? this.#boundOf(callee) : undefined;
    if (bound === undefined) return false;
    const { variables } = bound.callee;
    this.used.add(bound);
    if (instead(bound.variables.map((each) => at(operands, variables.indexOf(each))))) return true;
    const values = variables.map((each, index) => [each, at(operands, index)] as const);
    return (
      mayUnfold &&
      callee !== this.#self &&
      this.#knowing(values, () => instead([this.#bodyOf(bound.callee)], false))
    );
  }

  /** The claim, once its small side is variables of which nothing is known. */
  #adds({ small, sum, large }: Claim): boolean {
    const [waiting, spare] = [large.map(use), [] as Variable[]];
    let constructors = 0;
    for (const each of waiting) {
      this.#steps.spend();
      const term = this.#resolved(each);
      const parts = recursiveParts(term) ?? [];
      if (term.kind === "variable") spare.push(term.variable);
      constructors += Math.min(1, parts.length);
      waiting.push(...parts);
    }
    const isSpare = (term: Term): boolean => {
      const position = term.kind === "variable" ? spare.indexOf(term.variable) : -1;
      return position >= 0 && spare.splice(position, 1).length > 0;
    };
    return sum <= constructors && small.every((each) => isSpare(this.#resolved(each)));
  }

  #resolved(term: Term): Term {
    const value = term.kind === "variable" ? this.#known.get(term.variable) : undefined;
    return value === undefined ? term : this.#resolved(value);
  }

  /** Whether each branch that a `let` or a `match` can take passes a test. */
  #branches(term: Term & { readonly kind: "let" | "match" }, test: (branch: Term) => boolean): boolean {
    const subject = this.#resolved(at(term.operands, 0));
    if (term.kind === "let")
      return this.#knowing([[term.variable, subject]], () => test(at(term.operands, 1)));
    const built =
      subject.kind === "call" && subject.callee.kind === "constructor" ? subject.callee : undefined;
    const taken = built && term.patterns.find(({ variant }) => variant === undefined || variant === built);
    return term.patterns.every((pattern, index) => {
      const [{ variant, variables }, { sort }] = [pattern, subject];
      const rest = (): boolean => test(at(term.operands, index + 1));
      if (taken !== undefined && pattern !== taken) return true;
      if (variant === undefined || taken !== undefined)
        return this.#knowing(
          variables.map((each, position) => [each, variant ? at(subject.operands, position) : subject]),
          rest,
        );
      const value: Term = {
        kind: "call",
        callee: variant,
        types: sort.values,
        sort,
        operands: variables.map(use),
      };
      return this.#knowing(subject.kind === "variable" ? [[subject.variable, value]] : [], rest);
    });
  }

  #knowing(values: readonly (readonly [Variable, Term])[], test: () => boolean): boolean {
    const fresh = values.filter(([each]) => !this.#known.has(each));
    for (const [each, value] of fresh) this.#known.set(each, value);
    const result = test();
    for (const [each] of fresh) this.#known.delete(each);
    return result;
  }
}

/** For a constructor, the fields that have its own sort. */
function recursiveParts(term: Term): Term[] | undefined {
  if (term.kind !== "call" || term.callee.kind !== "constructor") return undefined;
  const { domain, sort } = term.callee;
  return term.operands.filter((_, position) => domain[position] === sort);
}
