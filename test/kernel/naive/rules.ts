// The paper's figures, read from the conclusion upwards: a tree is judged anew wherever it stands, in an explicit Γ.

import { demand, invalid, nth } from "./tables.ts";
import {
  applied,
  type Binding,
  bind,
  binderOf,
  burn,
  type Compound,
  constructorTypes,
  FALSITY,
  fresh,
  instantiate,
  make,
  NAT,
  operand,
  passed,
  run,
  type Sort,
  same,
  TRUTH,
  type Tree,
  telescope,
  UNIT_TYPE,
  type Variable,
} from "./trees.ts";

export interface Entry {
  /** The variable as it is written in the tree being judged, and as it appears in results. */
  readonly written: Variable;
  readonly variable: Variable;
  readonly isGhost: boolean;
}
export type Context = readonly Entry[];

/** The tree has its abbreviations expanded, and one argument or variable for each application or former. */
export interface Judged {
  readonly sort: Sort;
  readonly tree: Tree;
  /** A term's type, or what a proof proves. Unit otherwise. */
  readonly of: Tree;
}

export const GHOST_USED = "a ghost is used as a value";

/** Γ↑ */
export function upgrade(context: Context): Context {
  return context.map((entry) => ({ ...entry, isGhost: false }));
}

/** Γ, x: A, if A is well formed. */
export function extend(context: Context, written: Variable): Context {
  const { mode } = written;
  const variable = fresh(mode, sorted(context, written.type, mode === "proof" ? "proposition" : "type").tree);
  return [...context, { written, variable, isGhost: mode === "ghost" }];
}

/** Judges what lies under a run of binders, which may be empty. */
export function under(context: Context, tree: Tree): Judged & { variables: Variable[]; whole: Tree } {
  const { variables: written, body } = run(tree);
  const inner = written.reduce(extend, context);
  const variables = inner.slice(context.length).map(({ variable }) => variable);
  const judged = judge(inner, body);
  return { ...judged, variables, whole: bind(variables, judged.tree) };
}

function underOne(context: Context, tree: Tree): Judged & { variable: Variable; whole: Tree } {
  const judged = under(context, tree);
  demand(judged.variables.length === 1, "not one binder");
  return { ...judged, variable: nth(judged.variables, 0) };
}

function sorted(context: Context, tree: Tree, ...sorts: Sort[]): Judged {
  const judged = judge(context, tree);
  return sorts.includes(judged.sort) ? judged : invalid(`not a ${sorts.join(" or a ")}`);
}

function check(context: Context, tree: Tree, sort: Sort, expected: Tree): Tree {
  const judged = sorted(context, tree, sort);
  return same(judged.of, expected) ? judged.tree : invalid("another type");
}

function ranges({ mode, type }: Variable, sort: Sort, expected: Tree): boolean {
  return (sort === "proof" ? mode === "proof" : mode === "value" || mode === "ghost") && same(type, expected);
}

const inhabitant = (sort: Sort): Sort => (sort === "type" ? "term" : "proof");
const formed = (sort: Sort, tree: Tree): Judged => ({ sort, tree, of: UNIT_TYPE });
const equation = (type: Tree, left: Tree, right: Tree): Tree => make("equal", type, left, right);
const former = (tag: "pi" | "sigma" | "lambda", variables: readonly Variable[], body: Tree): Tree =>
  variables.reduceRight((inner, variable) => make(tag, bind([variable], inner)), body);

// biome-ignore format: a table
const ARITIES: Partial<Record<Compound["tag"], number>> = {
  unitType: 0, natType: 0, truth: 0, falsity: 0, unit: 0, zero: 0, succ: 0, trivial: 0,
  construct: 1, ghost: 1, pi: 1, sigma: 1, lambda: 1, rfl: 1, uniq: 1, beta: 1, unfold: 1, etaTy: 1, lem: 1,
  sum: 2, inl: 2, inr: 2, absurd: 2, equal: 3, pair: 3, subst: 3, discr: 3, irTy: 4, irPr: 4, etaIr: 4, etaPr: 4,
};

