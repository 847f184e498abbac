// Represents a group of nested or mutual datatypes in the kernel, and proves their laws.
//
// A *sort* is a member's layer, or a type in one that holds members, such as `List Json`. One merged datatype of
// trees has the constructors of every sort. A member is a tree with a proof that it is of the member's sort, and each
// sort is shown to be isomorphic to its trees.

import { apply, applyAll, argumentFor, at, close, hypothesis, motive, telescope } from "../../term/build.ts";
import type { Library } from "../../term/library.ts";
import { TermMap } from "../../term/map.ts";
import { holds, NESTED, nestedType } from "../../term/nesting.ts";
import { Substituter, substitute } from "../../term/substitute.ts";
import {
  type Constructor,
  construct,
  type Global,
  globalUse,
  type Nesting,
  node,
  type Term,
  UNIT_TYPE,
  type Variable,
  variable,
} from "../../term/term.ts";
import { type Alternative, alternatives, eliminate } from "../../term/typing.ts";
import {
  carry,
  type Equation,
  equals,
  proofOf,
  reflexive,
  symmetric,
  transitive,
  within,
} from "../rules/equation.ts";
import { equationInstance, unfold } from "../rules/steps.ts";
import { type Coding, Codings, fromEqual, must, type Sort } from "./codings.ts";
import { sizeOf } from "./size.ts";

type Mutable = { -readonly [Key in keyof Global]: Global[Key] };

/** All the declarations for a group, each after those that it uses. */
export function represent(library: Library, nestings: readonly Nesting[]): Global[] {
  const { module, name, parameters } = at(nestings, 0).datatype;
  const globals: Global[] = [];
  const declare = (own: string, kind: Global["kind"], parts: Partial<Global>): Global => {
    const blank = { module, parameters, statement: UNIT_TYPE, body: undefined, constructors: [] };
    const global = { ...blank, name: own.includes(NESTED) ? own : name + NESTED + own, kind, ...parts };
    globals.push(global);
    return global;
  };
  const use = (global: Global): Term => globalUse(global, parameters);
  const sorts = sortsOf(nestings);
  const tags = use(
    declare("sort", "datatype", {
      constructors: sorts.map((_, index) => constructorOf(`sort${index}`, () => [])),
    }),
  );
  const constructors = sorts.flatMap(({ shapes, isHeld }, position) =>
    shapes.map(({ name: own, fields }) =>
      constructorOf(`${own || "pair"}_${position}`, (self) => {
        const renamer = new Substituter();
        return fields.map((field) =>
          isHeld(field) ? variable(field.name, "value", self) : renamer.rename(field),
        );
      }),
    ),
  );
  const trees = use(declare("tree", "datatype", { constructors }));
  const codings = new Codings(
    library,
    { sorts, tags, trees, group: at(nestings, 0).group },
    (own, statement, body) => use(declare(own, "theorem", { statement, body })),
  );
  const members = nestings.map(({ datatype }, position) => {
    const wrap = constructorOf("wrap", () => {
      const tree = variable("tree", "value", trees);
      return [tree, hypothesis(codings.fits(tree, position))];
    });
    datatype.encoded = { ...datatype, nesting: undefined, constructors: [wrap] };
    globals.push(datatype);
    return memberCoding(codings, position, datatype, trees);
  });
  for (const [position, { datatype, layer, size }] of nestings.entries()) {
    const value = variable("x", "value", use(datatype));
    size.encoded = {
      ...size,
      body: node("lambda", value, must(sizeOf(library, at(members, position).to(value)))),
    };
    globals.push(layer, size);
    codings.add(use(datatype), at(members, position));
  }
  for (const [position, nesting] of nestings.entries()) {
    const layer = codings.of(use(nesting.layer));
    proveLaws(library, nesting, at(members, position), layer);
    globals.push(nesting.roll, nesting.unroll, ...nesting.laws, ...nesting.builders);
    proveLemmas(nesting, (own, statement, body) =>
      declare(nesting.datatype.name + NESTED + own, "theorem", { statement, body }),
    );
  }
  return globals;
}

function constructorOf(name: string, fields: (self: Variable) => readonly Variable[]): Constructor {
  const self = variable(name, "type");
  return { name, self, type: close("pi", fields(self), self) };
}

/** The layers come first, in the order of the members. */
function sortsOf(nestings: readonly Nesting[]): Sort[] {
  const isHeld = ({ type }: Variable): boolean => holds(type, at(nestings, 0).group);
  const types: Term[] = nestings.map(({ layer }) => globalUse(layer, layer.parameters));
  const seen = new TermMap<number>();
  const sorts: Sort[] = [];
  for (const type of types) {
    const shapes = must(alternatives(type));
    sorts.push({ type, shapes, isHeld });
    for (const { type: own } of shapes.flatMap(({ fields }) => fields.filter(isHeld)))
      if (nestedType(own) === undefined) seen.obtain(own, () => types.push(own));
  }
  return sorts;
}

