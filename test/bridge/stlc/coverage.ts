// Which typing rules a λert term uses in the part of it that erasure keeps.
import { expose, mentions } from "../../../bridge/term/substitute.ts";
import { isBinding, type Term } from "../../../bridge/term/term.ts";
import { typeOf } from "../../../bridge/term/typing.ts";

export const RULES = [
  ..."Var Unit Zero Succ Absurd Lam Lam-Pr Lam-Ir App App-Pr App-Ir Pair Set Pair-Ir Inl Inr".split(" "),
  ..."Let-Pair Let-Set Let-Ir Cases Natrec Rec-Nat Rec Construct Global Global-Polymorphic".split(" "),
  ...["App", "App-Ir", "Pair", "Pair-Ir", "Natrec", "Rec-Nat"].map((rule) => `dependent ${rule}`),
  ...["Natrec", "Rec-Nat", "Rec"].map((rule) => `recursive ${rule}`),
];

const SUFFIXES = { value: "", ghost: "-Ir", proof: "-Pr" };
const LEAVES = {
  variable: "Var",
  unit: "Unit",
  zero: "Zero",
  succ: "Succ",
  absurd: "Absurd",
  inl: "Inl",
  inr: "Inr",
};

function depends(binder: Term): boolean {
  return mentions(binder.operands[1], [binder.operands[0]]);
}

function pairRule({ operands: [bound, body] }: Term, names: readonly string[]): string {
  return names[body.sort === "proposition" ? 1 : bound.mode === "ghost" ? 2 : 0];
}

function rulesAt(term: Term): string[] {
  const marked = (rule: string, binder: Term) => (depends(binder) ? [rule, `dependent ${rule}`] : [rule]);
  switch (term.kind) {
    case "lambda":
      return [`Lam${SUFFIXES[term.operands[0].mode]}`];
    case "apply": {
      const type = expose(typeOf(term.operands[0]));
      return marked(`App${SUFFIXES[type.operands[0].mode]}`, type);
    }
    case "pair": {
      const type = expose(term.operands[0]);
      return marked(pairRule(type, ["Pair", "Set", "Pair-Ir"]), type);
    }
    case "cases":
    case "natrec": {
      const [motive] = term.operands;
      const domain = expose(motive.operands[0].type);
      if (domain.kind === "sigma") return [pairRule(domain, ["Let-Pair", "Let-Set", "Let-Ir"])];
      if (domain.kind === "sum") return ["Cases"];
      const rule = term.kind === "natrec" ? "Natrec" : domain.kind === "natType" ? "Rec-Nat" : "Rec";
      let last = term.operands.at(-1);
      while (last.kind === "bind" && last.operands[1].kind === "bind") last = last.operands[1];
      const isRecursive = last !== term.operands.at(-1) && depends(last);
      return [...marked(rule, motive), ...(isRecursive ? [`recursive ${rule}`] : [])];
    }
    case "global":
      return [term.operands.length === 0 ? "Global" : "Global-Polymorphic"];
    case "construct":
      return ["Construct"];
    default:
      return term.kind in LEAVES ? [LEAVES[term.kind]] : [];
  }
}

export function rulesOf(term: Term): Set<string> {
  const rules = new Set<string>();
  const seen = new Set<Term>();
  const visit = (part: Term) => {
    if (part.sort !== "term" || seen.has(part)) return;
    seen.add(part);
    for (const rule of rulesAt(part)) rules.add(rule);
    for (const operand of isBinding(part) ? [part.operands[1]] : part.operands) visit(operand);
  };
  visit(term);
  return rules;
}
