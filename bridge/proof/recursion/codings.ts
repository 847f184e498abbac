// The isomorphism between each sort of a nested group and its trees in the merged datatype, with its proofs.

import { apply, applyAll, argumentFor, assuming, at, hypothesis, motive, spine } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import type { Library } from "../../term/library.ts";
import { TermMap } from "../../term/map.ts";
import { expose, substitute } from "../../term/substitute.ts";
import { construct, type Global, node, type Term, type Variable, variable } from "../../term/term.ts";
import { type Alternative, alternatives, eliminate } from "../../term/typing.ts";
import {
  applied,
  carry,
  type Equation,
  equals,
  proofOf,
  reflexive,
  symmetric,
  transitive,
  within,
} from "../rules/equation.ts";
import { applyLambdas, contract } from "../rules/steps.ts";

export interface Sort {
  readonly type: Term;
  readonly shapes: readonly Alternative[];
  /** Whether a field is of a sort or a member, and so becomes a subtree. */
  readonly isHeld: (field: Variable) => boolean;
}

export interface Coding {
  /** That a tree is of this sort. */
  readonly isFit: (tree: Term) => Term;
  readonly to: (value: Term) => Term;
  readonly from: (tree: Term, fit: Term) => Term;
  /** Proves `isFit (to value)`. */
  readonly fits: (value: Term) => Term;
  readonly fromTo: (value: Term) => Equation;
  readonly toFrom: (tree: Term, fit: Term) => Equation;
}

interface Merged {
  readonly group: readonly Global[];
  /** The first are the layers of the group's members. */
  readonly sorts: readonly Sort[];
  /** The datatype with a constructor for each sort, and the one with the constructors of all of them. */
  readonly tags: Term;
  readonly trees: Term;
}

/** One constructor of the trees: whose it is, and for each subtree the position of its field and its sort. */
interface Origin {
  readonly sort: number;
  readonly shape: Alternative;
  readonly subtrees: readonly { readonly position: number; readonly sort: number; readonly type: Term }[];
}

export function must<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Error("a nested datatype has a part that cannot be represented");
  return value;
}

/** What equal trees stand for is equal. The proofs are that each side is fit. */
export function fromEqual(
  { isFit, from }: Pick<Coding, "isFit" | "from">,
  trees: Equation,
  left: Term,
  right: Term,
): Equation {
  const start = from(trees.left, left);
  const claim = (side: Term): Term => {
    const fit = hypothesis(isFit(side));
    return node("pi", fit, equals(start, from(side, fit)));
  };
  const proof = carry(
    trees,
    claim,
    assuming(isFit(trees.left), () => node("rfl", start)),
  );
  return { left: start, right: from(trees.right, right), proof: apply(proof, right) };
}

/** A `cases` on a constructor, and the λ that it gives at any arguments. */
export function reduced(term: Term): Equation {
  const { head, values } = spine(term);
  return applyLambdas(applied(must(contract(head)), values), values.length);
}

/** Rewrites each part of what is built from some. */
function partwise(parts: readonly Equation[], build: (parts: readonly Term[]) => Term): Equation {
  const mixed = (count: number): Term[] =>
    parts.map((each, position) => (position < count ? each.right : each.left));
  const steps = parts.map((each, position) =>
    within(each, (side) => build(mixed(position).with(position, side))),
  );
  return transitive(reflexive(build(mixed(0))), ...steps);
}

/** A recursor as a function of its scrutinee. All its uses share its branches. */
export function recursor(
  goal: Term,
  type: Term,
  body: Parameters<typeof eliminate>[3],
): (value: Term) => Term {
  const [, , ...branches] = eliminate(
    goal,
    variable("", "value", type),
    must(alternatives(type)),
    body,
  ).operands;
  return (value) => node("cases", goal, value, ...branches);
}

export class Codings {
  readonly trees: Term;
  readonly #library: Library;
  readonly #merged: Merged;
  readonly #declare: (name: string, statement: Term, proof: Term) => Term;
  readonly #origins: readonly Origin[];
  readonly #codings = new TermMap<Coding>();
  /** For a tree, the function that tells whether it is of a sort. */
  readonly #check: (tree: Term) => Term;