/** A member only wraps its tree. */
function memberCoding(codings: Codings, sort: number, datatype: Global, trees: Term): Coding {
  const { parameters, encoded, nesting } = datatype;
  const type = globalUse(must(encoded), parameters);
  const opened = (value: Term, goal: (hole: Term) => Term, body: (shape: Alternative) => Term): Term =>
    eliminate(motive(type, goal), value, must(alternatives(type)), body);
  const to = (value: Term): Term =>
    opened(
      value,
      () => trees,
      ({ fields }) => at(fields, 0),
    );
  const from = (tree: Term, proof: Term): Term => apply(construct(type, 0), tree, proof);
  const toFrom = (tree: Term, proof: Term): Equation => {
    const left = to(from(tree, proof));
    return { left, right: tree, proof: node("beta", left) };
  };
  const isFit = (tree: Term): Term => codings.fits(tree, sort);
  const fits = (value: Term): Term =>
    opened(
      value,
      (hole) => isFit(to(hole)),
      ({ fields }) => carry(symmetric(toFrom(at(fields, 0), at(fields, 1))), isFit, at(fields, 1)),
    );
  const fromTo = (value: Term): Equation => {
    const back = (own: Term): Term => from(to(own), fits(own));
    const proof = opened(
      value,
      (hole) => equals(back(hole), hole),
      (shape) => {
        const [tree, fit] = [at(shape.fields, 0), at(shape.fields, 1)];
        return proofOf(fromEqual({ isFit, from }, toFrom(tree, fit), fits(shape.value), fit));
      },
    );
    return { left: back(value), right: value, proof };
  };
  const sized = (value: Term): Equation => symmetric(opening(must(nesting).size, value));
  return { isFit, to, from, fits, fromTo, toFrom, sized };
}

/** From a call of `roll`, `unroll` or `size` to its body. */
function opening(callee: Global, value: Term): Equation {
  const equation = must(unfold(apply(globalUse(must(callee.encoded), callee.parameters), value)));
  return { ...equation, left: apply(globalUse(callee, callee.parameters), value) };
}

function proveLaws(
  library: Library,
  { roll, unroll, size, laws }: Nesting,
  member: Coding,
  layer: Coding,
): void {
  const define = (global: Global, source: Coding, target: Coding): void => {
    const value = variable("x", "value", at(telescope("pi", global.statement).variables, 0).type);
    const body = node("lambda", value, target.from(source.to(value), source.fits(value)));
    global.encoded = { ...global, nesting: undefined, body };
  };
  define(roll, layer, member);
  define(unroll, member, layer);
  /** The tree of what `callee` gives is that of its argument. */
  const sameTree = (callee: Global, source: Coding, target: Coding, value: Term): Equation =>
    transitive(
      within(opening(callee, value), target.to),
      target.toFrom(source.to(value), source.fits(value)),
    );
  const inverse =
    (first: Global, second: Global, source: Coding, target: Coding) =>
    (value: Term): Equation => {
      const middle = apply(globalUse(first, first.parameters), value);
      const back = fromEqual(
        source,
        sameTree(first, source, target, value),
        target.fits(middle),
        source.fits(value),
      );
      return transitive(opening(second, middle), back, source.fromTo(value));
    };
  const sized = (value: Term): Equation => {
    const trees = symmetric(sameTree(unroll, member, layer, value));
    const opened = apply(globalUse(unroll, unroll.parameters), value);
    return transitive(
      opening(size, value),
      within(trees, (tree) => must(sizeOf(library, tree))),
      layer.sized(opened),
    );
  };
  const proofs = [inverse(roll, unroll, layer, member), inverse(unroll, roll, member, layer), sized];
  for (const [position, law] of laws.entries()) {
    const value = variable("x", "ghost", at(telescope("pi", law.statement).variables, 0).type);
    (law as Mutable).body = node("lambda", value, proofOf(at(proofs, position)(value)));
  }
  library.attach(size, "equation", at(laws, 2));
}

function proveLemmas(
  { datatype, layer, roll, unroll, builders, laws, lemmas }: Nesting,
  declare: (name: string, statement: Term, body: Term) => Global,
): void {
  const { parameters } = datatype;
  const call =
    (callee: Global) =>
    (value: Term): Term =>
      apply(globalUse(callee, parameters), value);
  const type = globalUse(datatype, parameters);
  for (const [index, shape] of must(alternatives(globalUse(layer, parameters))).entries()) {
    const renamer = new Substituter();
    const fields = shape.fields.map((each) =>
      renamer.rename(each, each.name, each.mode === "value" ? "ghost" : each.mode),
    );
    const values = shape.fields.map((each, position) => argumentFor(each, at(fields, position)));
    const [own, built] = [
      substitute(shape.value, shape.fields, fields),
      applyAll(construct(type, index), values),
    ];
    const rolled = {
      ...must(unfold(applyAll(globalUse(at(builders, index), parameters), values))),
      left: built,
    };
    const lemma = (name: string, variables: readonly Variable[], { left, right, proof }: Equation): Global =>
      declare(
        `${name}.${shape.name}`,
        close("pi", variables, equals(left, right)),
        close("lambda", variables, proof ?? proofOf(reflexive(left))),
      );
    const opened = transitive(within(rolled, call(unroll)), equationInstance(at(laws, 0), parameters, [own]));
    const value = variable("x", "ghost", type);
    const link = hypothesis(equals(call(unroll)(value), own));
    const found = transitive(
      symmetric(equationInstance(at(laws, 1), parameters, [value])),
      within({ left: call(unroll)(value), right: own, proof: link }, call(roll)),
      symmetric(rolled),
    );
    lemmas.push({
      opened: lemma("opened", fields, opened),
      built: lemma("built", [value, ...fields, link], found),
    });
  }
}
