// A first-order problem as shared terms, with its definitions expanded and its datatypes turned into laws.

import { fail } from "../../syntax/failure.ts";
import { at } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import type { Builder } from "./builder.ts";
import { Datatypes, type Law } from "./datatypes.ts";
import { Lifting } from "./lifting.ts";
import { type Node, Terms } from "./terms.ts";
import type { Call, Constructor, Problem, Term, Variable } from "./tree.ts";

export interface Script {
  readonly assertions: readonly Node[];
  readonly laws: readonly Law[];
}

/** If the problem is ground, the instances of the laws decide the assertions. */
export function scriptOf({ assumptions, isGround }: Problem, builder: Builder): Script {
  const expansion = new Expansion(builder);
  const lifting = new Lifting(expansion.terms);
  const assertions = assumptions.map(({ formula }) => lifting.apply(expansion.of(formula)));
  return { assertions, laws: expansion.datatypes.laws(assertions, isGround) };
}

class Expansion {
  readonly terms = new Terms();
  readonly datatypes: Datatypes;
  /** A definition is expanded once, and arguments are substituted into that. So a variable has only one value. */
  readonly #nodes = new Map<Term | Variable, Node>();

  constructor(builder: Builder) {
    this.datatypes = new Datatypes(builder, this.terms);
  }

  of(term: Term): Node {
    if (term.kind === "variable") return this.#variable(term.variable, false);
    if (term.kind === "numeral") return this.terms.numeral(term.value);
    return obtain(this.#nodes, term, () => this.#expand(term));
  }

  #variable(variable: Variable, isBound: boolean): Node {
    return obtain(this.#nodes, variable, () => this.terms.call({ ...variable, domain: [], isBound }));
  }

  #expand(term: Term): Node {
    switch (term.kind) {
      case "operation":
        return this.terms.apply(term.operator, this.#operands(term));
      case "call":
        return this.#call(term, this.#operands(term));
      case "let": {
        // One `let` may bind more names than the stack has room for.
        let body: Term = term;
        for (; body.kind === "let"; body = at(body.operands, 1))
          this.#nodes.set(body.variable, this.of(at(body.operands, 0)));
        return this.of(body);
      }
      case "match":
        return this.#match(term);
      case "∀":
      case "∃": {
        const variables = term.variables.map((each) => this.#variable(each, true));
        return this.terms.quantify(term.kind, variables, this.of(at(term.operands, 0)));
      }
      default:
        return fail("internal", undefined, "a first-order problem has a function as a value");
    }
  }

  #operands({ operands }: Term): Node[] {
    return operands.map((each) => this.of(each));
  }

  #call({ callee, sort }: Call, given: readonly Node[]): Node {
    const { terms, datatypes } = this;
    if (callee.kind === "constructor")
      return terms.call(at(datatypes.symbolsOf(sort).constructors, callee.index), ...given);
    if (callee.kind !== "defined") return terms.call(callee, ...given);
    const { inspects, divides, variables } = callee;
    if (divides !== undefined) return terms.divide(divides, at(given, 0), at(given, 1));
    if (inspects !== undefined)
      return inspects.position === undefined
        ? datatypes.test(at(given, 0), inspects.variant.index)
        : this.#field(at(given, 0), inspects.variant, inspects.position);
    const body = this.of(callee.body ?? fail("internal", callee.span, "this function has no body"));
    if (given.length === 0) return body;
    const values = new Map(variables.map((each, index) => [this.#variable(each, false), at(given, index)]));
    return terms.substitute(body, values);
  }

  #field(value: Node, { index }: Constructor, position: number): Node {
    const { selectors } = at(this.datatypes.symbolsOf(value.sort).constructors, index);
    return this.terms.call(at(selectors, position), value);
  }

  #match({ operands, patterns }: Term & { readonly kind: "match" }): Node {
    const value = this.of(at(operands, 0));
    const branches = patterns.map(({ variant, variables }, index) => {
      for (const [position, each] of variables.entries())
        this.#nodes.set(each, variant === undefined ? value : this.#field(value, variant, position));
      return this.of(at(operands, index + 1));
    });
    return branches.reduceRight((rest, branch, index) => {
      const { variant } = at(patterns, index);
      return variant === undefined
        ? branch
        : this.terms.of("if", this.datatypes.test(value, variant.index), branch, rest);
    });
  }
}