  /** `declare` gives a use of a new theorem. */
  constructor(
    library: Library,
    merged: Merged,
    declare: (name: string, statement: Term, proof: Term) => Term,
  ) {
    [this.#library, this.#merged, this.#declare] = [library, merged, declare];
    const { sorts, tags, trees } = merged;
    this.trees = trees;
    this.#origins = sorts.flatMap(({ shapes, isHeld }, sort) =>
      shapes.map((shape) => ({
        sort,
        shape,
        subtrees: shape.fields.flatMap((field, position) =>
          isHeld(field) ? { position, sort: this.#sortOf(field.type), type: field.type } : [],
        ),
      })),
    );
    const test = motive(trees, () => node("pi", variable("", "value", tags), library.bool));
    this.#check = recursor(test, trees, (_, results, index) => {
      const [{ sort, subtrees }, tag] = [at(this.#origins, index), variable("", "value", tags)];
      const all = this.#all(
        subtrees.map((each, position) => apply(at(results, position), construct(tags, each.sort))),
      );
      const branch = (_: Alternative, __: unknown, own: number): Term =>
        own === sort ? all : library.boolean(false);
      return node(
        "lambda",
        tag,
        eliminate(
          motive(tags, () => library.bool),
          tag,
          must(alternatives(tags)),
          branch,
        ),
      );
    });
  }

  fits(tree: Term, sort: number): Term {
    return this.#library.is(this.#test(tree, sort), true);
  }

  add(type: Term, coding: Coding): void {
    this.#codings.add(type, coding);
  }

  /** The members have been added. Another sort holds only those, itself, and sorts that do not hold it. */
  of(type: Term): Coding {
    return this.#codings.obtain(type, () => this.#coding(this.#sortOf(type)));
  }

