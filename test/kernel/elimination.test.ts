// Every elimination and its β rules, from one table of the ways in which each type is built.
import { test } from "uvu";
import { apply, applyAll, argumentFor, at, close, successor } from "../../bridge/term/build.ts";
import { substitute } from "../../bridge/term/substitute.ts";
import {
  compound,
  construct,
  globalUse,
  type Mode,
  NAT,
  node,
  type Term,
  TRUTH,
  UNIT,
  UNIT_TYPE,
  type Variable,
  variable,
  ZERO,
} from "../../bridge/term/term.ts";
import {
  A,
  about,
  arrow,
  B,
  bind,
  bindPr,
  both,
  cases,
  datatype,
  equal,
  exists,
  forall,
  ghost,
  ghostly,
  given,
  ILL_FORMED_TYPE,
  n,
  P,
  p,
  Q,
  sigma,
  some,
  sum,
} from "./notation.ts";
import { GHOST_COMPUTES, ILL_FORMED, judge, type Row } from "./verdict.ts";

interface Alternative {
  readonly beta: string;
  readonly fields: readonly Variable[];
  readonly value: Term;
}

interface Family {
  readonly tag: "cases" | "natrec";
  readonly type: Term;
  /** The rule into a type, and the rule into a proposition. */
  readonly rules: readonly [string | undefined, string | undefined];
  readonly alternatives: readonly Alternative[];
}

const X = variable("X", "type");
/** leaf | fork (left) (x: X) (right) | tagged ‖k‖ (u: k = 0) */
const TREE_OF = datatype(
  "Tree",
  [X],
  (self) => self,
  (self) => arrow(self, arrow(X, arrow(self, self))),
  (self) => forall(NAT, (k) => given(equal(k, ZERO), self)),
);
const TREE = globalUse(TREE_OF, [A]);

function isZero(x: Term): Term {
  return equal(x, ZERO);
}

function field(type: Term, mode: Mode = type.sort === "type" ? "value" : "proof"): Variable {
  return variable("y", mode, type);
}

function pairs(
  type: Term,
  first: Variable,
  second: (x: Term) => Term,
  beta = "",
): Pick<Family, "tag" | "type" | "alternatives"> {
  const other = field(second(first));
  const value = node("pair", type, type.sort === "type" ? argumentFor(first, first) : first, other);
  return { tag: "cases", type, alternatives: [{ beta, fields: [first, other], value }] };
}

function sums(left: Term, right: Term): Pick<Family, "tag" | "type" | "alternatives"> {
  const type = sum(left, right);
  const [x, y] = [field(left), field(right)];
  const alternatives = [
    { beta: "β_left", fields: [x], value: node("inl", type, x) },
    { beta: "β_right", fields: [y], value: node("inr", type, y) },
  ];
  return { tag: "cases", type, alternatives };
}

function numbers(tag: Family["tag"]): Pick<Family, "tag" | "type" | "alternatives"> {
  const predecessor = field(NAT, tag === "natrec" ? "ghost" : "value");
  const alternatives = [
    { beta: "β_zero", fields: [], value: ZERO },
    { beta: "β_succ", fields: [predecessor], value: successor(predecessor) },
  ];
  return { tag, type: NAT, alternatives };
}

function trees(): Pick<Family, "tag" | "type" | "alternatives"> {
  const fork = [field(TREE), field(A), field(TREE)];
  const k = field(NAT, "ghost");
  const u = field(isZero(k));
  const alternatives = [
    { beta: "β of leaf", fields: [], value: construct(TREE, 0) },
    { beta: "β of fork", fields: fork, value: applyAll(construct(TREE, 1), fork) },
    { beta: "β of tagged", fields: [k, u], value: apply(construct(TREE, 2), ghost(k), u) },
  ];
  return { tag: "cases", type: TREE, alternatives };
}

