// Represents a group of nested or mutual datatypes in the kernel, and proves their laws.
//
// A *sort* is a member's layer, or a type in one that holds members, such as `List Json`. One merged datatype of
// trees has the constructors of every sort. A member is a tree with a proof that it is of the member's sort, and each
// sort is shown to be isomorphic to its trees.

import { apply, applyAll, argumentFor, at, close, hypothesis, motive } from "../../term/build.ts";
import type { Library } from "../../term/library.ts";
import { holds, NESTED } from "../../term/nesting.ts";
import { above, weightOf } from "../../term/size.ts";
import { sortsOf } from "../../term/sorts.ts";
import { Substituter, substitute } from "../../term/substitute.ts";
import {
  type Constructor,
  construct,
  type Global,
  globalUse,
  NAT,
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
import { type Coding, Codings, fromEqual, must, recursor, type Sort } from "./codings.ts";
import { defineFold, opening, proveFold, sameTree } from "./folds.ts";

/** For the keys of a group, which are derived when they are first asked for. An entry dies with its group. */
const CODINGS = new WeakMap<readonly Global[], Codings>();

export function codingsOf(group: readonly Global[]): Codings {
  return must(CODINGS.get(group));
}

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
  const { group } = at(nestings, 0);
  const isHeld = ({ type }: Variable): boolean => holds(type, group);
  const sorts = sortsOf(group).map((type): Sort => ({ type, shapes: must(alternatives(type)), isHeld }));
  const tags = use(
    declare("sort", "datatype", {
      constructors: sorts.map((_, index) => constructorOf(`sort${index}`, () => [])),
    }),
  );
  const constructors = sorts.flatMap(({ shapes }, position) =>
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
  const codings = new Codings(library, { sorts, tags, trees, group }, (own, statement, body) =>
    use(declare(own, "theorem", { statement, body })),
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
  for (const [position, { datatype }] of nestings.entries())
    codings.add(use(datatype), at(members, position));
  const fold = {
    functions: nestings.map(({ size }) => size),
    variables: [],
    onTree: countOn(library, trees),
    onValue: (value: Term) => weightOf(library, value, group),
  };
  defineFold(codings, group, fold);
  globals.push(...nestings.flatMap(({ layer, size }) => [layer, size]));
  for (const nesting of nestings) proveInverses(codings, nesting);
  proveFold(
    library,
    codings,
    group,
    fold,
    nestings.map(({ laws }) => at(laws, 2)),
  );
  CODINGS.set(group, codings);
  globals.push(...nestings.flatMap(({ roll, unroll }) => [roll, unroll]));
  for (const nesting of nestings) {
    globals.push(...nesting.laws, ...nesting.builders);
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

/** The number of a tree's constructors that have subtrees. */
function countOn(library: Library, trees: Term): (tree: Term) => Term {
  return recursor(
    motive(trees, () => NAT),
    trees,
    (_, results) => above(library, results),
  );
}

/** A member only wraps its tree. */
function memberCoding(codings: Codings, sort: number, datatype: Global, trees: Term): Coding {
  const { parameters, encoded } = datatype;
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
  return { isFit, to, from, fits, fromTo, toFrom };
}

function proveInverses(codings: Codings, { datatype, layer, roll, unroll, laws }: Nesting): void {
  const ways = [
    [roll, unroll, layer, datatype],
    [unroll, roll, datatype, layer],
  ] as const;
  const codingOf = (global: Global): Coding => codings.of(globalUse(global, global.parameters));
  for (const [global, , source, target] of ways) {
    const value = variable("x", "value", globalUse(source, source.parameters));
    const body = codingOf(target).from(codingOf(source).to(value), codingOf(source).fits(value));
    global.encoded = { ...global, nesting: undefined, body: node("lambda", value, body) };
  }
  for (const [position, [first, second, source, target]] of ways.entries()) {
    const [value, coding] = [variable("x", "ghost", globalUse(source, source.parameters)), codingOf(source)];
    const middle = apply(globalUse(first, first.parameters), value);
    const back = fromEqual(
      coding,
      sameTree(codings, first, value),
      codingOf(target).fits(middle),
      coding.fits(value),
    );
    const proof = proofOf(transitive(opening(second, middle), back, coding.fromTo(value)));
    Object.assign(at(laws, position), { body: node("lambda", value, proof) });
  }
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
