// Reads a derivation in the TSTP format, as E and Vampire print it.

import { parseFormulas } from "../../formats/tptp/parser.ts";
import type { Annotated, Formula, General, Term } from "../../formats/tptp/tree.ts";
import type { Signed, Tree } from "../../proof/firstorder/trees.ts";
import type { Vocabulary } from "../../proof/firstorder/vocabulary.ts";
import { Failure } from "../../syntax/failure.ts";
import { applicationOf, type Clause, type Inference, numbering, Unreadable } from "./derivation.ts";

const SIMPLIFICATIONS = /^(?:rw|sr|csr|.*(?:demodulation|subsumption_resolution))$/;

function ruleOf(name: string): Inference["rule"] {
  if (name === "definition_unfolding") return "unfold";
  return name === "ar" ? "reorder" : SIMPLIFICATIONS.test(name) ? "simplify" : "infer";
}

/** The empty clause. Steps come in any order: before version 5.0.1, Vampire prints a clause ahead of its parents. */
export function readTstp(output: string, vocabulary: Vocabulary): Clause {
  const [, text] = /SZS output start.*\n([\s\S]*?)^.*SZS output end/m.exec(output) ?? [];
  const formulas = parsed(text?.replace(/^#.*/gm, "") ?? "");
  const named = new Map(formulas.map((each) => [each.name, each]));
  /** Nothing while a clause is being read, so that it is not among its own ancestors. */
  const clauses = new Map<Annotated, Clause | undefined>();
  const parentOf = (source: General): Clause | Inference | undefined => {
    if (source.kind === "colon") return parentOf(source.left);
    if (source.kind !== "functor") return undefined;
    const [rule, , list] = source.operands;
    if (source.name === "introduced") throw new Unreadable("it makes a definition of its own");
    if (rule === undefined) return clauseOf(named.get(source.name));
    if (source.name !== "inference" || rule.kind !== "functor" || list?.kind !== "list") return undefined;
    const parents = list.items.flatMap((item) => parentOf(item) ?? []);
    return parents.length === 0 ? undefined : { rule: ruleOf(rule.name), parents };
  };
  const clauseOf = (step: Annotated | undefined): Clause | undefined => {
    if (step === undefined || clauses.has(step)) return step && clauses.get(step);
    clauses.set(step, undefined);
    const parent = step.source && parentOf(step.source);
    const inference =
      parent && "literals" in parent ? ({ rule: "infer", parents: [parent] } as const) : parent;
    const clause = { name: step.name, literals: literalsOf(step.formula, vocabulary), inference };
    clauses.set(step, clause);
    return clause;
  };
  const last = formulas.map(clauseOf).find((clause) => clause?.literals.length === 0);
  if (last === undefined) throw new Unreadable("it does not end in the empty clause");
  return last;
}

function parsed(text: string): Annotated[] {
  try {
    return parseFormulas(text);
  } catch (error) {
    throw error instanceof Failure ? new Unreadable(error.message) : error;
  }
}

function literalsOf(formula: Formula, vocabulary: Vocabulary): Signed[] {
  const parameterFor = numbering(vocabulary);
  const tree = (term: Term): Tree =>
    term.kind === "variable"
      ? parameterFor(term.name)
      : applicationOf(vocabulary, term.name, "operands" in term ? term.operands.map(tree) : []);
  const read = (part: Formula, holds: boolean): Signed[] => {
    if (part.kind === "not") return read(part.operand, !holds);
    if (part.kind === "atom")
      return [{ holds, atom: applicationOf(vocabulary, part.atom.name, part.atom.operands.map(tree)) }];
    if (part.kind === "equal")
      return [{ holds, atom: applicationOf(vocabulary, "=", [tree(part.left), tree(part.right)]) }];
    if (part.kind === "truth" && part.value !== holds) return [];
    if (part.kind === "or" && holds) return part.operands.flatMap((operand) => read(operand, true));
    if (part.kind === "forall" && holds) return read(part.body, true);
    throw new Unreadable("it has a formula that is no clause");
  };
  return read(formula, true);
}
