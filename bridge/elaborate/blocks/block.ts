// A `do` block as a term. An assignment is a `let` of a new variable with the same name, and a loop is a `let rec`.

import { fail } from "../../syntax/failure.ts";
import type { Expression, Form, Identifier, Statement } from "../../syntax/tree.ts";
import { at } from "../../term/build.ts";
import { expose } from "../../term/substitute.ts";
import { node, type Term } from "../../term/term.ts";
import { nameOf } from "../binders.ts";
import { conditional, letIn } from "../branches.ts";
import { type Elaborator, inferred, sorted, unrefined } from "../elaborator.ts";
import { naming, type Typed } from "../scope.ts";
import { assigned } from "./assignments.ts";
import { declaredBy, Effects, type Mutable } from "./effects.ts";
import { Junction } from "./junction.ts";
import { loop } from "./loops.ts";
import { BlockState, type Exits, type Joined, spliced } from "./state.ts";

/** Statements that are still to be elaborated. */
type Sequence = { readonly first: Statement; readonly rest: Sequence } | undefined;

export function block(elaborator: Elaborator, syntax: Form<"block">, expected: Term | undefined): Typed {
  const { scope, unifier, evidence } = elaborator;
  const [opening, closing] = [
    { start: syntax.start, end: syntax.start + "do".length },
    { start: syntax.end - "end".length, end: syntax.end },
  ];
  if (expected?.sort === "proposition") fail("type", opening, "expected a proof, but a block gives a value");
  const effects = new Effects((name) => scope.lookup(name) !== undefined);
  const unfinished = "the block can get to its `end` with no `return`; give each path one";
  if (!effects.check(syntax.statements).endings.has("return")) fail("type", closing, unfinished);
  const result = expected ?? unifier.require(opening, "the type of this block");
  // A `match` would change a type that mentions its subject, so the statements are not told the block's.
  const junction = new Junction(elaborator, new Set(["return"]), [], result);
  const { answer } = junction;
  const leave: Exits["leave"] = (ending, value) =>
    value
      ? junction.leave(ending, [value])
      : node(
          "absurd",
          answer,
          evidence.impossibility(closing, () => unfinished),
        );
  const term = new Block(elaborator, effects, result).run(syntax.statements, { answer, leave });
  return { term: junction.close().apply(term), type: result };
}

class Block extends BlockState {
  readonly #effects: Effects;
  readonly #result: Term;

  constructor(elaborator: Elaborator, effects: Effects, result: Term) {
    super(elaborator);
    this.#effects = effects;
    this.#result = result;
  }

