// Puts the same records to the kernel and to the naive checker, and fails where they disagree.

import { readFileSync } from "node:fs";
import { Checker } from "../../../kernel/index.ts";
import { ACCEPTED, outcome } from "../verdict.ts";
import { NaiveChecker, type Opinion } from "./checker.ts";
import { instances } from "./evaluate.ts";
import { Generator } from "./generate.ts";
import { loosen, MUTATIONS, mutate } from "./mutate.ts";
import type { Random } from "./random.ts";
import { GHOST_USED } from "./rules.ts";
import { Invalid, type Kind, readCertificate, readRecord, type Table, writeRecord } from "./tables.ts";
import { tabulate } from "./tabulate.ts";
import { type Declaration, instantiate, NAT, run, withFuel } from "./trees.ts";

const FUEL = 200_000;

/** How often each thing has happened. */
export class Tally extends Map<string, number> {
  add(event: string): void {
    this.set(event, this.of(event) + 1);
  }

  of(event: string): number {
    return this.get(event) ?? 0;
  }
}

export function libraryRecords(): Uint8Array[] {
  return readCertificate(readFileSync(new URL("../../../dist/library.ertc", import.meta.url)));
}

export class Panel {
  readonly #kernel = new Checker();
  readonly #naive = new NaiveChecker();
  readonly #tally: Tally;
  #mutants = 0;

  constructor(tally: Tally) {
    this.#tally = tally;
  }

  /** Has both checkers accept a record. A proof that is too large to write out is left to the kernel. */
  admit(bytes: Uint8Array, fuel: number = FUEL): Declaration | undefined {
    const table = readRecord(bytes);
    const { verdict, opinion } = this.#compare(bytes, fuel);
    if (verdict !== ACCEPTED) throw disagreement(table, verdict, "it was made to be valid");
    this.#tally.add(opinion === undefined ? "too large" : "valid");
    let declaration = opinion?.declaration;
    if (declaration === undefined && table.kind === "theorem") {
      declaration = withFuel(fuel, () => this.#naive.assume(table));
      if (declaration !== undefined) this.#evaluate(table, declaration);
    }
    this.#naive.remember(table.name, declaration ?? null);
    return opinion?.declaration;
  }

  /** Compares the verdicts on each kind of mutation of a table. */
  disturb(random: Random, table: Table): void {
    for (const [name, mutation] of Object.entries(MUTATIONS)) {
      const mutant = mutate(random, random.oneIn(2) ? table : loosen(table), mutation);
      if (mutant === undefined) continue;
      const { verdict, opinion } = this.#compare(
        writeRecord({ ...mutant, name: ["mutants", `${this.#mutants++}`] }),
        FUEL,
      );
      if (opinion === undefined) continue;
      this.#tally.add(`${name}: ${verdict === ACCEPTED ? "accepted" : "rejected"}`);
      if (opinion.fault === GHOST_USED) this.#tally.add(GHOST_USED);
      if (verdict.startsWith("Scope")) this.#tally.add("out of scope");
    }
  }

  /** Generates declarations that build on each other. Returns their tables, all of them accepted. */
  develop(random: Random, size: number): Table[] {
    const generator = new Generator(random);
    const tables: Table[] = [];
    while (tables.length < size) {
      const first: Kind[] = ["datatype", "definition", "abbreviation"];
      const kind =
        first[tables.length] ??
        random.pick<Kind>([...first, "definition", "theorem", "theorem", "theorem", "theorem"]);
      const table = generated(random, generator, kind, `${tables.length}`);
      const declaration = table && this.admit(writeRecord(table));
      if (table === undefined) continue;
      tables.push(table);
      for (const { tag } of table.rows) this.#tally.add(tag);
      if (declaration !== undefined && table.rows.length < 60) generator.declarations.push(declaration);
    }
    return tables;
  }

  #compare(bytes: Uint8Array, fuel: number): { verdict: string; opinion: Opinion | undefined } {
    const verdict = outcome(() => this.#kernel.check(bytes));
    const opinion = withFuel(fuel, () => this.#opinion(bytes));
    if (opinion !== undefined && (opinion.fault === undefined) !== (verdict === ACCEPTED)) {
      throw disagreement(readRecord(bytes), verdict, opinion.fault ?? ACCEPTED);
    }
    if (verdict === ACCEPTED && opinion?.declaration?.kind === "theorem") {
      this.#evaluate(readRecord(bytes), opinion.declaration);
    }
    return { verdict, opinion };
  }

  #opinion(bytes: Uint8Array): Opinion {
    try {
      return this.#naive.opinion(readRecord(bytes));
    } catch (error) {
      if (error instanceof Invalid) return { fault: error.message };
      throw error;
    }
  }

  /** Type parameters are read as Nat. */
  #evaluate(table: Table, { statement }: Declaration): void {
    const types = run(statement).variables.map(() => NAT);
    const truths = withFuel(FUEL / 10, () => instances(instantiate(statement, ...types))) ?? [];
    if (truths.includes(false)) throw disagreement(table, ACCEPTED, "it is false in the model");
    if (truths.includes(true)) this.#tally.add("true");
  }
}

function generated(random: Random, generator: Generator, kind: Kind, name: string): Table | undefined {
  try {
    const table = withFuel(FUEL / 10, () =>
      tabulate(random, kind, ["", name], generator.roots(kind, 2 + random.below(2))),
    );
    return table !== undefined && table.rows.length < 300 ? table : undefined;
  } catch (error) {
    if (error instanceof Invalid) return undefined;
    throw error;
  }
}

function disagreement({ kind, name, roots, rows }: Table, kernel: string, other: string): Error {
  const listing = rows.map(
    ({ tag, index, operands }, position) => `${position} = ${tag}#${index} ${operands.join(" ")}`,
  );
  return new Error(
    `${kind} ${name}, with roots ${roots}: the kernel says "${kernel}", but ${other}\n${listing.join("\n")}`,
  );
}
