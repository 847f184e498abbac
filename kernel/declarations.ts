// Checks the nodes of a record in order, and then that its roots make a declaration (extensions 1 and 3).

import { fieldsOf } from "./constructors.ts";
import { Context } from "./context.ts";
import { type DeclarationRecord, decodePayload } from "./decode.ts";
import { child, type Form, type Store } from "./form.ts";
import { inhabitant, type Judgement, Step } from "./judgement.ts";
import { at, reject } from "./rejection.ts";
import { RULES } from "./rules.ts";
import type { Binder, Declaration, Signature } from "./signature.ts";

export function checkDeclaration(record: DeclarationRecord, signature: Signature, store: Store): Declaration {
  const references = record.references.map((name) => signature.numberOf(name));
  const surroundings = { store, signature, references, empty: new Context() };
  const { nodes, roots } = decodePayload(record.payload);
  const judgements: Judgement[] = [];
  const judgementAt = (position: number): Judgement => at(judgements, position);
  for (const { tag, index, operands } of nodes) {
    const [name, check] = RULES[tag];
    judgements.push(check(new Step(surroundings, name, index, operands.map(judgementAt))));
  }
  const parts = roots.map(judgementAt);
  demand(
    parts.every(({ context }) => context === surroundings.empty),
    "it has a free variable",
  );
  const [statement, ...rest] = parts;
  demand(statement !== undefined, "it has no statement");
  demand(statement.sort === "type" || statement.sort === "proposition", "its statement is not well formed");
  const { kind } = record;
  const { binders: parameters, sort, form } = statement;
  const blank = { kind, parameters, sort, classifier: store.none, body: store.none, constructors: [] };
  switch (kind) {
    case "abbreviation":
      demand(rest.length === 0, "an abbreviation has only a statement");
      return { ...blank, body: form };
    case "datatype":
      demand(form.head === "unitType", "a datatype's statement gives only its parameters");
      return { ...blank, constructors: rest.map((root) => constructorType(store, parameters, root)) };
    case "definition":
    case "theorem":
      demand(
        sort === (kind === "theorem" ? "proposition" : "type"),
        `this is not the statement of a ${kind}`,
      );
      return { ...blank, sort: inhabitant(sort), classifier: form, body: body(statement, rest) };
  }
}

/** X… ⊢ e : A, for the statement X… ⊢ A. Being closed, e computes with no ghost. */
function body(statement: Judgement, roots: readonly Judgement[]): Form {
  demand(roots.length === 1, "it must have one body");
  const { binders, sort, form, classifier } = at(roots, 0);
  demand(
    binders.every(({ mode }) => mode === "type"),
    "only types can be its parameters",
  );
  demand(sameBinders(binders, statement.binders), "its body has other parameters than its statement");
  demand(sort === inhabitant(statement.sort), `its body is not a ${inhabitant(statement.sort)}`);
  demand(classifier === statement.form, "its body does not fit its statement");
  return form;
}

/**
 * x…, Self type ⊢ fields → Self. A field is a value of type Self, or mentions neither Self nor such a value.
 * To see which, Self and those values are read as level 1, in a form that has no other level.
 */
function constructorType(store: Store, parameters: readonly Binder[], root: Judgement): Form {
  store.spend(root.binders.length);
  const expected: Binder[] = [...parameters, { mode: "type", domain: store.none }];
  demand(sameBinders(root.binders, expected), "a constructor must bind the parameters and the datatype");
  const self = store.make("free", [], 1);
  const values = [...parameters.map(() => store.none), self];
  let result = root.form;
  for (const { mode, domain } of fieldsOf(root.form)) {
    const field = store.instantiate(domain, values);
    demand(field === self ? mode === "value" : field.level === 0, "a field is not strictly positive");
    values.push(field === self ? self : store.none);
    result = child(result, 1);
  }
  demand(store.instantiate(result, values) === self, "a constructor must build the datatype");
  return root.form;
}

function sameBinders(left: readonly Binder[], right: readonly Binder[]): boolean {
  const same = ({ mode, domain }: Binder, position: number): boolean =>
    mode === at(right, position).mode && domain === at(right, position).domain;
  return left.length === right.length && left.every(same);
}

function demand(condition: boolean, reason: string): asserts condition {
  if (!condition) reject("Declaration", reason);
}
