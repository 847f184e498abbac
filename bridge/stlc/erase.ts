// Erasure of λert to λstlc: the paper's figure, and the kernel's named declarations and datatypes.
// It expects what the kernel has accepted, and checks nothing.

import { at, lazy, telescope } from "../term/build.ts";
import { obtain } from "../term/memo.ts";
import { builderOf } from "../term/nesting.ts";
import { expose } from "../term/substitute.ts";
import type * as Ert from "../term/term.ts";
import { type Definition, type Scope, SUCC, type Term, UNIT, type Variable, ZERO } from "./terms.ts";
import {
  type Alternative,
  type Datatype,
  dataType,
  formed,
  instantiateType,
  NAT,
  type Type,
  type TypeVariable,
  UNIT_TYPE,
} from "./types.ts";

// These keep a DAG a DAG, and give a variable or a declaration the same erasure wherever it is met. They last as long
// as the thread, since callers compare erasures with `===`. An entry depends only on its key, and dies with it.
const types = new WeakMap<Ert.Term, Type>();
const terms = new WeakMap<Ert.Term, Term>();
const variables = new WeakMap<Ert.Variable, Variable>();
const typeVariables = new WeakMap<Ert.Variable, TypeVariable>();
const definitions = new WeakMap<Ert.Global, Definition>();
const datatypes = new WeakMap<Ert.Global, Datatype>();

/** |A|. A proposition erases to Unit. */
export function eraseType(type: Ert.Term): Type {
  if (type.sort === "proposition") return UNIT_TYPE;
  return obtain(types, type, () => typeErasure(type));
}

function typeErasure(type: Ert.Term): Type {
  switch (type.kind) {
    case "unitType":
      return UNIT_TYPE;
    case "natType":
      return NAT;
    case "variable":
      return eraseTypeVariable(type);
    case "sum":
      return formed("sum", eraseType(type.operands[0]), eraseType(type.operands[1]));
    // |(x: A) → B| = |A| → |B|     |(u: φ) ⇒ B| = |∀x: A, B| = Unit → |B|
    case "pi":
      return formed("function", eraseVariable(type.operands[0]).type, eraseType(type.operands[1]));
    // |(x: A) × B| = |A| × |B|     |{x: A | φ}| = |A|     |∃x: A, B| = |B|
    case "sigma": {
      const [bound, body] = type.operands;
      if (body.sort === "proposition") return eraseType(bound.type);
      return bound.mode === "ghost"
        ? eraseType(body)
        : formed("product", eraseType(bound.type), eraseType(body));
    }
    case "global": {
      const { global } = type;
      return global.kind === "datatype"
        ? dataType(eraseDatatype(global), typeArguments(type))
        : instantiateType(eraseType(global.statement), eraseParameters(global), typeArguments(type));
    }
    default:
      if (type.kind === "unknown" && type.solution !== undefined) return eraseType(type.solution);
      throw new Error(`a ${type.kind} node is not a type`);
  }
}

function eraseTypeVariable(variable: Ert.Variable): TypeVariable {
  return obtain(typeVariables, variable, () => ({ kind: "variable", name: variable.name }));
}

/** A declaration keeps only those of its parameters that are types. */
export function eraseParameters({ parameters }: Ert.Global): TypeVariable[] {
  return parameters.filter(({ mode }) => mode === "type").map(eraseTypeVariable);
}

function typeArguments({ operands }: Ert.GlobalUse): Type[] {
  return operands.filter(({ sort }) => sort === "type").map(eraseType);
}

/** A variable of the context. A ghost or a proof becomes a nameless unit. */
export function eraseVariable(variable: Ert.Variable): Variable {
  return obtain(variables, variable, () =>
    variable.mode === "value"
      ? { kind: "variable", name: variable.name, type: eraseType(variable.type) }
      : { kind: "variable", name: "", type: UNIT_TYPE },
  );
}

/** |a|. A proof or a ghost argument erases to (). */
export function eraseTerm(term: Ert.Term): Term {
  if (term.sort === "proof" || term.sort === "ghost") return UNIT;
  return obtain(terms, term, () => termErasure(term));
}

