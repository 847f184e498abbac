// The expressions of a block, and the names that its statements bind.

import type { Expression, Statement } from "./tree.ts";

/** Those of the statements inside it too, in order. */
export function expressionsIn(statement: Statement): Expression[] {
  return [...ownExpressions(statement), ...listsIn(statement).flat().flatMap(expressionsIn)];
}

function listsIn(statement: Statement): (readonly Statement[])[] {
  if (statement.kind === "conditional") return [statement.consequent, statement.alternative];
  if (statement.kind === "selection") return statement.arms.map(({ statements }) => statements);
  return statement.kind === "loop" ? [statement.statements] : [];
}

/** Other than patterns. */
function ownExpressions(statement: Statement): Expression[] {
  const present = (...parts: (Expression | undefined)[]): Expression[] =>
    parts.filter((part) => part !== undefined);
  switch (statement.kind) {
    case "variable":
    case "binding":
      return present(statement.type, statement.value);
    case "function":
      return [];
    case "claim":
      return present(statement.claim, statement.proof);
    case "assignment":
      return [
        statement.name,
        ...statement.path.flatMap((each) => ("index" in each ? each.index : [])),
        statement.value,
      ];
    case "conditional":
      return [statement.condition];
    case "selection":
      return [...statement.scrutinees];
    case "loop": {
      const { course, invariants, measure } = statement;
      const heading =
        course.kind === "range"
          ? [course.low, course.high]
          : [course.kind === "each" ? course.collection : course.condition];
      return present(...heading, ...invariants, measure);
    }
    case "jump":
      return [];
    case "return":
      return [statement.value];
  }
}