  run(statements: readonly Statement[], exits: Exits, rest?: Sequence): Term {
    return this.#sequence(
      statements.reduceRight<Sequence>((others, first) => ({ first, rest: others }), rest),
      exits,
    );
  }

  #sequence(sequence: Sequence, exits: Exits): Term {
    if (sequence === undefined) return exits.leave("next");
    const [{ first: statement, rest }, { elaborator }, { answer }] = [sequence, this, exits];
    const next = (): Typed => ({ term: this.#sequence(rest, exits), type: answer });
    const after = { start: statement.end, end: statement.end };
    switch (statement.kind) {
      case "variable": {
        const { type, value } = statement;
        const first = type
          ? elaborator.elaborate(value, sorted(elaborator, type, "type"))
          : unrefined(inferred(elaborator, value, "term"));
        return this.#set(statement, statement.name, first, answer, next);
      }
      case "assignment": {
        const mutable = at([...this.#effects.of(statement).assigned], 0);
        return this.#set(
          mutable,
          statement.name,
          assigned(elaborator, statement, mutable, this.valueOf(mutable).type),
          answer,
          next,
        );
      }
      case "binding":
        return elaborator.elaborate({ ...statement, kind: "let", body: spliced(after, next) }, answer).term;
      case "function":
        return elaborator.elaborate({ ...statement, kind: "letRec", body: spliced(after, next) }, answer)
          .term;
      case "claim":
        return letIn(
          elaborator,
          nameOf(statement.name),
          this.logically(() => this.#proof(statement)),
          answer,
          (bound) => {
            bound.isAnnotated = statement.claim !== undefined;
            return elaborator.scope.within({ names: [naming(bound.name, bound, bound.type)] }, next);
          },
        ).term;
      case "jump":
        return exits.leave(statement.word);
      case "return":
        return exits.leave("return", this.#returned(statement.value));
      case "loop":
        return loop(
          this,
          statement,
          (body) => this.#joined(statement, rest, exits, body),
          this.#assigned(statement),
          answer,
        );
      default:
        return rest === undefined || this.#takesIn(statement, rest.first)
          ? this.#branches(statement, exits, rest)
          : this.#joined(statement, rest, exits, (junction, inner) => {
              const term = this.#branches(statement, inner);
              return junction.close().apply(term);
            });
    }
  }

  /** In the order of their declarations. */
  #assigned(statement: Statement): Mutable[] {
    return [...this.#effects.of(statement).assigned].sort((one, other) => one.start - other.start);
  }

  #set(mutable: Mutable, name: Identifier, value: Typed, answer: Term, next: () => Typed): Term {
    return letIn(this.elaborator, nameOf(mutable.name), value, answer, (bound) => {
      bound.isAnnotated = mutable.type !== undefined;
      return this.holding([mutable], [bound], () => {
        this.elaborator.environment.observer?.enter(name, undefined, this.elaborator.scope);
        return next();
      });
    }).term;
  }

  #proof({ claim, proof }: Statement<"claim">): Typed {
    const { elaborator } = this;
    const type = claim && sorted(elaborator, claim, "proposition");
    if (claim && type && !proof) return { term: elaborator.evidence.blocks.assertion(type, claim), type };
    const written = proof ?? fail("internal", undefined, "a claim is empty");
    return type ? elaborator.elaborate(written, type) : inferred(elaborator, written, "proof");
  }

  /** If the block has no type to meet, the first `return` must not impose its refinement on the others. */
  #returned(value: Expression): Term {
    const { elaborator } = this;
    if (expose(this.#result).kind !== "unknown") return elaborator.elaborate(value, this.#result).term;
    return elaborator.convert(unrefined(inferred(elaborator, value, "term")), this.#result, value).term;
  }

  #goesOn(statements: readonly Statement[]): boolean {
    const last = statements.at(-1);
    return last === undefined || this.#effects.of(last).endings.has("next");
  }

  /**
   * Whether what follows an `if` can stand in the branches that go on: they hide no name, and there is only one of
   * them, or all that follows is the `return` of a name.
   */
  #takesIn(statement: Statement<"conditional" | "selection">, next: Statement): boolean {
    if (statement.kind === "selection") return false;
    const open = [statement.consequent, statement.alternative].filter((each) => this.#goesOn(each));
    const isSmall = next.kind === "return" && next.value.kind === "name";
    return (open.length === 1 || isSmall) && open.flat().every((each) => declaredBy(each).length === 0);
  }

  #branches(statement: Statement<"conditional" | "selection">, exits: Exits, rest?: Sequence): Term {
    const [{ elaborator }, { answer }] = [this, exits];
    const branch = (statements: readonly Statement[]) => (): Typed => ({
      term: this.run(statements, exits, this.#goesOn(statements) ? rest : undefined),
      type: answer,
    });
    if (statement.kind === "conditional") {
      const test = elaborator.elaborate(statement.condition, elaborator.library.bool).term;
      const bodies = [branch(statement.consequent), branch(statement.alternative)] as const;
      return conditional(elaborator, test, statement, answer, bodies).term;
    }
    const arms = statement.arms.map(({ statements, ...arm }): Form<"arm"> => {
      const span = { start: statements[0]?.start ?? arm.end, end: arm.end };
      return { ...arm, kind: "arm", bracket: "(", body: spliced(span, branch(statements)) };
    });
    return elaborator.elaborate({ ...statement, kind: "match", arms }, answer).term;
  }

  /** A statement as a term of its own, and then what follows it. `body` closes the junction. */
  #joined(statement: Statement, rest: Sequence, exits: Exits, body: Joined): Term {
    const mutables = this.#assigned(statement);
    const junction = new Junction(
      this.elaborator,
      this.#effects.of(statement).endings,
      this.copies(mutables),
      this.#result,
    );
    const leave: Exits["leave"] = (ending, value) =>
      junction.leave(ending, value ? [value] : mutables.map((each) => this.valueOf(each)));
    return junction.follow(
      body(junction, { answer: junction.answer, leave }),
      exits.answer,
      (ending, values) =>
        ending === "return"
          ? exits.leave(ending, at(values, 0))
          : this.holding(mutables, values, () =>
              ending === "next" ? this.#sequence(rest, exits) : exits.leave(ending),
            ),
    );
  }
}
