// What each statement of a block assigns and how it can end, judged by its syntax alone.

import { fail } from "../../syntax/failure.ts";
import type { Statement } from "../../syntax/tree.ts";
import { applicationOf, type Expression, type Identifier, namesIn } from "../../syntax/tree.ts";

/** A `var`. Its statement stands for it, since names may be hidden. */
export type Mutable = Statement<"variable">;

/** `next` is by going on to the statement after it. */
export type Ending = "next" | "break" | "continue" | "return";

export interface Effect {
  /** Those that are declared outside the statement. */
  readonly assigned: ReadonlySet<Mutable>;
  readonly endings: ReadonlySet<Ending>;
}

/** What a name in the block is: a `var`, or why it cannot be assigned. */
type Declared = Mutable | string;

const BY_LET = "is bound by `let`, so it cannot be assigned; declare it with `var`";
const BY_PATTERN = "is bound by a pattern, so it cannot be assigned; copy it to a `var`";
const BY_LOOP = "is set by its `for`, so it cannot be assigned; use `while`, or copy it to a `var`";

export class Effects {
  readonly #effects = new Map<Statement, Effect>();
  readonly #declared = new Map<string, Declared[]>();
  readonly #isOuter: (name: string) => boolean;
  #loops = 0;

  /** `isOuter` tells whether a name is a variable from around the block. */
  constructor(isOuter: (name: string) => boolean) {
    this.#isOuter = isOuter;
  }

  /** Of a statement that `check` has seen. */
  of(statement: Statement): Effect {
    return this.#effects.get(statement) ?? fail("internal", statement, "this statement is in no block");
  }

  /** Fails at a statement that makes no sense where it stands. `bound` are in sight in all of them, for that reason. */
  check(statements: readonly Statement[], bound: readonly Identifier[] = [], reason = ""): Effect {
    const [assigned, endings] = [new Set<Mutable>(), new Set<Ending>(["next"])];
    const names: string[] = [];
    const declare = ({ name }: Identifier, meaning: Declared): void => {
      names.push(name);
      if (!this.#declared.get(name)?.push(meaning)) this.#declared.set(name, [meaning]);
    };
    for (const name of bound) declare(name, reason);
    for (const statement of statements) {
      if (!endings.delete("next"))
        fail(
          "type",
          statement,
          "this is never reached: each path to it ends in `return`, `break` or `continue`. Remove it",
        );
      const effect = this.#effectOf(statement);
      this.#effects.set(statement, effect);
      for (const each of effect.assigned) assigned.add(each);
      for (const each of effect.endings) endings.add(each);
      for (const name of declaredBy(statement))
        declare(name, statement.kind === "variable" ? statement : BY_LET);
    }
    for (const name of names) this.#declared.get(name)?.pop();
    for (const each of statements) if (each.kind === "variable") assigned.delete(each);
    return { assigned, endings };
  }

  #effectOf(statement: Statement): Effect {
    const only = (ending: Ending, ...assigned: Mutable[]): Effect => ({
      assigned: new Set(assigned),
      endings: new Set([ending]),
    });
    switch (statement.kind) {
      case "assignment":
        return only("next", this.#target(statement.name));
      case "return":
        return only("return");
      case "jump":
        if (this.#loops === 0)
          fail(
            "scope",
            statement,
            `\`${statement.word}\` is outside any loop of its block; to leave the block, use \`return\``,
          );
        return only(statement.word);
      case "conditional":
        return either([this.check(statement.consequent), this.check(statement.alternative)]);
      case "selection":
        return either(
          statement.arms.map((arm) => this.check(arm.statements, arm.patterns.flatMap(boundBy), BY_PATTERN)),
        );
      case "loop": {
        const { course } = statement;
        const own =
          course.kind === "while" ? [] : course.kind === "range" ? [course.index] : boundBy(course.pattern);
        this.#loops++;
        const { assigned, endings } = this.check(statement.statements, own, BY_LOOP);
        this.#loops--;
        return { assigned, endings: new Set<Ending>(endings.has("return") ? ["next", "return"] : ["next"]) };
      }
      default:
        return only("next");
    }
  }

  #target(target: Identifier): Mutable {
    const { name } = target;
    const declared = this.#declared.get(name)?.at(-1);
    if (typeof declared === "object") return declared;
    const outer = `is a parameter, or is bound outside this block, so it cannot be assigned; copy it first, with \`var ${name} = ${name};\``;
    const reason =
      declared ?? (this.#isOuter(name) ? outer : `is not declared; write \`var ${name} = …;\` first`);
    return fail("scope", target, `\`${name}\` ${reason}`);
  }
}

function either(effects: readonly Effect[]): Effect {
  return {
    assigned: new Set(effects.flatMap(({ assigned }) => [...assigned])),
    endings: new Set(effects.flatMap(({ endings }) => [...endings])),
  };
}

/** The names that a statement brings into sight for those after it. */
export function declaredBy(statement: Statement): Identifier[] {
  if (statement.kind === "binding") return boundBy(statement.pattern);
  if (statement.kind === "function") return [statement.definition.name];
  const isNamed =
    (statement.kind === "variable" || statement.kind === "claim") && statement.name.name !== "_";
  return isNamed ? [statement.name] : [];
}

/** With the constructors that have no fields, which only their types tell from variables. */
export function boundBy(pattern: Expression): Identifier[] {
  const { head, values } = applicationOf(pattern);
  if (head.kind === "record") return head.fields.flatMap(({ value }) => boundBy(value));
  if (head.kind === "brackets") return head.items.flatMap(boundBy);
  if (head.kind === "binary") return [head.left, head.right].flatMap(boundBy);
  return values.length > 0 ? values.flatMap(boundBy) : namesIn(pattern);
}
