// The types of well-typed terms, and the ways in which a type is inhabited. Nothing is checked here.

import {
  apply,
  applyAll,
  argumentFor,
  at,
  close,
  hypothesis,
  motive,
  spine,
  successor,
  telescope,
} from "./build.ts";
import { nestedType, unrolled } from "./nesting.ts";
import { atUse, expose, instantiate, mentions, Substituter, substitute } from "./substitute.ts";
import {
  compound,
  construct,
  type GlobalUse,
  globalUse,
  NAT,
  node,
  type Term,
  UNIT_TYPE,
  type Variable,
  variable,
  ZERO,
} from "./term.ts";

const SUCC_TYPE = node("pi", variable("", "value", NAT), NAT);

export function typeOf(term: Term): Term {
  if (term.kind === "variable") return term.type;
  term.cachedType ??= computeType(term);
  return term.cachedType;
}

function computeType(term: Term): Term {
  switch (term.kind) {
    case "global":
      return atUse(term, term.global.statement);
    case "construct":
      return constructorType(datatypeOf(term.operands[0]), term.index);
    case "apply":
      return resultType(typeOf(term.operands[0]), [term.operands[1]]);
    case "lambda":
      return node("pi", term.operands[0], typeOf(term.operands[1]));
    case "ghost":
      return typeOf(term.operands[0]);
    case "unit":
      return UNIT_TYPE;
    case "zero":
      return NAT;
    case "succ":
      return SUCC_TYPE;
    case "pair":
    case "inl":
    case "inr":
    case "absurd":
      return term.operands[0];
    case "cases":
    case "natrec":
      return motiveAt(term.operands[0], term.operands[1]);
    default:
      throw new Error(`a ${term.kind} node has no type to compute`);
  }
}

/** What is left of a function type, or of a theorem's statement, after some arguments. */
export function resultType(type: Term, values: readonly Term[]): Term {
  const variables: Variable[] = [];
  let rest = type;
  while (variables.length < values.length) {
    const product = expose(rest);
    if (product.kind !== "pi") throw new Error("too many arguments");
    if (values.length === 1) return instantiate(product, at(values, 0));
    variables.push(product.operands[0]);
    rest = product.operands[1];
  }
  return substitute(rest, variables, values);
}

export function motiveAt(motive: Term, value: Term): Term {
  if (motive.kind !== "bind") throw new Error("a motive must bind a variable");
  return instantiate(motive, value);
}

function datatypeOf(type: Term): GlobalUse {
  const datatype = expose(type);
  if (datatype.kind !== "global") throw new Error("a constructor must belong to a datatype");
  return datatype;
}

function constructorType(datatype: GlobalUse, index: number): Term {
  const { parameters, constructors } = datatype.global;
  const { type, self } = at(constructors, index);
  return substitute(type, [...parameters, self], [...datatype.operands, datatype]);
}

export function constructorName(datatype: Term, index: number): string {
  return at(datatypeOf(datatype).global.constructors, index).name;
}

/** One way to inhabit a type or a proposition, at new variables. */
export interface Alternative {
  /** The constructor's name; empty for a pair. */
  readonly name: string;
  readonly fields: readonly Variable[];
  /** The positions of the fields whose type is the type itself. */
  readonly recursive: readonly number[];
  /** The inhabitant made of those fields. */
  readonly value: Term;
}

/** Names the field at a position of an alternative. */
export type FieldNames = (alternative: number, position: number) => string;

