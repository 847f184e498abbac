// Turns a record back into a declaration. A theorem's proof is read only on request.

import { type DeclarationRecord, decodePayload, type Name, type Node } from "../../kernel/decode.ts";
import { applyAll, at, close, telescope } from "../term/build.ts";
import { substitute } from "../term/substitute.ts";
import {
  type Constructor,
  compound,
  construct,
  type Global,
  globalUse,
  type Mode,
  type Term,
  type Variable,
  variable,
} from "../term/term.ts";

/** Throws if the record is malformed. `resolve` is asked only for what the parts that are read refer to. */
export function loadDeclaration(
  record: DeclarationRecord,
  resolve: (name: Name) => Global,
  extent?: "whole",
): Global {
  const { labels, roots, nodes } = decodePayload(record.payload);
  const wanted = record.kind === "theorem" && extent === undefined ? roots.slice(0, 1) : roots;
  const last = wanted.reduce((most, root) => Math.max(most, root), 0);
  const terms: Term[] = [];
  const referenceAt = (index: number): Global => resolve(at(record.references, index));
  for (const each of nodes) {
    if (terms.push(loadNode(each, terms, labels, referenceAt)) > last) break;
  }
  const [first, ...others] = wanted.map((root) => telescope("bind", at(terms, root)));
  if (first === undefined) throw new Error("a record has no statement");
  const { variables: parameters, body: statement } = first;
  // Each root binds the parameters anew.
  const rest = others.map(({ variables, body }) => {
    const inner = close("bind", variables.slice(parameters.length), body);
    return substitute(inner, variables.slice(0, parameters.length), parameters);
  });
  const { kind, name } = record;
  const constructors = kind === "datatype" ? rest.map(loadConstructor) : [];
  return {
    ...name,
    kind,
    parameters,
    statement,
    body: kind === "datatype" ? undefined : rest[0],
    constructors,
  };
}

function loadConstructor(root: Term): Constructor {
  const { variables, body } = telescope("bind", root);
  const self = at(variables, 0);
  return { name: self.name, self, type: body };
}

const MODES: Readonly<Partial<Record<Node["tag"], Mode>>> = {
  typeVariable: "type",
  valueVariable: "value",
  ghostVariable: "ghost",
  proofVariable: "proof",
};

function loadNode(
  { tag, index, operands: positions }: Node,
  terms: readonly Term[],
  labels: readonly string[],
  referenceAt: (index: number) => Global,
): Term {
  const operands = positions.map((position) => at(terms, position));
  switch (tag) {
    case "typeVariable":
      return variable(at(labels, index), "type");
    case "valueVariable":
    case "ghostVariable":
    case "proofVariable":
      return variable(at(labels, index), MODES[tag] ?? "value", at(operands, 0));
    case "global": {
      const global = referenceAt(index);
      const built = global.nesting?.builders.indexOf(global) ?? -1;
      return global.nesting && built >= 0
        ? construct(globalUse(global.nesting.datatype, operands), built)
        : globalUse(global, operands);
    }
    case "construct":
      return construct(at(operands, 0), index);
    case "apply":
      return applyAll(at(operands, 0), operands.slice(1));
    case "bind":
      return close("bind", operands.slice(0, -1).map(asVariable), at(operands, operands.length - 1));
    case "pi":
    case "sigma":
    case "lambda": {
      const { variables, body } = telescope("bind", at(operands, 0));
      return close(tag, variables, body);
    }
    default:
      return compound(tag, operands);
  }
}

function asVariable(term: Term): Variable {
  if (term.kind !== "variable") throw new Error("only a variable can be bound");
  return term;
}
