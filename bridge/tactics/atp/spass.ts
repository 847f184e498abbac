// Reads a derivation as SPASS prints it: `12[0:Res:3.1,7.0] sorts || antecedents -> succedents.`

import {
  isVariable,
  mapAtoms,
  parameter,
  replace,
  type Signed,
  type Tree,
  variablesOf,
} from "../../proof/firstorder/trees.ts";
import type { Vocabulary } from "../../proof/firstorder/vocabulary.ts";
import { applicationOf, type Clause, numbering, Unreadable } from "./derivation.ts";

const LINE = /^(\d+)\[\d+:(\w+):?([\d.,]*)\](.*)\.\s*$/gm;

/** The empty clause that rests on no assumption. */
export function readSpass(output: string, vocabulary: Vocabulary): Clause {
  const lines = new Map<string, Line>();
  const proof = output.slice(Math.max(0, output.indexOf("Here is a proof")));
  for (const [, name = "", rule = "", references = "", text = ""] of proof.matchAll(LINE)) {
    const parents = references.split(",").flatMap((each) => lines.get(each.split(".")[0] ?? "") ?? []);
    const literals = literalsOf(text, vocabulary);
    const line = rule === "Spt" ? split(name, literals, parents) : derived(name, literals, rule, parents);
    if (literals.length === 0 && line.open.size === 0) return line.clause;
    lines.set(name, line);
  }
  throw new Unreadable("it does not end in the empty clause");
}

interface Line {
  readonly clause: Clause;
  /** The assumptions that it rests on, each with the clause that was split for it. */
  readonly open: ReadonlyMap<Clause, Clause>;
}

function derived(name: string, literals: readonly Signed[], rule: string, lines: readonly Line[]): Line {
  const open = new Map(lines.flatMap((each) => [...each.open]));
  // Rewriting steps are listed from the last to the first, each as its equation and then the clause.
  const [main, ...named] = (rule === "Rew" ? lines.toReversed() : lines).map(({ clause }) => clause);
  if (main === undefined) return { clause: { name, literals, inference: undefined }, open };
  // Any other simplification names the clause once for each literal that it works on.
  const isSimplification = /^(?:Rew|MRR|SSi|Fac|EqR|EqF|Obv|Con|AED|CRw)$/.test(rule);
  const sides = isSimplification ? named.filter((each) => each !== main) : named;
  const inference = {
    rule: isSimplification && sides.length > 0 ? "simplify" : "infer",
    parents: [main, ...sides],
  } as const;
  return { clause: { name, literals, inference }, open };
}

/** A left part names just the clause that is split. What follows it names first the empty clause that it led to. */
function split(name: string, literals: readonly Signed[], [first, whole]: readonly Line[]): Line {
  if (first === undefined) throw new Unreadable(`its clause ${name} is a part of nothing`);
  if (first.clause.literals.length > 0 || whole === undefined) {
    const clause: Clause = { name, literals, inference: undefined, split: "assumed" };
    return { clause, open: new Map([[clause, first.clause]]) };
  }
  const [assumption] = [...first.open].findLast(([, father]) => father === whole.clause) ?? [];
  if (assumption === undefined) return derived(name, literals, "", [first]);
  const offset = variablesOf(literals).length;
  const shift = (part: Tree): Tree | undefined =>
    isVariable(part) ? parameter(part.symbol.sort, part.symbol.index + offset) : undefined;
  const shifted = mapAtoms(assumption.literals, (atom) => replace(atom, shift));
  const joint: Clause = {
    name,
    literals: [...literals, ...shifted],
    inference: { rule: "infer", parents: [whole.clause] },
  };
  const open = new Map([...[...first.open].filter(([each]) => each !== assumption), ...whole.open]);
  return {
    clause: { name, literals, inference: undefined, split: { assumption, empty: first.clause, joint } },
    open,
  };
}

function literalsOf(text: string, vocabulary: Vocabulary): Signed[] {
  const tokens = text.replace(/\*[*+lr]*/g, "").match(/->|\w+|[(),]/g) ?? [];
  const parameterFor = numbering(vocabulary);
  let position = 0;
  const application = (): Tree => {
    const name = tokens[position++] ?? "";
    const operands: Tree[] = [];
    if (tokens[position] === "(") {
      while (tokens[position++] !== ")") operands.push(tree());
    }
    return applicationOf(vocabulary, name === "equal" ? "=" : name, operands);
  };
  const tree = (): Tree =>
    /^[u-zU-Z]\d*$/.test(tokens[position] ?? "") ? parameterFor(tokens[position++] ?? "") : application();
  const literals: Signed[] = [];
  for (let holds = false; position < tokens.length; ) {
    if (tokens[position] !== "->") literals.push({ holds, atom: application() });
    else [holds, position] = [true, position + 1];
  }
  return literals;
}