const FAMILIES: readonly Family[] = [
  { rules: ["Let-Pair", "Let-Pair-Pr"], ...pairs(sigma(NAT, about), field(NAT), about, "β_pair") },
  { rules: ["Let-Set", "Let-Set-Pr"], ...pairs(sigma(NAT, isZero), field(NAT), isZero, "β_set") },
  { rules: ["Let-Ir", "Let-Ir-Pr"], ...pairs(exists(NAT, about), field(NAT, "ghost"), about, "β_repr") },
  { rules: ["Cases", "Cases-Pr"], ...sums(A, B) },
  { rules: ["Natrec", undefined], ...numbers("natrec") },
  { rules: ["Rec", "Ind"], ...numbers("cases") },
  { rules: ["Rec", "Ind"], ...trees() },
  { rules: [undefined, "Let-And"], ...pairs(both(P, Q), field(P), () => Q) },
  { rules: [undefined, "Cases-Or"], ...sums(P, Q) },
  { rules: [undefined, "Let-Exists"], ...pairs(exists(NAT, isZero), field(NAT, "ghost"), isZero) },
];

/** A branch that binds the fields and a result for each recursive one, and whose body uses all it may. */
function branchFor(
  { type }: Family,
  { fields, value }: Alternative,
  goal: (z: Term) => Term,
): { binders: Variable[]; body: Term } {
  const binders = [
    ...fields,
    ...fields.filter((each) => each.type === type).map((each) => field(goal(each))),
  ];
  const result = goal(value);
  const asGhost = (each: Variable): Variable =>
    result.sort === "proposition" && each.mode === "value" ? field(each.type, "ghost") : each;
  const body = binders.reduce((rest, each) => {
    const parameter = field(each.type, asGhost(each).mode);
    return apply(node("lambda", parameter, rest), result.sort === "type" ? argumentFor(each, each) : each);
  }, some(result));
  return { binders, body };
}

function eliminationRows(family: Family, rule: string, into: "type" | "proposition"): Row[] {
  const { tag, type, alternatives } = family;
  const onProof = type.sort === "proposition";
  const goal = (z: Term): Term => (onProof ? P : into === "type" ? about(z, type) : equal(z, z, type));
  const motive = (onProof ? bindPr : bind)(type, goal);
  const parts = alternatives.map((alternative) => branchFor(family, alternative, goal));
  const branches = parts.map(({ binders, body }) => close("bind", binders, body));
  const scrutinee = some(type);
  const using = (given: Term[]): Term => compound(tag, [motive, scrutinee, ...given]);
  const on = (first: Term, second: Term): Term => compound(tag, [first, second, ...branches]);
  const early = tag === "natrec" ? "Natrec" : "Cases";
  const unlike = `${rule}: the motive must bind one variable like the scrutinee`;
  const other = into === "type" ? UNIT_TYPE : TRUTH;
  const rows: Row[] = [
    ["accepted", using(branches), goal(scrutinee)],
    ["the motive is a term", on(bind(NAT, n), scrutinee), `${early}: the motive is not well formed`],
    ["the motive is ill formed", on(bind(NAT, ILL_FORMED_TYPE), scrutinee), ILL_FORMED],
    ["the motive binds another type", on(bind(UNIT_TYPE, other), scrutinee), unlike],
    ["the motive binds nothing", on(other, scrutinee), unlike],
    ["the scrutinee has another type", on(motive, UNIT), unlike.replace(rule, early)],
    ["a branch is missing", using(branches.slice(0, -1)), `${rule}: a premise is missing`],
    ["a branch too many", using([...branches, some(other)]), `${rule}: there are too many premises`],
  ];
  if (onProof) {
    rows.push([
      "into a type",
      on(bindPr(type, NAT), scrutinee),
      `${rule}: a proof cannot flow into a program`,
    ]);
  } else {
    const expected = into === "type" ? GHOST_COMPUTES : goal(ghostly(type));
    rows.push(["a scrutinee in Γ↑", on(motive, ghostly(type)), expected]);
  }
  parts.forEach(({ binders, body }, index) => {
    const add = (fault: string, bound: Variable[], inner: Term, reason: string): void => {
      const subject = using(branches.with(index, close("bind", bound, inner)));
      rows.push([`branch ${index} ${fault}`, subject, `${rule}: ${reason}`]);
    };
    add("has another result", binders, some(other), "a branch does not fit the motive");
    add(
      "is of another sort",
      binders,
      into === "type" ? p : n,
      `a branch must be a ${into === "type" ? "term" : "proof"}`,
    );
    add("binds one too many", [...binders, field(NAT)], body, "a branch binds too many variables");
    binders.forEach((bound, position) => {
      const before = binders.slice(0, position);
      add(`binds only ${position}`, before, some(other), "a branch binds too few variables");
      add(
        `binds ${position} at another type`,
        [...before, field(UNIT_TYPE)],
        some(other),
        "a branch binds the wrong type",
      );
      if (into === "proposition" || bound.mode === "proof") return;
      const swapped = field(bound.type, bound.mode === "ghost" ? "value" : "ghost");
      add(
        `binds ${position} in the other mode`,
        [...before, swapped],
        some(other),
        `a branch must bind a ${bound.mode} variable`,
      );
    });
  });
  return rows.map(([name, ...rest]) => [`${rule} on ${type.kind}: ${name}`, ...rest]);
}

