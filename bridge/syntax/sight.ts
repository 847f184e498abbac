// The expressions of a block, and the names that its statements bind.

import type { Span } from "./source.ts";
import type { Expression, Statement } from "./tree.ts";

/** Some statements and all those inside them, in order. */
export function statementsIn(statements: readonly Statement[]): Statement[] {
  return statements.flatMap((each) => [each, ...listsIn(each).flatMap(statementsIn)]);
}

/** A name or a pattern, and where what it binds is in sight. */
export interface Binder {
  readonly pattern: Expression;
  readonly sight: Span;
  readonly type: Expression | undefined;
}

/** `end` is that of the statements. The parameters of a `let rec` are not among these. */
export function bindersIn(statements: readonly Statement[], end: number): Binder[] {
  return statements.flatMap((statement): Binder[] => {
    const after = { start: statement.end, end };
    switch (statement.kind) {
      case "variable":
        return [{ pattern: statement.name, sight: after, type: statement.type }];
      case "binding":
        return [{ pattern: statement.pattern, sight: after, type: statement.type }];
      case "claim":
        return [{ pattern: statement.name, sight: after, type: statement.claim }];
      case "function":
        return [
          {
            pattern: statement.definition.name,
            sight: { start: statement.definition.body.start, end },
            type: undefined,
          },
        ];
      case "conditional": {
        const { consequent, alternative } = statement;
        const middle = alternative[0] === undefined ? statement.end : alternative[0].start - 1;
        return [...bindersIn(consequent, middle), ...bindersIn(alternative, statement.end)];
      }
      case "selection":
        return statement.arms.flatMap(({ patterns, statements: own }, position) => {
          const sight = {
            start: patterns.at(-1)?.end ?? 0,
            end: (statement.arms[position + 1]?.start ?? statement.end) - 1,
          };
          return [
            ...patterns.map((pattern) => ({ pattern, sight, type: undefined })),
            ...bindersIn(own, sight.end),
          ];
        });
      case "loop": {
        const { course, heading } = statement;
        const own = course.kind === "while" ? [] : [course.kind === "range" ? course.index : course.pattern];
        const sight = { start: heading.end, end: statement.end };
        return [
          ...own.map((pattern) => ({ pattern, sight, type: undefined })),
          ...bindersIn(statement.statements, statement.end),
        ];
      }
      default:
        return [];
    }
  });
}

function listsIn(statement: Statement): (readonly Statement[])[] {
  if (statement.kind === "conditional") return [statement.consequent, statement.alternative];
  if (statement.kind === "selection") return statement.arms.map(({ statements }) => statements);
  return statement.kind === "loop" ? [statement.statements] : [];
}

/** Other than patterns, and those of the statements inside it. */
export function expressionsOf(statement: Statement): Expression[] {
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