export function judge(context: Context, tree: Tree): Judged {
  burn();
  if (tree.tag === "bind") return invalid("a binder out of place");
  if (tree.tag === "variable") {
    // Var, Var-Pr
    const { variable, isGhost } = context.findLast(({ written }) => written === tree) ?? invalid("unbound");
    demand(!isGhost, GHOST_USED);
    const { mode, type } = variable;
    return { sort: mode === "value" || mode === "ghost" ? "term" : mode, tree: variable, of: type };
  }
  demand(tree.operands.length === (ARITIES[tree.tag] ?? tree.operands.length), "another number of operands");
  const judged = judgeCompound(context, tree);
  return judged.sort === "proof"
    ? { ...judged, tree: { ...(judged.tree as Compound), isProof: true } }
    : judged;
}

function judgeCompound(context: Context, tree: Compound): Judged {
  const part = (position: number): Tree => operand(tree, position);
  const gives = (sort: Sort, of: Tree, ...operands: Tree[]): Judged => ({
    sort,
    tree: { ...tree, operands },
    of,
  });
  switch (tree.tag) {
    case "unitType":
    case "natType":
      return formed("type", tree);
    case "truth":
    case "falsity":
      return formed("proposition", tree);
    case "sum": {
      const left = sorted(context, part(0), "type", "proposition");
      return formed(left.sort, make("sum", left.tree, sorted(context, part(1), left.sort).tree));
    }
    case "pi": {
      const { variables, sort, tree: body } = under(context, part(0));
      return formed(sort, product(variables, sort, body));
    }
    case "sigma": {
      const { variables, sort, tree: body } = under(context, part(0));
      demand(variables.length > 0, "no binder");
      return formed(variables.reduceRight(pairSort, sort), former("sigma", variables, body));
    }
    case "equal": {
      const type = sorted(context, part(0), "type").tree;
      const side = (position: number): Tree => check(upgrade(context), part(position), "term", type);
      return formed("proposition", equation(type, side(1), side(2)));
    }
    case "unit":
      return gives("term", UNIT_TYPE);
    case "zero":
      return gives("term", NAT);
    case "succ":
      return gives("term", former("pi", [fresh("value", NAT)], NAT));
    case "trivial":
      return gives("proof", TRUTH);
    case "ghost": {
      const term = sorted(upgrade(context), part(0), "term");
      return gives("ghost", term.of, term.tree);
    }
    case "lambda": {
      const { variables, sort, tree: body, of } = under(context, part(0));
      demand(sort === "term" || sort === "proof", "not an inhabitant");
      const type = product(variables, sort === "term" ? "type" : "proposition", of);
      return { sort, tree: former("lambda", variables, body), of: type };
    }
    case "apply":
      demand(tree.operands.length > 1, "no argument");
      return tree.operands
        .slice(1)
        .reduce((callee, value) => apply(context, callee, value), judge(context, part(0)));
    case "pair": {
      const { sort, tree: type } = sorted(context, part(0), "type", "proposition");
      const binding = binderOf(type, "sigma");
      const first = argument(context, binding, sort, part(1));
      const second = instantiate(binding, first);
      return gives(
        inhabitant(sort),
        type,
        type,
        first,
        check(context, part(2), inhabitantOf(second), second),
      );
    }
    case "inl":
    case "inr": {
      const { sort, tree: type } = sorted(context, part(0), "type", "proposition");
      demand(type.tag === "sum", "not a sum");
      const side = operand(type, tree.tag === "inl" ? 0 : 1);
      return gives(inhabitant(sort), type, type, check(context, part(1), inhabitant(sort), side));
    }
    case "absurd": {
      const { sort, tree: type } = sorted(context, part(0), "type", "proposition");
      return gives(inhabitant(sort), type, type, check(context, part(1), "proof", FALSITY));
    }
    case "construct": {
      const type = sorted(context, part(0), "type").tree;
      return gives("term", nth(constructorTypes(type), tree.index ?? -1), type);
    }
    case "cases":
    case "natrec":
      return eliminate(context, tree);
    case "global":
      return global(context, tree);
    default: {
      const [proposition, ...operands] = axiom(context, tree);
      return gives("proof", proposition, ...operands);
    }
  }
}

