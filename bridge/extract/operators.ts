// Operators to text, with the parentheses that JavaScript needs and the casts that TypeScript does.

import { at } from "../term/build.ts";
import { type Code, type Form, type Name, typed } from "./code.ts";

// biome-ignore format: a table
const PRECEDENCE: Readonly<Record<string, number>> = {
  "||": 2, "&&": 3, "===": 4, "!==": 4, "<": 5, "<=": 5, ">=": 5, "+": 6, "-": 6, "*": 7, "/": 7, "%": 7, "**": 8,
};
export const [LOOSEST, UNARY, ATOM] = [0, 9, 10];

export class Operators {
  /** Variables that TypeScript may have narrowed to one number. */
  readonly #compared = new Set<Name>();
  readonly #operand: (code: Code, lowest?: number) => string;

  constructor(operand: (code: Code, lowest?: number) => string) {
    this.#operand = operand;
  }

  text({ operator, operands }: Form<"operator">): readonly [text: string, level: number] {
    const [left, right] = [at(operands, 0), operands[1]];
    if (right === undefined) {
      if (operator === "!" && left.kind === "operator" && left.operator === "===")
        return this.text({ ...left, operator: "!==" });
      return [operator + this.condition(left, ATOM), UNARY];
    }
    const level = PRECEDENCE[operator] ?? LOOSEST;
    const isEquality = operator === "===" || operator === "!==";
    const isLogical = operator === "&&" || operator === "||";
    const side = (part: Code, lowest: number): string => {
      if (isEquality) return this.#widened(part, part === left);
      return this.condition(
        part,
        !isLogical ? lowest : part.kind === "operator" && part.operator === operator ? level : 4,
      );
    };
    const [first, second] = [side(left, operator === "**" ? ATOM : level), side(right, level + 1)];
    return [`${first} ${operator} ${second}`, level];
  }

  /** TypeScript tells no cases apart in code that it sees cannot be reached, as after `if (true) return`. */
  condition(code: Code, lowest: number): string {
    const text = this.#operand(code, lowest);
    return text === "true" || text === "false" ? typed("(") + text + typed(" as boolean)") : text;
  }

  /** TypeScript rejects a comparison of two numbers that it knows to differ. */
  #widened(code: Code, isLeft: boolean): string {
    const isConstant = code.kind === "literal" || (code.kind === "operator" && code.operands.length === 1);
    const mayBeKnown = isConstant || code.kind === "field";
    const isNarrow =
      code.kind === "name" ? this.#compared.has(code) : code.kind === "if" || (mayBeKnown && isLeft);
    if (code.kind === "name") this.#compared.add(code);
    const text = this.#operand(code, PRECEDENCE["+"]);
    return isNarrow ? typed("(") + text + typed(" as bigint)") : text;
  }
}
