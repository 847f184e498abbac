// Turns trees into a table. Equal nodes are shared, and runs of binders or arguments are merged at random.

import type { Random } from "./random.ts";
import { type Kind, type Name, nth, type Row, type Table, type Tag } from "./tables.ts";
import { bind, binderOf, type Compound, make, operand, run, type Tree, type Variable } from "./trees.ts";

/** The variables in scope with their nodes, the innermost last. */
type Scope = readonly (readonly [Variable, number])[];

export function tabulate(random: Random, kind: Kind, name: Name, trees: readonly Tree[]): Table {
  const rows: Row[] = [];
  const references: Name[] = [];
  const positions = new Map<string, number>();
  const written = new Map<Tree, { position: number; scope: Scope }>();

  function add(tag: Tag, index: number, operands: number[]): number {
    const key = `${tag} ${index} ${operands}`;
    if (!positions.has(key)) positions.set(key, rows.push({ tag, index, operands }) - 1);
    return positions.get(key) ?? -1;
  }

  function write(tree: Tree, scope: Scope): number {
    if (tree.tag === "variable")
      return nth(
        scope.filter(([variable]) => variable === tree),
        0,
      )[1];
    const earlier = written.get(tree);
    if (earlier?.scope.every((entry, level) => entry === scope[level])) return earlier.position;
    const position = tree.tag === "bind" ? writeBinder(tree, scope) : writeCompound(merge(tree), scope);
    written.set(tree, { position, scope });
    return position;
  }

  function writeBinder(tree: Tree, outer: Scope): number {
    const { variables, body } = run(tree);
    const scope = [...outer];
    for (const variable of variables) {
      const annotation = variable.mode === "type" ? [] : [write(variable.type, [...scope])];
      const operands = [...annotation, ...scope.slice(-1).map(([, anchor]) => anchor)];
      scope.push([variable, rows.push({ tag: `${variable.mode}Variable`, index: 0, operands }) - 1]);
    }
    return add("bind", 0, [...scope.slice(outer.length).map(([, position]) => position), write(body, scope)]);
  }

  function writeCompound({ tag, index, declaration, operands }: Compound, scope: Scope): number {
    if (declaration !== undefined && !references.includes(declaration.name))
      references.push(declaration.name);
    const number = declaration === undefined ? (index ?? 0) : references.indexOf(declaration.name);
    return add(
      tag,
      number,
      operands.map((each) => write(each, scope)),
    );
  }

  function merge(tree: Compound): Compound {
    const { tag } = tree;
    if (random.oneIn(2) || tree.operands.length === 0) return tree;
    const first = operand(tree, 0);
    if (tag === "apply" && first.tag === "apply") {
      return merge(make(tag, ...first.operands, ...tree.operands.slice(1)));
    }
    if (tag !== "pi" && tag !== "sigma" && tag !== "lambda") return tree;
    const { variables, body } = run(first);
    return body.tag === tag ? merge(make(tag, bind(variables, binderOf(body, tag)))) : tree;
  }

  const roots = trees.map((tree) => write(tree, []));
  return { kind, name, references, labels: ["x"], roots, rows };
}