/** Fn-WF, Intr-WF, Pre-WF; Univ-WF, Imp-WF */
function product(variables: readonly Variable[], sort: Sort, body: Tree): Tree {
  const modes =
    sort === "type" ? ["value", "ghost", "proof"] : sort === "proposition" ? ["ghost", "proof"] : [];
  demand(variables.length > 0 && variables.every(({ mode }) => modes.includes(mode)), "no such product");
  return former("pi", variables, body);
}

/** Pair-WF, Union-WF, Set-WF; Exists-WF, And-WF */
function pairSort(second: Sort, { mode }: Variable): Sort {
  const shape = `${mode} ${second}`;
  if (["value type", "ghost type", "value proposition"].includes(shape)) return "type";
  return ["ghost proposition", "proof proposition"].includes(shape) ? "proposition" : invalid("no such pair");
}

/** Whether a well-formed type or proposition has terms or proofs. */
export function inhabitantOf(tree: Tree): "term" | "proof" {
  if (tree.tag === "sum") return inhabitantOf(operand(tree, 0));
  if (tree.tag === "pi" || tree.tag === "sigma") {
    const { variable, body } = binderOf(tree, tree.tag);
    return variable.mode === "value" ? "term" : inhabitantOf(body);
  }
  return tree.tag === "truth" || tree.tag === "falsity" || tree.tag === "equal" ? "proof" : "term";
}

/** What stands for the variable of a former of the given sort. */
function argument(context: Context, { variable }: Binding, sort: Sort, tree: Tree): Tree {
  if (variable.mode === "proof") return check(context, tree, "proof", variable.type);
  if (variable.mode === "value") return check(context, tree, "term", variable.type);
  if (sort === "type") return check(context, tree, "ghost", variable.type);
  return check(upgrade(context), tree, "term", variable.type);
}

/** App, App-Ir, App-Pr, Spec, MP */
function apply(context: Context, { sort, tree, of }: Judged, written: Tree): Judged {
  demand(sort === "term" || sort === "proof", "not an inhabitant");
  const binding = binderOf(of, "pi");
  const value = argument(context, binding, sort === "term" ? "type" : "proposition", written);
  return { sort, tree: make("apply", tree, value), of: instantiate(binding, value) };
}

function global(context: Context, tree: Compound): Judged {
  const { kind, sort, statement } = tree.declaration ?? invalid("no such declaration");
  let rest = statement;
  const operands = tree.operands.map((written) => {
    const { mode, type } = rest.tag === "bind" ? rest.variable : invalid("too many arguments");
    const value =
      mode === "type"
        ? sorted(context, written, "type").tree
        : check(upgrade(context), written, mode === "proof" ? "proof" : "term", type);
    rest = instantiate(rest, value);
    return value;
  });
  demand(rest.tag !== "bind", "too few arguments");
  if (kind === "abbreviation") return formed(sort, rest);
  if (kind === "datatype") return formed("type", { ...tree, operands });
  return { sort: inhabitant(sort), tree: { ...tree, operands }, of: rest };
}

export interface Alternative {
  /** The fields, and what is built from them. */
  readonly fields: readonly Variable[];
  readonly built: Tree;
}

export function alternatives(type: Tree, tag: "cases" | "natrec"): Alternative[] {
  const field = (domain: Tree): Variable =>
    fresh(inhabitantOf(domain) === "term" ? "value" : "proof", domain);
  const isProof = inhabitantOf(type) === "proof";
  if (type.tag === "natType") {
    const predecessor = fresh(tag === "natrec" ? "ghost" : "value", NAT);
    return [
      { fields: [], built: make("zero") },
      { fields: [predecessor], built: make("apply", make("succ"), predecessor) },
    ];
  }
  demand(tag === "cases", "not a number");
  if (type.tag === "sum") {
    return (["inl", "inr"] as const).map((side, position) => {
      const content = field(operand(type, position));
      return { fields: [content], built: { ...make(side, type, content), isProof } };
    });
  }
  if (type.tag === "sigma") {
    const binding = binderOf(type, "sigma");
    const first = fresh(binding.variable.mode, binding.variable.type);
    const second = field(instantiate(binding, first));
    const built = { ...make("pair", type, isProof ? first : passed(first, first), second), isProof };
    return [{ fields: [first, second], built }];
  }
  return constructorTypes(type).map((constructorType, index) => {
    const { fields } = telescope(constructorType);
    const values = fields.map((each) => passed(each, each));
    return { fields, built: applied({ ...make("construct", type), index }, values) };
  });
}