function termErasure(term: Ert.Term): Term {
  switch (term.kind) {
    case "variable":
      return eraseVariable(term);
    case "unit":
      return UNIT;
    case "zero":
      return ZERO;
    case "succ":
      return SUCC;
    case "absurd":
      return { kind: "error", type: eraseType(term.operands[0]) };
    case "lambda":
      return { kind: "lambda", scope: eraseScope([term.operands[0]], term.operands[1]) };
    case "apply":
      return { kind: "apply", callee: eraseTerm(term.operands[0]), argument: eraseTerm(term.operands[1]) };
    // |(a, b)| = (|a|, |b|)     |{a, p}| = |a|     |(‖a‖, b)| = |b|
    case "pair": {
      const [, first, second] = term.operands;
      if (second.sort === "proof") return eraseTerm(first);
      if (first.sort === "ghost") return eraseTerm(second);
      return { kind: "pair", first: eraseTerm(first), second: eraseTerm(second) };
    }
    case "inl":
    case "inr":
      return { kind: term.kind, type: eraseType(term.operands[0]), value: eraseTerm(term.operands[1]) };
    case "cases":
      return eraseElimination(term);
    case "natrec": {
      const [, scrutinee, zero, successor] = term.operands;
      const { variables: bound, body } = telescope("bind", successor);
      const step = eraseScope([at(bound, 1)], body);
      return { kind: "natrec", scrutinee: eraseTerm(scrutinee), zero: eraseTerm(zero), step };
    }
    case "global":
      return { kind: "constant", definition: eraseDefinition(term.global), types: typeArguments(term) };
    case "construct": {
      const builder = builderOf(term);
      return builder
        ? eraseTerm(builder)
        : { kind: "construct", datatype: eraseType(term.operands[0]), index: term.index };
    }
    default:
      if (term.kind === "unknown" && term.solution !== undefined) return eraseTerm(term.solution);
      throw new Error(`a ${term.kind} node is not a term`);
  }
}

function eraseScope(bound: readonly Ert.Variable[], body: Ert.Term): Scope {
  return { variables: bound.map(eraseVariable), body: eraseTerm(body) };
}

/** The three kinds of pair become a `let` of the components that are values. All else stays a `cases`. */
function eraseElimination({ operands: [motive, scrutinee, ...rest] }: Ert.Compound<"cases">): Term {
  const { variables: holes, body: result } = telescope("bind", motive);
  const domain = at(holes, 0).type;
  const branches = rest.map((branch) => telescope("bind", branch));
  if (expose(domain).kind === "sigma") {
    const { variables: bound, body } = at(branches, 0);
    const kept = bound.filter(({ mode }) => mode === "value");
    const kind = kept.length === 2 ? "letPair" : "let";
    return { kind, value: eraseTerm(scrutinee), scope: eraseScope(kept, body) };
  }
  return {
    kind: "cases",
    domain: eraseType(domain),
    type: eraseType(result),
    scrutinee: eraseTerm(scrutinee),
    branches: branches.map(({ variables: bound, body }) => eraseScope(bound, body)),
  };
}

/** A definition; or a theorem, which erases to () : Unit. */
export function eraseDefinition(given: Ert.Global): Definition {
  const global = given.encoded ?? given;
  const { module, name, kind, statement, body } = global;
  const erasedBody = (): Term => {
    if (kind === "theorem") return UNIT;
    if (body === undefined) throw new Error(`${name} has no body`);
    return eraseTerm(body);
  };
  return obtain(definitions, global, () => ({
    module,
    name,
    parameters: eraseParameters(global),
    type: eraseType(statement),
    body: lazy(erasedBody),
  }));
}

/** A constructor is a function, so it takes a unit for each ghost or proof. */
export function eraseDatatype(given: Ert.Global): Datatype {
  const global = given.encoded ?? given;
  const known = datatypes.get(global);
  if (known !== undefined) return known;
  const constructors: Alternative[] = [];
  const datatype = {
    module: global.module,
    name: global.name,
    parameters: eraseParameters(global),
    constructors,
  };
  const own = dataType(datatype, datatype.parameters);
  for (const { name, type, self } of global.constructors) {
    const fields = telescope("pi", type).variables.map((field) => {
      const erased = eraseVariable(field);
      return { name: erased.name, type: erased.type === eraseType(self) ? own : erased.type };
    });
    constructors.push({ name, fields });
  }
  datatypes.set(global, datatype);
  return datatype;
}