/** All the ways to inhabit a type or a proposition, in the kernel's order; nothing if it has no cases. */
export function alternatives(type: Term, nameOf: FieldNames = () => ""): Alternative[] | undefined {
  const shape = expose(type);
  const field = (alternative: number, position: number, domain: Term): Variable =>
    variable(nameOf(alternative, position), domain.sort === "type" ? "value" : "proof", domain);
  switch (shape.kind) {
    case "sum":
      return (["inl", "inr"] as const).map((side, index) => {
        const content = field(index, 0, at(shape.operands, index));
        const name = shape.sort === "type" ? side : index === 0 ? "orl" : "orr";
        return { name, fields: [content], recursive: [], value: compound(side, [type, content]) };
      });
    case "sigma": {
      const [bound] = shape.operands;
      const first = variable(nameOf(0, 0), bound.mode, bound.type);
      const second = field(0, 1, instantiate(shape, first));
      const value = node("pair", type, shape.sort === "type" ? argumentFor(first, first) : first, second);
      return [{ name: "", fields: [first, second], recursive: [], value }];
    }
    case "natType": {
      const predecessor = field(1, 0, NAT);
      return [
        { name: "0", fields: [], recursive: [], value: ZERO },
        { name: "succ", fields: [predecessor], recursive: [0], value: successor(predecessor) },
      ];
    }
    case "global":
      return shape.global.constructors.map(({ name, type: declared, self }, index) => {
        const substituter = new Substituter();
        for (const [position, parameter] of shape.global.parameters.entries()) {
          substituter.set(parameter, at(shape.operands, position));
        }
        substituter.set(self, shape);
        const { variables } = telescope("pi", declared);
        const fields = variables.map((bound, position) => substituter.rename(bound, nameOf(index, position)));
        const recursive = variables.flatMap((bound, position) =>
          expose(bound.type) === self ? [position] : [],
        );
        const values = fields.map((each) => argumentFor(each, each));
        return { name, fields, recursive, value: applyAll(construct(shape, index), values) };
      });
    default:
      return undefined;
  }
}

/** `cases`, with a motive and a body for each alternative. A body may ask for its recursive results. */
export function eliminate(
  goal: Term,
  scrutinee: Term,
  shapes: readonly Alternative[],
  body: (alternative: Alternative, results: readonly Variable[], index: number) => Term,
): Term {
  if (goal.kind === "bind" && nestedType(goal.operands[0].type) !== undefined) {
    const [hole, claim] = goal.operands;
    if (claim.sort === "type" && mentions(claim, [hole])) throw new Error("a type depends on a nested value");
    return byLayer(motiveAt(goal, scrutinee), scrutinee, shapes, (shape, link, index) => {
      const [branch, { type }] = [body(shape, [], index), hole];
      if (!mentions(claim, [hole])) return branch;
      const back = node(
        "subst",
        motive(type, (side) => node("equal", type, side, scrutinee)),
        link,
        node("rfl", scrutinee),
      );
      return node("subst", goal, back, branch);
    });
  }
  const branches = shapes.map((alternative, index) => {
    const mode = goal.sort === "type" ? "value" : "proof";
    const { fields, recursive } = alternative;
    const results = recursive.map((position) => variable("", mode, motiveAt(goal, at(fields, position))));
    return close("bind", [...fields, ...results], body(alternative, results, index));
  });
  return node("cases", goal, scrutinee, ...branches);
}

/** Cases on a value of a nested datatype. A body may use `link`, which says how the value is built. */
export function byLayer(
  result: Term,
  scrutinee: Term,
  shapes: readonly Alternative[],
  body: (alternative: Alternative, link: Variable, index: number) => Term,
): Term {
  const type = typeOf(scrutinee);
  const [opened, lemmas] = [unrolled(scrutinee, type), nestedType(type)?.nesting.lemmas ?? []];
  const layer = typeOf(opened);
  const links = shapes.map(({ value }) => hypothesis(node("equal", type, scrutinee, value)));
  const bodies = shapes.map((shape, index) => body(shape, at(links, index), index));
  const isLinked = bodies.some((each, index) => mentions(each, [at(links, index)]));
  const linkTo = (value: Term): Variable => hypothesis(node("equal", layer, opened, value));
  const branches = shapes.map(({ fields, value }, index) => {
    if (!isLinked) return close("bind", fields, at(bodies, index));
    const link = linkTo(applyAll(construct(layer, index), spine(value).values));
    const proof = apply(globalUse(at(lemmas, index).built, layer.operands), scrutinee, ...fields, link);
    return close(
      "bind",
      fields,
      node("lambda", link, substitute(at(bodies, index), [at(links, index)], [proof])),
    );
  });
  const whole = node(
    "cases",
    motive(layer, (value) => (isLinked ? node("pi", linkTo(value), result) : result)),
    opened,
    ...branches,
  );
  return isLinked ? apply(whole, node("rfl", opened)) : whole;
}
