// Well-typed λert programs from seeds. One seed always gives the same program.
import { encodeDeclaration } from "../../../bridge/certificate/encode.ts";
import type { Workspace } from "../../../bridge/project/proving/workspace.ts";
import { apply } from "../../../bridge/term/build.ts";
import { ROOT_MODULE } from "../../../bridge/term/names.ts";
import { expose, substitute } from "../../../bridge/term/substitute.ts";
import {
  type Global,
  type Mode,
  NAT,
  type Term,
  type Variable,
  variable,
} from "../../../bridge/term/term.ts";
import { typeOf } from "../../../bridge/term/typing.ts";
import { proveText } from "../../prove.ts";
import { attempt, type Context, EMPTY, extend, Terms } from "./terms.ts";
import { type Declarations, PRELUDE, Random } from "./types.ts";

export interface Options {
  /** Whether the type must have no function, intersection or precondition in it. */
  readonly firstOrder?: boolean;
  /** About the depth of the term. */
  readonly size?: number;
}

/** Γ ⊢ term : type, with a substitution from Γ to Δ. Both contexts start with the type `parameters`. */
export interface Substitution {
  readonly parameters: readonly Variable[];
  readonly from: readonly Variable[];
  readonly term: Term;
  readonly type: Term;
  readonly to: readonly Variable[];
  /** One for each variable of `from`. That of a ghost is in ghost bars. */
  readonly values: readonly Term[];
}

export class Generator {
  /** It holds the prelude, and whatever is admitted. */
  readonly workspace: Workspace;
  readonly #declarations: Declarations;
  #names = 0;

  constructor(workspace: Workspace) {
    this.workspace = workspace;
    this.#declarations = {
      library: workspace.library,
      find: (name) => workspace.find({ module: ROOT_MODULE, name }),
    };
  }

  static async open(): Promise<Generator> {
    const { workspace, reports } = await proveText(PRELUDE);
    for (const { status, name } of reports) if (status !== "proved") throw new Error(`${name} is not proved`);
    return new Generator(workspace);
  }

  #search<Result>(seed: number, search: (terms: Terms, random: Random) => Result): Result {
    const random = new Random(seed);
    for (;;) {
      const found = attempt(() => search(new Terms(random, this.#declarations), random));
      if (found !== undefined) return found;
    }
  }

  /** A closed definition under a new name. It is not admitted. */
  definition(seed: number, { firstOrder = false, size = 4 }: Options = {}): Global {
    return this.#search(seed, (terms, random) => {
      const type = terms.types.type([], random.below(4), firstOrder);
      return this.declaration([], type, terms.term(type, EMPTY, size));
    });
  }

  /** A closed term, applied for as long as it is a function for which an argument can be found. */
  saturated(seed: number, term: Term): Term {
    const shape = expose(typeOf(term));
    if (shape.kind !== "pi") return term;
    const [parameter] = shape.operands;
    const terms = new Terms(new Random(seed), this.#declarations);
    const argument = attempt(() => terms.argument(parameter, parameter.type, EMPTY, 1));
    return argument === undefined ? term : this.saturated(seed + 1, apply(term, argument));
  }

  substitution(seed: number): Substitution {
    return this.#search(seed, (terms, random) => {
      const parameters = random.below(2) === 0 ? [] : [variable("A", "type")];
      const base = extend(EMPTY, parameters);
      const grow = (context: Context, mode: Mode): Context => {
        const { scope } = context;
        const type =
          mode === "proof" ? terms.types.proposition(scope) : random.pick([NAT, terms.types.type(scope, 1)]);
        return extend(context, [random.variable(mode, type)]);
      };
      const source = random.shuffled(["value", "value", "ghost", "proof"]).reduce(grow, base);
      const target = random.shuffled(["value", "ghost"]).reduce(grow, base);
      const [from, to] = [source, target].map(({ scope }) => scope.slice(parameters.length));
      const values = [];
      for (const each of from) {
        values.push(
          terms.argument(each, substitute(each.type, from.slice(0, values.length), values), target, 1),
        );
      }
      const type = terms.types.type(source.scope, random.below(3));
      return { parameters, from, term: terms.term(type, source, 3), type, to, values };
    });
  }

  /** A definition under a new name; or without a body, an abbreviation. */
  declaration(parameters: readonly Variable[], statement: Term, body?: Term): Global {
    const kind = body === undefined ? "abbreviation" : "definition";
    const name = `generated_${++this.#names}`;
    return { module: ROOT_MODULE, name, kind, parameters, statement, body, constructors: [] };
  }

  /** Has the kernel check a declaration, and throws its rejection. */
  admit(global: Global): void {
    const record = encodeDeclaration(global);
    this.workspace.ledger.admit(record);
    this.workspace.declare(global, record);
  }
}
