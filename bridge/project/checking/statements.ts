// Reads what a file and its imports state. It sees no proof, no solver and no certificate.

import { equalitySource, TYPE } from "../../elaborate/data/equality.ts";
import { UnwordedFailure } from "../../elaborate/elaborator.ts";
import { Orders } from "../../elaborate/orders/derivation.ts";
import { naming } from "../../elaborate/scope.ts";
import { readDeclaration } from "../../elaborate/statements/reading.ts";
import { Failure } from "../../syntax/failure.ts";
import { lookalikesIn } from "../../syntax/lookalikes.ts";
import { parseFile } from "../../syntax/parser.ts";
import type { Source, Span } from "../../syntax/source.ts";
import { type Broken, type Declaration, type Import, membersOf } from "../../syntax/tree.ts";
import { same } from "../../term/compare.ts";
import { Library } from "../../term/library.ts";
import { DERIVED_EQUALITY } from "../../term/names.ts";
import { widened } from "../../term/subsets.ts";
import { settle } from "../../term/substitute.ts";
import type { Global, Term } from "../../term/term.ts";
import type { InstalledLibrary } from "../library/installed.ts";
import { asFailure, asWarnings, failureOfMember, type Remark, reportOf } from "../report.ts";
import { FileEnvironment, type FileScope } from "../source/environment.ts";
import { declaredNames, ImportGraph, type Loaded } from "../source/graph.ts";
import { Namespace, ownerOf, refuseDuplicates } from "../source/namespace.ts";

/** A declaration, or an import that failed. There is a `global` unless there is a failure. */
export interface Statement {
  readonly name: string;
  readonly span: Span;
  readonly global: Global | undefined;
  readonly failure: Failure | undefined;
  readonly remarks: readonly Remark[];
}

export interface Statements extends Loaded {
  readonly file: string;
  readonly statements: readonly Statement[];
  readonly imports: readonly { readonly syntax: Import; readonly module: Statements }[];
}

export function readStatements(
  stdlib: InstalledLibrary,
  root: string,
  rootSource: Source,
): Promise<Statements> {
  const graph = new ImportGraph<Statements>(root);
  const library = new Library((name) => stdlib.global(name));
  const workspace = { library, orders: new Orders(library) };
  const read = async (file: string, source: Source): Promise<Statements> => {
    const [items, namespace] = [parseFile(source.text), new Namespace(stdlib)];
    const names = declaredNames(items);
    const scope: FileScope = {
      workspace,
      file,
      module: graph.moduleOf(file),
      namespace,
      names,
      lostImport: undefined,
    };
    const equalityOn = equalitiesIn(scope, new Namespace(stdlib));
    const [statements, imports]: [Statement[], Statements["imports"][number][]] = [[], []];
    for (const item of items) {
      if (item.kind === "import") {
        const { module, failure } = await graph.import(scope, item, read);
        if (module !== undefined) imports.push({ syntax: item, module });
        if (failure !== undefined)
          statements.push({ name: item.path, span: item, global: undefined, failure, remarks: [] });
      } else statements.push(...(await statementsOf(scope, equalityOn, source, item)));
    }
    const failed = statements.find(({ failure }) => failure !== undefined);
    const failure = failed && reportOf(file, source, failed.name, failed.span, { ms: 0, ...failed });
    return { file, namespace, statements, imports, failure };
  };
  return read(root, rootSource);
}

type EqualityOn = (type: Term) => Global | undefined;

async function statementsOf(
  scope: FileScope,
  equalityOn: EqualityOn,
  source: Source,
  syntax: Declaration | Broken,
): Promise<Statement[]> {
  const name = syntax.name?.name ?? "";
  const warnings = lookalikesIn(source.text, syntax);
  let [globals, failure]: [Global[], Failure | undefined] = [[], undefined];
  try {
    if (syntax.kind === "broken") throw syntax.failure;
    refuseDuplicates(scope.namespace, syntax);
    const read = readDeclaration(new FileEnvironment(scope, name, equalityOn), syntax);
    globals = read.products.map(({ global }) => global);
    warnings.push(...read.warnings);
  } catch (error) {
    failure =
      error instanceof UnwordedFailure
        ? error.word(await import("../../elaborate/wording.ts"))
        : asFailure(error);
  }
  scope.namespace.declare(ownerOf(syntax, scope.file, failure !== undefined), globals, syntax);
  return membersOf(syntax).map((member) => ({
    name: member.name?.name ?? "",
    span: member.name ?? member,
    global: globals.find((each) => each.name === member.name?.name),
    failure: failureOfMember(syntax, member, failure),
    remarks: asWarnings(warnings.splice(0)),
  }));
}

/** They are read in the `bare` namespace, where no name of the user's is in sight. */
function equalitiesIn(scope: FileScope, bare: Namespace): EqualityOn {
  const derived: { readonly type: Term; readonly test: Global | undefined }[] = [];
  let count = 0;
  const derive = (type: Term): Global | undefined => {
    const [syntax] = equalitySource(type) ?? [];
    if (syntax === undefined) return undefined;
    const name = `${DERIVED_EQUALITY}${++count}`;
    const environment = new FileEnvironment({ ...scope, namespace: bare }, name, on);
    try {
      const globals = readDeclaration(environment, syntax, name, [naming(TYPE, type, type)]).products.map(
        ({ global }) => global,
      );
      scope.namespace.declareGenerated(undefined, globals);
      return globals.find((global) => global.name === name);
    } catch (error) {
      if (error instanceof Failure) return undefined;
      throw error;
    }
  };
  const on: EqualityOn = (given) => {
    const type = widened(settle(given));
    const known = derived.find((each) => same(each.type, type)) ?? { type, test: derive(type) };
    if (!derived.includes(known)) derived.push(known);
    return known.test;
  };
  return on;
}
