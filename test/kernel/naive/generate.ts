// Random well-typed types, propositions, terms, proofs and declarations. A dead end throws `Invalid`.

import type { Random } from "./random.ts";
import { alternatives, branchVariables, type Context, inhabitantOf, judge, upgrade } from "./rules.ts";
import { demand, Invalid, invalid, type Kind, nth } from "./tables.ts";
import {
  applied,
  bind,
  binderOf,
  burn,
  constructorTypes,
  type Declaration,
  FALSITY,
  fresh,
  instantiate,
  type Mode,
  make,
  NAT,
  operand,
  passed,
  same,
  TRUTH,
  type Tree,
  UNIT_TYPE,
  type Variable,
} from "./trees.ts";

const enter = (context: Context, ...variables: Variable[]): Context => [
  ...context,
  ...variables.map((variable) => ({ written: variable, variable, isGhost: variable.mode === "ghost" })),
];
const usable = (context: Context): Variable[] =>
  context.filter(({ isGhost }) => !isGhost).map(({ variable }) => variable);
const over = (tag: "pi" | "sigma" | "lambda", variable: Variable, body: Tree): Tree =>
  make(tag, bind([variable], body));

export class Generator {
  /** What may be referred to. */
  readonly declarations: Declaration[] = [];
  readonly #random: Random;
  /** Terms made so far, to be used again under further binders. */
  #terms: { context: Context; type: Tree; term: Tree }[] = [];

  constructor(random: Random) {
    this.#random = random;
  }

  /** The roots of a declaration. */
  roots(kind: Kind, depth: number): Tree[] {
    this.#terms = [];
    const isSchematic = kind === "abbreviation" || kind === "datatype";
    const parameters = this.#random.oneIn(3) ? [fresh("type", UNIT_TYPE)] : [];
    if (isSchematic && this.#random.oneIn(2)) parameters.push(this.#variable(enter([], ...parameters), 1));
    const context = enter([], ...parameters);
    return this.#bodies(kind, context, depth).map((body) => bind(parameters, body));
  }

  #bodies(kind: Kind, context: Context, depth: number): Tree[] {
    if (kind === "abbreviation") return [this.#classifier(context, depth)];
    if (kind === "datatype") return [UNIT_TYPE, ...[0, 2, 3].map((size) => this.#variant(context, size))];
    const body = kind === "theorem" ? this.#proof(context, depth) : this.#anyTerm(context, depth);
    return [judge(context, body).of, body];
  }

  #variant(outer: Context, size: number): Tree {
    const self = fresh("type", UNIT_TYPE);
    const fields = (context: Context, count: number): Tree => {
      if (count === 0) return self;
      if (this.#random.oneIn(2)) return over("pi", fresh("value", self), fields(context, count - 1));
      const field = this.#variable(context, 1);
      return over("pi", field, fields(enter(context, field), count - 1));
    };
    return bind([self], fields(outer, this.#random.below(size + 1)));
  }

  #either(...choices: (() => Tree)[]): Tree {
    burn();
    for (let tries = 0; tries < 4; tries++) {
      try {
        return this.#random.pick(choices)();
      } catch (error) {
        if (!(error instanceof Invalid)) throw error;
      }
    }
    return invalid("a dead end");
  }

  #variable(context: Context, depth: number, modes: readonly Mode[] = ["value", "ghost", "proof"]): Variable {
    const mode = this.#random.pick(modes);
    return fresh(mode, mode === "proof" ? this.#proposition(context, depth) : this.#type(context, depth));
  }

  #binder(
    tag: "pi" | "sigma" | "lambda",
    context: Context,
    variable: Variable,
    body: (inner: Context) => Tree,
  ): Tree {
    return over(tag, variable, body(enter(context, variable)));
  }

  #classifier(context: Context, depth: number): Tree {
    return this.#random.oneIn(2) ? this.#type(context, depth) : this.#proposition(context, depth);
  }

  #global(context: Context, kind: Kind): Tree {
    const declaration = this.#random.pick(this.declarations.filter((each) => each.kind === kind));
    const operands: Tree[] = [];
    for (let rest = declaration.statement; rest.tag === "bind"; ) {
      const { mode, type } = rest.variable;
      const value = mode === "type" ? this.#type(context, 0) : this.#inhabit(upgrade(context), type, 0);
      operands.push(value);
      rest = instantiate(rest, judge(upgrade(context), value).tree);
    }
    return { tag: "global", declaration, operands };
  }

  /** Types and propositions come as the checker would give them, so that they can be compared. */
  #type(context: Context, depth: number): Tree {
    const less = depth - 1;
    const former = (tag: "pi" | "sigma", modes: Mode[], body: (inner: Context) => Tree) => () =>
      this.#binder(tag, context, this.#variable(context, less, modes), body);
    const type = (inner: Context): Tree => this.#type(inner, less);
    const parameter = () => this.#random.pick(usable(context).filter(({ mode }) => mode === "type"));
    if (depth <= 0)
      return this.#either(
        () => NAT,
        () => NAT,
        () => NAT,
        () => UNIT_TYPE,
        parameter,
      );
    return this.#either(
      () => type(context),
      () => make("sum", type(context), type(context)),
      former("pi", ["value", "ghost", "proof"], type),
      former("sigma", ["value", "ghost"], type),
      former("sigma", ["value"], (inner) => this.#proposition(inner, less)),
      () => judge(context, this.#global(context, "datatype")).tree,
    );
  }