  #sortOf(type: Term): number {
    const shape = expose(type);
    const member = shape.kind === "global" ? this.#merged.group.indexOf(shape.global) : -1;
    return member >= 0 ? member : this.#merged.sorts.findIndex((each) => same(each.type, type));
  }

  #test(tree: Term, sort: number): Term {
    return apply(this.#check(tree), construct(this.#merged.tags, sort));
  }

  #all(tests: readonly Term[]): Term {
    return tests.reduceRight(
      (rest, each) => this.#library.call("and", each, rest),
      this.#library.boolean(true),
    );
  }

  /** From the test of a tree that a constructor builds to the tests of its subtrees, or to `false`. */
  #tested(tree: Term, sort: number): Equation {
    const opened = reduced(this.#test(tree, sort));
    return transitive(opened, must(contract(opened.right)));
  }

  #coding(sort: number): Coding {
    const [library, { sorts, trees }, origins] = [this.#library, this.#merged, this.#origins];
    const { type } = at(sorts, sort);
    const offset = origins.findIndex((each) => each.sort === sort);
    const isFit = (tree: Term): Term => this.fits(tree, sort);
    /** One item for each subtree. That of a recursive field is made from its result. */
    const each = <Item>(
      { subtrees, shape }: Origin,
      fields: readonly Term[],
      own: (field: Term, recursive: number, subtree: number) => Item,
      other: (coding: Coding, field: Term, subtree: number) => Item,
    ): Item[] =>
      subtrees.map(({ position, type: held }, subtree) =>
        shape.recursive.includes(position)
          ? own(at(fields, position), shape.recursive.indexOf(position), subtree)
          : other(this.of(held), at(fields, position), subtree),
      );
    const filled = ({ subtrees }: Origin, fields: readonly Term[], parts: readonly Term[]): Term[] =>
      fields.map((field, position) => parts[subtrees.findIndex((own) => own.position === position)] ?? field);
    const treeOf =
      (index: number, fields: readonly Term[]) =>
      (parts: readonly Term[]): Term => {
        const origin = at(origins, index);
        const values = filled(origin, fields, parts).map((value, position) =>
          argumentFor(at(origin.shape.fields, position), value),
        );
        return applyAll(construct(trees, index), values);
      };
    const builtFrom =
      (index: number, fields: readonly Term[]) =>
      (parts: readonly Term[]): Term => {
        const origin = at(origins, index);
        return substitute(origin.shape.value, origin.shape.fields, filled(origin, fields, parts));
      };
    const testsOf = ({ subtrees }: Origin, parts: readonly Term[]): Term[] =>
      subtrees.map((own, subtree) => this.#test(at(parts, subtree), own.sort));
    /** Cases on a tree that is fit. `body` has the proofs that its subtrees are, and the results for all of them. */
    const onTrees = (
      goal: (tree: Term, fit: Term) => Term,
      body: (
        index: number,
        tree: Alternative,
        fit: Term,
        fits: readonly Term[],
        results: readonly Term[],
      ) => Term,
    ): ((tree: Term, fit: Term) => Term) => {
      const general = motive(trees, (tree) => {
        const fit = hypothesis(isFit(tree));
        return node("pi", fit, goal(tree, fit));
      });
      const whole = recursor(general, trees, (shape, results, index) =>
        assuming(isFit(shape.value), (fit) => {
          const origin = at(origins, index);
          let rest = carry(this.#tested(shape.value, sort), (side) => library.is(side, true), fit);
          if (origin.sort !== sort)
            return node("absurd", goal(shape.value, fit), library.call("Bool.false_ne_true", rest));
          const tests = testsOf(
            origin,
            origin.subtrees.map(({ position }) => at(shape.fields, position)),
          );
          const fits = tests.map((test, position) => {
            const values = [test, this.#all(tests.slice(position + 1)), rest];
            rest = library.call("Nested.right", ...values);
            return library.call("Nested.left", ...values);
          });
          return body(index, shape, fit, fits, results);
        }),
      );
      return (tree, fit) => apply(whole(tree), fit);
    };
    /** A theorem about all values, by induction. */
    const induction = (
      name: string,
      claim: (value: Term) => Term,
      body: (index: number, shape: Alternative, results: readonly Term[]) => Term,
    ): ((value: Term) => Term) => {
      const proof = recursor(motive(type, claim), type, (shape, results, index) =>
        body(offset + index, shape, results),
      );
      const value = variable("x", "ghost", type);
      const theorem = this.#declare(
        `${name}${sort}`,
        node("pi", value, claim(value)),
        node("lambda", value, proof(value)),
      );
      return (own) => apply(theorem, own);
    };

    const to = recursor(
      motive(type, () => trees),
      type,
      ({ fields }, results, index) =>
        treeOf(
          offset + index,
          fields,
        )(
          each(
            at(origins, offset + index),
            fields,
            (_, own) => at<Term>(results, own),
            (coding, field) => coding.to(field),
          ),
        ),
    );
    const from = onTrees(
      () => type,
      (index, { fields }, _, fits, results) =>
        builtFrom(
          index,
          fields,
        )(
          each(
            at(origins, index),
            fields,
            (_, __, own) => apply(at(results, own), at(fits, own)),
            (coding, field, own) => coding.from(field, at(fits, own)),
          ),
        ),
    );
    const subtreesOf = (index: number, fields: readonly Term[]): Term[] =>
      each(at(origins, index), fields, to, (coding, field) => coding.to(field));
    const fits = induction(
      "fits",
      (value) => isFit(to(value)),
      (index, { fields, value }, results) => {
        const [origin, opened] = [at(origins, index), reduced(to(value))];
        const tests = testsOf(origin, subtreesOf(index, fields));
        const all = each(
          origin,
          fields,
          (_, own) => at(results, own),
          (coding, field) => coding.fits(field),
        ).reduceRight(
          (rest, proof, position) =>
            library.call(
              "Nested.both",
              at(tests, position),
              this.#all(tests.slice(position + 1)),
              proof,
              rest,
            ),
          node("rfl", library.boolean(true)),
        );
        const tested = transitive(
          within(opened, (tree) => this.#test(tree, sort)),
          this.#tested(opened.right, sort),
        );
        return carry(symmetric(tested), (side) => library.is(side, true), all);
      },
    );
    const inverse = (value: Term, proof: Term): Equation => ({
      left: from(to(value), fits(value)),
      right: value,
      proof,
    });
    const returns = induction(
      "from_to",
      (value) => equals(from(to(value), fits(value)), value),
      (index, { fields, value }, results) => {
        const parts = each(
          at(origins, index),
          fields,
          (field, own) => inverse(field, at(results, own)),
          (coding, field) => coding.fromTo(field),
        );
        const opened = reduced(to(value));
        const moved = fromEqual({ isFit, from }, opened, fits(value), carry(opened, isFit, fits(value)));
        return proofOf(transitive(moved, reduced(moved.right), partwise(parts, builtFrom(index, fields))));
      },
    );
    const back = (tree: Term, fit: Term, proof: Term): Equation => ({
      left: to(from(tree, fit)),
      right: tree,
      proof,
    });
    const proof = onTrees(
      (tree, fit) => equals(to(from(tree, fit)), tree),
      (index, { fields, value }, fit, own, results) => {
        const opened = within(reduced(from(value, fit)), to);
        const parts = each(
          at(origins, index),
          fields,
          (field, _, subtree) => back(field, at(own, subtree), apply(at(results, subtree), at(own, subtree))),
          (coding, field, subtree) => coding.toFrom(field, at(own, subtree)),
        );
        return proofOf(transitive(opened, reduced(opened.right), partwise(parts, treeOf(index, fields))));
      },
    );
    const tree = variable("tree", "ghost", trees);
    const fit = hypothesis(isFit(tree));
    const theorem = this.#declare(
      `to_from${sort}`,
      node("pi", tree, node("pi", fit, equals(to(from(tree, fit)), tree))),
      node("lambda", tree, node("lambda", fit, proof(tree, fit))),
    );
    return {
      isFit,
      to,
      from,
      fits,
      fromTo: (value) => inverse(value, returns(value)),
      toFrom: (own, given) => back(own, given, apply(theorem, own, given)),
    };
  }
}