/** What a branch binds: the fields, then a result or a hypothesis for each recursive one. */
export function branchVariables({ fields }: Alternative, motive: Tree, type: Tree, sort: Sort): Variable[] {
  const recursive = fields.filter((field) => same(field.type, type));
  const mode = sort === "type" ? "value" : "proof";
  return [...fields, ...recursive.map((field) => fresh(mode, instantiate(motive, field)))];
}

/** Every Let and Cases rule, Natrec, Rec and Ind. */
function eliminate(context: Context, tree: Compound): Judged {
  const motive = underOne(context, operand(tree, 0));
  demand(motive.sort === "type" || motive.sort === "proposition", "not a motive");
  const scrutinee =
    motive.sort === "type"
      ? sorted(context, operand(tree, 1), "term")
      : sorted(upgrade(context), operand(tree, 1), "term", "proof");
  demand(ranges(motive.variable, scrutinee.sort, scrutinee.of), "a motive for another type");
  const ways = alternatives(scrutinee.of, tree.tag === "natrec" ? "natrec" : "cases");
  demand(tree.operands.length === 2 + ways.length, "another number of branches");
  const branches = ways.map((way, position) => {
    const branch = under(context, operand(tree, 2 + position));
    const expected = branchVariables(way, motive.whole, scrutinee.of, motive.sort);
    demand(branch.sort === inhabitant(motive.sort), "a branch of another sort");
    demand(branch.variables.length === expected.length, "a branch with other binders");
    const mode = ({ mode }: Variable): string =>
      branch.sort === "proof" && mode === "ghost" ? "value" : mode;
    demand(branch.variables.map(mode).join() === expected.map(mode).join(), "a branch with other modes");
    const fits = same(
      bind(branch.variables, branch.of),
      bind(expected, instantiate(motive.whole, way.built)),
    );
    return fits ? branch.whole : invalid("a branch of another type");
  });
  const whole = make(tree.tag, motive.whole, scrutinee.tree, ...branches);
  return { sort: inhabitant(motive.sort), tree: whole, of: instantiate(motive.whole, scrutinee.tree) };
}