  #proposition(context: Context, depth: number): Tree {
    const less = depth - 1;
    const inner = (each: Context): Tree => this.#proposition(each, less);
    const equation = (): Tree => {
      const { tree, of } = judge(upgrade(context), this.#anyTerm(upgrade(context), depth));
      const other = this.#random.oneIn(4) ? this.#inhabit(upgrade(context), of, 1) : tree;
      return judge(context, make("equal", of, tree, other)).tree;
    };
    if (depth <= 0) return this.#either(equation, equation, () => this.#random.pick([TRUTH, FALSITY]));
    const quantified = (tag: "pi" | "sigma") => () =>
      this.#binder(tag, context, this.#variable(context, less, ["ghost", "proof"]), inner);
    return this.#either(
      equation,
      () => make("sum", inner(context), inner(context)),
      quantified("pi"),
      quantified("sigma"),
    );
  }

  #anyTerm(context: Context, depth: number): Tree {
    const variable = () =>
      this.#random.pick(usable(context).filter(({ mode }) => mode === "value" || mode === "ghost"));
    const typed = () => this.#inhabit(context, this.#type(context, Math.min(depth, 2)), depth);
    if (depth <= 0) return this.#either(variable, variable, typed);
    const lambda = () =>
      this.#binder("lambda", context, this.#variable(context, 0), (inner) => this.#anyTerm(inner, depth - 1));
    return this.#either(
      typed,
      typed,
      lambda,
      () =>
        this.#apply(
          context,
          this.#either(variable, lambda, () => this.#global(context, "definition")),
          depth,
        ),
      () => this.#eliminate(context, depth, (inner) => this.#type(inner, 1)),
    );
  }

  #apply(context: Context, callee: Tree, depth: number): Tree {
    const { of } = judge(context, callee);
    if (of.tag !== "pi") return callee;
    const once = make("apply", callee, this.#argument(context, of, binderOf(of, "pi").variable, depth - 1));
    return this.#random.oneIn(2) ? once : this.#apply(context, once, depth);
  }

  #argument(context: Context, former: Tree, variable: Variable, depth: number): Tree {
    const value = this.#inhabit(variable.mode === "ghost" ? upgrade(context) : context, variable.type, depth);
    return inhabitantOf(former) === "term" ? passed(variable, value) : value;
  }

  /** A term of the type, or a proof of the proposition. */
  #inhabit(context: Context, type: Tree, depth: number): Tree {
    const having = (wanted: Tree) => () =>
      this.#random.pick(usable(context).filter((each) => each.mode !== "type" && same(each.type, wanted)));
    const again = (): Tree =>
      this.#random.pick(
        this.#terms.filter(
          (made) =>
            made.context.every(
              ({ variable, isGhost }, level) =>
                variable === context[level]?.variable && isGhost === context[level].isGhost,
            ) && same(made.type, type),
        ),
      ).term;
    const introduce = () => this.#introduce(context, type, depth - 1);
    const choices = [having(type), having(type), again, introduce, introduce, introduce];
    if (context.some(({ variable }) => variable.type.tag === "falsity")) {
      choices.push(() => make("absurd", type, having(FALSITY)()));
    }
    const redex = (): Tree => {
      const bound = this.#variable(
        context,
        0,
        inhabitantOf(type) === "term" ? undefined : ["ghost", "proof"],
      );
      const callee = this.#binder("lambda", context, bound, (inner) => this.#inhabit(inner, type, depth - 1));
      return make("apply", callee, this.#argument(context, type, bound, depth - 1));
    };
    if (depth > 0) choices.push(redex, () => this.#eliminate(context, depth, () => type));
    const term = this.#either(...choices);
    this.#terms.push({ context, type, term });
    return term;
  }

  #introduce(context: Context, type: Tree, depth: number): Tree {
    switch (type.tag) {
      case "unitType":
        return make("unit");
      case "truth":
        return make("trivial");
      case "natType":
        return this.#random.oneIn(2)
          ? make("zero")
          : applied(make("succ"), [this.#inhabit(context, NAT, depth)]);
      case "equal":
        demand(same(operand(type, 1), operand(type, 2)), "two sides");
        return make("rfl", operand(type, 1));
      case "sum": {
        const side = this.#random.below(2);
        return make(side === 0 ? "inl" : "inr", type, this.#inhabit(context, operand(type, side), depth));
      }
      case "pi": {
        const binding = binderOf(type, "pi");
        const bound = fresh(binding.variable.mode, binding.variable.type);
        return this.#binder("lambda", context, bound, (inner) =>
          this.#inhabit(inner, instantiate(binding, bound), depth),
        );
      }
      case "sigma": {
        const binding = binderOf(type, "sigma");
        const first = this.#argument(context, type, binding.variable, depth);
        const rest = instantiate(binding, judge(upgrade(context), first).tree);
        return make("pair", type, first, this.#inhabit(context, rest, depth));
      }
      default: {
        const index = depth < -1 ? 0 : this.#random.below(constructorTypes(type).length);
        let term: Tree = { ...make("construct", type), index };
        for (let { of } = judge(context, term); of.tag === "pi"; { of } = judge(context, term)) {
          term = make("apply", term, this.#argument(context, of, binderOf(of, "pi").variable, depth));
        }
        return term;
      }
    }
  }

  #eliminate(context: Context, depth: number, motiveIn: (inner: Context) => Tree, given?: Tree): Tree {
    const scrutinee = given ?? this.#anyTerm(context, Math.min(depth - 1, 1));
    const { sort, of } = judge(context, scrutinee);
    const tag = of.tag === "natType" && this.#random.oneIn(2) ? "natrec" : "cases";
    const ways = alternatives(of, tag);
    const subject = fresh(sort === "proof" ? "proof" : this.#random.pick(["value", "ghost"] as const), of);
    const body = motiveIn(enter(context, subject));
    const motive = bind([subject], body);
    const branches = ways.map((way) => {
      const variables = branchVariables(
        way,
        motive,
        of,
        inhabitantOf(body) === "term" ? "type" : "proposition",
      );
      return bind(
        variables,
        this.#inhabit(enter(context, ...variables), instantiate(motive, way.built), depth - 1),
      );
    });
    return make(tag, motive, scrutinee, ...branches);
  }

  #proof(outer: Context, depth: number): Tree {
    // Every term that a proof holds is typed in Γ↑.
    const context = upgrade(outer);
    const less = depth - 1;
    const proposition = (inner: Context): Tree => this.#proposition(inner, 1);
    const lambda = () =>
      this.#binder("lambda", context, this.#variable(context, 1, ["ghost", "proof"]), (inner) =>
        this.#proof(inner, less),
      );
    const axiom = () => this.#axiom(context, Math.max(less, 1));
    if (depth <= 0) return axiom();
    return this.#either(
      axiom,
      axiom,
      lambda,
      () => this.#inhabit(context, this.#proposition(context, 2), less),
      () =>
        this.#apply(
          context,
          this.#either(lambda, () => this.#global(context, "theorem")),
          depth,
        ),
      () => this.#eliminate(context, depth, proposition),
      () => this.#eliminate(context, depth, proposition, this.#proof(context, less)),
      () => this.#rewrite(context, this.#proof(context, less)),
    );
  }

  /** From a = b, that t[a] = t[b] or t[b] = t[a], for some t. */
  #rewrite(context: Context, equation: Tree): Tree {
    const { of } = judge(context, equation);
    demand(of.tag === "equal", "not an equation");
    const hole = fresh("value", operand(of, 0));
    const inner = enter(context, hole);
    const around = judge(inner, this.#random.oneIn(2) ? hole : this.#anyTerm(inner, 1));
    const start = instantiate(bind([hole], around.tree), operand(of, 1));
    const sides = this.#random.oneIn(2) ? [start, around.tree] : [around.tree, start];
    const proof = make(
      "subst",
      bind([hole], make("equal", around.of, ...sides)),
      equation,
      make("rfl", start),
    );
    judge(context, proof);
    return proof;
  }

  #axiom(context: Context, depth: number): Tree {
    const term = (): Tree => this.#anyTerm(context, depth);
    const [x, ghost] = [this.#variable(context, 0, ["value"]), this.#variable(context, 0, ["ghost"])];
    const hypothesis = fresh("proof", TRUTH);
    const lambda = (bound: Variable): Tree =>
      this.#binder("lambda", context, bound, (inner) => this.#anyTerm(inner, depth - 1));
    const value = (bound: Variable): Tree => this.#inhabit(context, bound.type, 1);
    const result = (callee: Tree): Tree => binderOf(judge(context, callee).of, "pi").body;
    const extensionality = (tag: "etaIr" | "etaPr", bound: Variable) => (): Tree => {
      const [callee, other] = [lambda(bound), fresh(bound.mode, bound.type)];
      return make(
        tag,
        callee,
        callee,
        value(bound),
        bind([other], make("rfl", applied(callee, [passed(other, other)]))),
      );
    };
    const constructed = (): Tree => this.#introduce(context, this.#type(context, 1), 1);
    const choices = [
      () => make("rfl", term()),
      () => make("uniq", this.#inhabit(context, UNIT_TYPE, depth)),
      () =>
        make(
          "lem",
          this.#either(
            () => this.#proposition(context, 1),
            () => this.#global(context, "abbreviation"),
          ),
        ),
      () => make("unfold", this.#global(context, "definition")),
      () => make("beta", this.#apply(context, lambda(this.#variable(context, 0)), depth)),
      () =>
        make(
          "beta",
          this.#eliminate(context, depth, (inner) => this.#type(inner, 1), constructed()),
        ),
      () =>
        make(
          "beta",
          this.#eliminate(context, depth, () => NAT, constructed()),
        ),
      () => make("etaTy", lambda(x)),
      () => {
        const callee = lambda(ghost);
        return make("irTy", result(callee), callee, value(ghost), value(ghost));
      },
      () => {
        const callee = lambda(hypothesis);
        return make("irPr", result(callee), operand(callee, 0), value(hypothesis), value(hypothesis));
      },
      extensionality("etaIr", ghost),
      extensionality("etaPr", hypothesis),
      () => {
        const [type, sides] = [make("sum", x.type, ghost.type), [value(x), value(ghost)]];
        const clash = fresh(
          "proof",
          make("equal", type, make("inl", type, nth(sides, 0)), make("inr", type, nth(sides, 1))),
        );
        return over("lambda", clash, make("discr", ...sides, clash));
      },
    ];
    const checked = (proof: Tree): Tree => {
      judge(context, proof);
      return proof;
    };
    return this.#either(...choices.map((choice) => () => checked(choice())));
  }
}
