// The names that a declaration binds, and where each is in sight, judged by its syntax alone.

import { bindersIn, expressionsOf, statementsIn } from "./sight.ts";
import type { Span } from "./source.ts";
import {
  type Declaration,
  type Definition,
  type Expression,
  type Identifier,
  membersOf,
  type ParameterGroup,
  unwrap,
} from "./tree.ts";

export interface Local {
  readonly name: Identifier;
  readonly sight: Span;
  /** An expression that is elaborated with the name in scope. */
  readonly body: Expression | undefined;
  /** As it is written, if it is. */
  readonly type: Span | "Type" | undefined;
  /** A name in a pattern may be a constructor instead, and `(x: A) * b` may be a product of numbers. */
  readonly doubt?: "constructor" | "ascription";
}

export function localsOf(declaration: Declaration): Local[] {
  const locals: Local[] = [];
  const waiting: (Expression | undefined)[] = [];
  const bind = (groups: readonly ParameterGroup[], { end }: Span, body?: Expression): void => {
    for (const group of groups) {
      const type = group.style === "type" ? "Type" : group.type;
      for (const name of group.names) locals.push({ name, sight: { start: group.end, end }, body, type });
      waiting.push(group.type);
    }
    waiting.push(body);
  };
  const add = (name: Identifier, body: Expression, type?: Span, doubt?: Local["doubt"]): void => {
    locals.push({ name, sight: body, body, type, doubt });
  };
  const match = (pattern: Expression, body: Expression, type?: Span): void => {
    for (const name of namesOf(pattern)) add(name, body, name === pattern ? type : undefined, "constructor");
  };
  const define = (definition: Definition): void => {
    bind(definition.groups, definition.body, definition.body);
    waiting.push(definition.statement, definition.measure);
  };
  const visit = (part: Expression): void => {
    switch (part.kind) {
      case "binder":
        bind(part.groups, part, part.body);
        return;
      case "bounded":
        for (const name of part.names) add(name, part.body);
        break;
      case "arm":
        for (const pattern of part.patterns) match(pattern, part.body);
        break;
      case "let":
        match(part.pattern, part.body, part.type);
        break;
      case "block":
        for (const { pattern, sight, type } of bindersIn(part.statements, part.end))
          for (const name of namesOf(pattern))
            locals.push({
              name,
              sight,
              body: undefined,
              type: name === pattern ? type : undefined,
              doubt: "constructor",
            });
        for (const each of statementsIn(part.statements))
          if (each.kind === "function") define(each.definition);
        break;
      case "subset":
        add(part.name, part.predicate, part.type);
        break;
      case "alias":
        add(part.name, part.body);
        break;
      case "letRec": {
        const { definition, body, end } = part;
        const sight = { start: definition.body.start, end };
        locals.push({ name: definition.name, sight, body, type: undefined });
        define(definition);
        break;
      }
      case "binary": {
        const { operator, left, right } = part;
        if (left.kind !== "ascription" || !["→", "⇒", "∧", "*"].includes(operator)) break;
        const { inner, type } = left;
        for (const name of inner.kind === "application" ? [inner.callee, ...inner.values] : [inner])
          if (name.kind === "name") add(name, right, type, operator === "*" ? "ascription" : undefined);
        break;
      }
    }
    for (const inner of partsOf(part)) waiting.push(inner);
  };
  for (const member of membersOf(declaration)) {
    if (member.kind === "data") {
      bind(member.groups, member);
      for (const each of member.constructors) bind(each.groups, each);
    } else if (member.kind === "inductive") {
      bind(member.groups, member);
      for (const each of member.rules) bind(each.groups, each, each.conclusion);
    } else if ("measure" in member) define(member);
    else bind(member.groups, member, member.body);
  }
  for (const step of declaration.steps ?? []) define(step);
  while (waiting.length > 0) {
    const part = waiting.pop();
    if (part !== undefined) visit(part);
  }
  return locals.filter(({ name }) => name.name !== "_");
}

/** Other than patterns and what is in parameter groups. */
export function partsOf(part: Expression): readonly Expression[] {
  switch (part.kind) {
    case "name":
    case "numeral":
    case "literal":
    case "hole":
    case "constant":
    case "spliced":
      return [];
    case "block":
      return statementsIn(part.statements).flatMap(expressionsOf);
    case "application":
      return [part.callee, ...part.values];
    case "index":
      return [part.subject, part.position];
    case "projection":
      return [part.subject];
    case "record":
      return [...(part.base ? [part.base] : []), ...part.fields.map(({ value }) => value)];
    case "bounded":
      return [part.range, part.body];
    case "ghost":
      return [part.inner];
    case "brackets":
      return part.items;
    case "ascription":
      return [part.inner, part.type];
    case "arm":
    case "binder":
    case "letRec":
      return [part.body];
    case "subset":
      return [part.type, part.predicate];
    case "binary":
      return [part.left, part.right];
    case "prefix":
      return [part.operand];
    case "let":
      return part.type === undefined ? [part.value, part.body] : [part.type, part.value, part.body];
    case "alias":
      return [part.value, part.body];
    case "if":
      return [part.condition, part.consequent, part.alternative];
    case "match":
      return [...part.scrutinees, ...part.arms];
    case "chain":
      return [part.first, ...part.links.flatMap(({ proof, next }) => [proof, next])];
  }
}

function namesOf(pattern: Expression): Identifier[] {
  const names: Identifier[] = [];
  const parts = [pattern];
  for (const written of parts) {
    const part = unwrap(written);
    if (part.kind === "name") names.push(part);
    for (const inner of part.kind === "application" ? part.values : partsOf(part)) parts.push(inner);
  }
  return names;
}
