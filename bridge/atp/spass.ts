// Reads a derivation as SPASS prints it: `12[0:Res:3.1,7.0] sorts || antecedents -> succedents.`

import type { Branch, Signature, Signed, Tree } from "../proof/firstorder/trees.ts";
import { branchOf, type Clause, numbering, Unreadable } from "./derivation.ts";

const LINE = /^(\d+)\[\d+:(\w+):?([\d.,]*)\](.*)\.\s*$/gm;

/** The empty clause. */
export function readSpass(output: string, symbols: readonly Signature[]): Clause {
  const clauses = new Map<string, Clause>();
  const proof = output.slice(Math.max(0, output.indexOf("Here is a proof")));
  for (const [, name = "", rule = "", references = "", text = ""] of proof.matchAll(LINE)) {
    if (rule === "Spt") throw new Unreadable("it splits a clause");
    const parents = references.split(",").flatMap((each) => clauses.get(each.split(".")[0] ?? "") ?? []);
    // The clause that is rewritten comes last, and one that is factored is named once for each literal.
    if (rule === "Rew") parents.unshift(...parents.splice(-1));
    if (/^(?:Fac|EqR|EqF|Obv|Con|AED)$/.test(rule)) parents.splice(1);
    if (rule === "MRR") pairSides(parents);
    const inference = { rule: rule === "Rew" || rule === "MRR" ? "simplify" : "infer", parents } as const;
    const clause = {
      name,
      literals: literalsOf(text, symbols),
      inference: parents.length > 0 ? inference : undefined,
    };
    if (clause.literals.length === 0) return clause;
    clauses.set(name, clause);
  }
  throw new Unreadable("it does not end in the empty clause");
}

/** The clause that loses literals is named once for each, and a clause that removes several may be named only once. */
function pairSides(parents: Clause[]): void {
  const sides = parents.filter((each) => each !== parents[0]);
  const missing = Math.max(0, parents.length - 2 * sides.length);
  parents.splice(1, parents.length, ...sides, ...Array.from({ length: missing }, () => sides).flat());
}

function literalsOf(text: string, symbols: readonly Signature[]): Signed[] {
  const tokens = text.replace(/\*[*+lr]*/g, "").match(/->|\w+|[(),]/g) ?? [];
  const numberOf = numbering();
  let position = 0;
  const branch = (): Branch => {
    const name = tokens[position++] ?? "";
    const operands: Tree[] = [];
    if (tokens[position] === "(") {
      while (tokens[position++] !== ")") operands.push(tree());
    }
    return branchOf(symbols, name === "equal" ? "=" : name, operands);
  };
  const tree = (): Tree =>
    /^[u-zU-Z]\d*$/.test(tokens[position] ?? "") ? numberOf(tokens[position++] ?? "") : branch();
  const literals: Signed[] = [];
  for (let holds = false; position < tokens.length; ) {
    if (tokens[position] !== "->") literals.push({ holds, atom: branch() });
    else [holds, position] = [true, position + 1];
  }
  return literals;
}