/** Subst and the axioms: the proposition proved, and then the operands as they were judged. */
function axiom(context: Context, tree: Compound): [Tree, ...Tree[]] {
  const part = (position: number): Tree => operand(tree, position);
  const term = (position: number): Judged => sorted(upgrade(context), part(position), "term");
  const termOf = (position: number, type: Tree): Tree =>
    check(upgrade(context), part(position), "term", type);
  const proofOf = (position: number, claim: Tree): Tree => check(context, part(position), "proof", claim);
  switch (tree.tag) {
    case "rfl": {
      const { tree: a, of } = term(0);
      return [equation(of, a, a), a];
    }
    case "subst": {
      const [motive, p] = [underOne(context, part(0)), sorted(context, part(1), "proof")];
      demand(motive.sort === "proposition" && p.of.tag === "equal", "not a motive and an equation");
      demand(ranges(motive.variable, "term", operand(p.of, 0)), "a motive for another type");
      const q = proofOf(2, instantiate(motive.whole, operand(p.of, 1)));
      return [instantiate(motive.whole, operand(p.of, 2)), motive.whole, p.tree, q];
    }
    case "uniq": {
      const a = termOf(0, UNIT_TYPE);
      return [equation(UNIT_TYPE, a, make("unit")), a];
    }
    case "discr": {
      const [a, b] = [term(0), term(1)];
      const type = make("sum", a.of, b.of);
      const p = proofOf(2, equation(type, make("inl", type, a.tree), make("inr", type, b.tree)));
      return [FALSITY, a.tree, b.tree, p];
    }
    case "beta": {
      const { tree: redex, of } = term(0);
      return [equation(of, redex, contract(redex)), redex];
    }
    case "unfold": {
      const { tree: use, of } = term(0);
      demand(use.tag === "global", "not a definition");
      return [equation(of, use, instantiate(nth(use.declaration?.others ?? [], 0), ...use.operands)), use];
    }
    case "etaTy": {
      const { tree: f, of } = term(0);
      const { mode, type } = binderOf(of, "pi").variable;
      demand(mode === "value", "not a function");
      const x = fresh(mode, type);
      return [equation(of, former("lambda", [x], make("apply", f, x)), f), f];
    }
    case "irTy": {
      const [result, f] = [sorted(context, part(0), "type").tree, term(1)];
      const { type } = binderOf(f.of, "pi").variable;
      demand(same(f.of, former("pi", [fresh("ghost", type)], result)), "another type");
      const [a, b] = [termOf(2, type), termOf(3, type)];
      const at = (value: Tree): Tree => make("apply", f.tree, make("ghost", value));
      return [equation(result, at(a), at(b)), result, f.tree, a, b];
    }
    case "irPr": {
      const [type, e] = [sorted(context, part(0), "type").tree, underOne(upgrade(context), part(1))];
      demand(e.variable.mode === "proof" && e.sort === "term" && same(e.of, type), "another type");
      const [p, q] = [proofOf(2, e.variable.type), proofOf(3, e.variable.type)];
      return [equation(type, instantiate(e.whole, p), instantiate(e.whole, q)), type, e.whole, p, q];
    }
    case "etaIr":
    case "etaPr": {
      const [f, p] = [term(0), underOne(context, part(3))];
      const g = termOf(1, f.of);
      const binding = binderOf(f.of, "pi");
      const { mode, type } = binding.variable;
      demand(mode === (tree.tag === "etaIr" ? "ghost" : "proof"), "another product");
      demand(p.sort === "proof" && ranges(p.variable, inhabitantOf(type), type), "another binder");
      const i = mode === "ghost" ? termOf(2, type) : proofOf(2, type);
      const at = (callee: Tree): Tree => make("apply", callee, passed(binding.variable, p.variable));
      demand(same(p.of, equation(instantiate(binding, p.variable), at(f.tree), at(g))), "another equation");
      return [equation(f.of, f.tree, g), f.tree, g, i, p.whole];
    }
    case "lem": {
      const claim = sorted(context, part(0), "proposition").tree;
      return [make("sum", claim, former("pi", [fresh("proof", claim)], FALSITY)), claim];
    }
    default:
      throw new Error(`no rule for ${tree.tag}`);
  }
}

/** The right side of each β rule, for a well-typed left side. */
function contract(redex: Tree): Tree {
  if (redex.tag === "apply") return instantiate(binderOf(operand(redex, 0), "lambda"), operand(redex, 1));
  demand(redex.tag === "cases" || redex.tag === "natrec", "not a redex");
  const scrutinee = operand(redex, 1);
  const [left, right] = [2, 3].map((position) => redex.operands[position] ?? UNIT_TYPE) as [Tree, Tree];
  const again = (value: Tree): Tree => ({ ...redex, operands: redex.operands.with(1, value) });
  if (scrutinee.tag === "pair") return instantiate(left, operand(scrutinee, 1), operand(scrutinee, 2));
  if (scrutinee.tag === "inl") return instantiate(left, operand(scrutinee, 1));
  if (scrutinee.tag === "inr") return instantiate(right, operand(scrutinee, 1));
  if (scrutinee.tag === "zero") return left;
  const values: Tree[] = [];
  let head = scrutinee;
  for (; head.tag === "apply"; head = operand(head, 0)) values.unshift(operand(head, 1));
  if (head.tag === "succ") return instantiate(right, ...values, ...values.map(again));
  demand(head.tag === "construct", "not a redex");
  const [type, index] = [operand(head, 0), head.index ?? -1];
  const { fields } = nth(alternatives(type, "cases"), index);
  const recursive = values.filter((_, position) => same(nth(fields, position).type, type));
  return instantiate(operand(redex, 2 + index), ...values, ...recursive.map(again));
}
