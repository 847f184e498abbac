// The type checker of λstlc. It knows nothing of λert or of erasure.
//
// A variable carries its type, so a node has one type in every context that holds its free variables.
// Types and scope are therefore checked apart, each once for a node.

import { obtain } from "../term/memo.ts";
import { type Cases, type Definition, freeVariables, type Scope, type Term, type Variable } from "./terms.ts";
import { alternativesOf, type Former, formed, instantiateType, NAT, type Type, UNIT_TYPE } from "./types.ts";

export class IllTyped extends Error {}

function fail(reason: string): never {
  throw new IllTyped(reason);
}

/** The type A for which `context` ⊢ `term` : A. Throws `IllTyped` if there is none. */
export function typeOf(term: Term, context: readonly Variable[] = []): Type {
  for (const each of freeVariables(term)) {
    if (!context.includes(each)) fail(`the variable "${each.name}" is not in scope`);
  }
  const inferred = new Map<Term, Type>();
  const infer: Infer = (part) => obtain(inferred, part, () => byRule(infer, part));
  return infer(term);
}

/** Checks a definition's body. The definitions that it uses are taken at their declared types. */
export function checkDefinition({ name, type, body }: Definition): void {
  if (typeOf(body()) !== type) fail(`the body of ${name} does not have its declared type`);
}

/** Gives the type of a part. */
type Infer = (term: Term) => Type;

function byRule(infer: Infer, term: Term): Type {
  switch (term.kind) {
    case "variable":
    case "error":
      return term.type;
    case "unit":
      return UNIT_TYPE;
    case "zero":
      return NAT;
    case "succ":
      return formed("function", NAT, NAT);
    case "lambda": {
      const domain = term.scope.variables[0]?.type ?? fail("a λ binds no variable");
      return formed("function", domain, inferUnder(infer, term.scope, [domain]));
    }
    case "apply": {
      const { left, right } = sides("function", infer(term.callee));
      return infer(term.argument) === left ? right : fail("an argument has the wrong type");
    }
    case "pair":
      return formed("product", infer(term.first), infer(term.second));
    case "let":
      return inferUnder(infer, term.scope, [infer(term.value)]);
    case "letPair": {
      const { left, right } = sides("product", infer(term.value));
      return inferUnder(infer, term.scope, [left, right]);
    }
    case "inl":
    case "inr": {
      const side = sides("sum", term.type)[term.kind === "inl" ? "left" : "right"];
      return infer(term.value) === side ? term.type : fail("an injection holds the wrong type");
    }
    case "cases":
      return inferCases(infer, term);
    case "natrec": {
      if (infer(term.scrutinee) !== NAT) fail("the scrutinee has the wrong type");
      const type = infer(term.zero);
      return inferUnder(infer, term.step, [type]) === type ? type : fail("a branch has the wrong type");
    }
    case "constant": {
      const { name, parameters, type } = term.definition;
      if (term.types.length !== parameters.length) fail(`${name} has the wrong number of type arguments`);
      return instantiateType(type, parameters, term.types);
    }
    case "construct": {
      const alternative =
        term.datatype.kind === "data" ? alternativesOf(term.datatype)?.[term.index] : undefined;
      const { fields } = alternative ?? fail("there is no such constructor");
      return fields.reduceRight((result, { type }) => formed("function", type, result), term.datatype);
    }
  }
}

function sides(kind: Former, type: Type): { readonly left: Type; readonly right: Type } {
  return type.kind === kind ? type : fail(`a ${kind} is expected`);
}

function inferUnder(infer: Infer, { variables, body }: Scope, types: readonly Type[]): Type {
  if (variables.length !== types.length) fail("a binder has the wrong number of variables");
  if (variables.some(({ type }, position) => type !== types[position])) fail("a variable has the wrong type");
  return infer(body);
}

/**
 *  Γ ⊢ e : T     for each alternative of T:  Γ, x…: its fields, r…: C ⊢ b : C
 *  ────────────────────────────────────────────────────────────────────────── with an r for each field of type T
 *                            Γ ⊢ cases e b… : C
 */
function inferCases(infer: Infer, { domain, type, scrutinee, branches }: Cases): Type {
  if (infer(scrutinee) !== domain) fail("the scrutinee has the wrong type");
  const alternatives = alternativesOf(domain) ?? fail("the scrutinee has no cases");
  if (branches.length > alternatives.length) fail("there are too many branches");
  for (const [index, { fields }] of alternatives.entries()) {
    const types = fields.map((field) => field.type);
    const results = types.filter((each) => each === domain).map(() => type);
    const branch = branches[index] ?? fail("a branch is missing");
    if (inferUnder(infer, branch, [...types, ...results]) !== type) fail("a branch has the wrong type");
  }
  return type;
}