/** Each redex is stated for all values of its fields, and its contractum is worked out by the bridge. */
function betaRows(family: Family, rule: string): Row[] {
  const { tag, type, alternatives } = family;
  const goal = (z: Term): Term => about(z, type);
  const parts = alternatives.map((alternative) => branchFor(family, alternative, goal));
  const branches = parts.map(({ binders, body }) => close("bind", binders, body));
  const on = (scrutinee: Term, given: Term[] = branches): Term =>
    compound(tag, [bind(type, goal), scrutinee, ...given]);
  return alternatives.flatMap(({ beta, fields, value }, index): Row[] => {
    const { binders, body } = at(parts, index);
    const values: Term[] = [];
    for (const each of fields) {
      const domain = substitute(each.type, fields.slice(0, values.length), values);
      values.push(each.mode === "proof" ? some(domain) : ghostly(domain));
    }
    const scrutinee = substitute(value, fields, values);
    const results = values
      .filter((_, position) => at(fields, position).type === type)
      .map((each) => on(each));
    const contractum = substitute(body, binders, [...values, ...results]);
    const illTyped = branches.map((_, wrong) =>
      branches.with(wrong, close("bind", at(parts, wrong).binders, UNIT)),
    );
    return [
      [`${beta} of ${rule}`, node("beta", on(scrutinee)), equal(on(scrutinee), contractum, goal(scrutinee))],
      [
        `${beta} of ${rule}: no constructor`,
        node("beta", on(some(type))),
        "β: the scrutinee is not built by a constructor",
      ],
      ...illTyped.map(
        (given, wrong): Row => [
          `${beta} of ${rule}: branch ${wrong} is ill typed`,
          node("beta", on(scrutinee, given)),
          `${rule}: a branch does not fit the motive`,
        ],
      ),
    ];
  });
}

for (const family of FAMILIES) {
  const [intoType, intoProposition] = family.rules;
  if (intoType !== undefined) {
    judge([...eliminationRows(family, intoType, "type"), ...betaRows(family, intoType)], [TREE_OF]);
  }
  if (intoProposition !== undefined)
    judge(eliminationRows(family, intoProposition, "proposition"), [TREE_OF]);
}

judge([
  ["Unit has no cases", cases(bind(UNIT_TYPE, NAT), UNIT, n), "Cases: the scrutinee has no cases"],
  ["a type parameter has no cases", cases(bind(A, NAT), some(A)), "Cases: the scrutinee has no cases"],
  ["an equation has no cases", cases(bindPr(P, Q), p), "Cases: the scrutinee has no cases"],
  [
    "Natrec: on a sum",
    node("natrec", bind(sum(A, B), NAT), some(sum(A, B)), bind(A, n), bind(B, n)),
    "Natrec: the scrutinee is not a number",
  ],
]);

test.run();
