// The results of `bench` as one HTML page, with no script and nothing to fetch.

import { type Burden, totalBurden } from "../bridge/bench/burden.ts";
import type { Measured, Row } from "../bridge/bench/measurement.ts";

export const PHASES = ["elaborate", "solve", "replay", "check"] as const;

const STYLE = `
body { font: 14px/1.4 system-ui, sans-serif; margin: 2em auto; max-width: 72em; padding: 0 1em; color: #1d2330; }
table { border-collapse: collapse; width: 100%; }
th, td { padding: 2px 8px; text-align: left; white-space: nowrap; }
tbody { border-top: 1px solid #e1e4ea; }
.file th { background: #f1f3f7; padding: 6px 8px; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
.bar { display: flex; height: 11px; width: 100%; min-width: 8em; }
.key { display: inline-block; width: 11px; height: 11px; margin: 0 4px 0 14px; }
.failed { color: #b3261e; }
.elaborate { background: #0072b2; } .solve { background: #e69f00; } .replay { background: #009e73; }
.check { background: #cc79a7; } .size { background: #8a93a5; }`;

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function totalOf({ ms }: Measured): number {
  return PHASES.reduce((sum, phase) => sum + ms[phase], 0);
}

export function summaryOf(rows: readonly Row[]): string[] {
  const isProved = ({ automatic }: Row): boolean => automatic.status === "proved";
  const [compared, holes] = [
    rows.filter(({ explicit }) => explicit !== undefined),
    rows.filter(({ explicit }) => explicit === undefined),
  ];
  const sum = (some: readonly Row[], of: (row: Row) => number): number =>
    Math.round(some.filter(isProved).reduce((total, row) => total + of(row), 0));
  const count = (some: readonly Row[]): string => `${some.filter(isProved).length} of ${some.length}`;
  const byAuto = compared.filter(({ auto }) => auto?.status === "proved");
  const total = (some: readonly Row[], proof: "explicit" | "auto", size: "tokens" | "nodes"): number =>
    some.reduce((all, row) => all + (row[proof]?.[size] ?? 0), 0);
  const lines = [
    compared.length > 0 &&
      `smt alone proves ${count(compared)} explicitly proved theorems. On those, the explicit proofs have ${sum(compared, ({ explicit }) => explicit?.tokens ?? 0)} tokens and ${sum(compared, ({ explicit }) => explicit?.nodes ?? 0)} nodes; smt's have ${sum(compared, ({ automatic }) => automatic.nodes)} nodes.`,
    compared.length > 0 &&
      `auto proves ${byAuto.length} of ${compared.length}. On those, the explicit proofs have ${total(byAuto, "explicit", "tokens")} tokens and ${total(byAuto, "explicit", "nodes")} nodes; auto's have ${total(byAuto, "auto", "nodes")} nodes.`,
    holes.length > 0 &&
      `${count(holes)} with holes are proved, in ${sum(holes, ({ automatic }) => totalOf(automatic))} ms; Z3 alone takes ${sum(holes, ({ z3 }) => z3.ms)} ms on those.`,
  ];
  return lines.filter((line) => line !== false);
}

export const BURDEN_COLUMNS = ["file", "form", "program", "specification", "proof", "burden"];
export const BURDEN_MEANING =
  "The burden is the tokens of specification and proof for each token of program.";

/** A line for each form of each file that has a program, and then for all those that have both forms. */
export function burdenLines(rows: readonly Row[]): string[][] {
  const files = [...new Map(rows.flatMap(({ file, burden }) => (burden ? [[file, burden] as const] : [])))];
  const both = files.flatMap(([, { written, explicit }]) => (explicit ? [{ written, explicit }] : []));
  const total = (form: "written" | "explicit"): Burden => totalBurden(both.map((each) => each[form]));
  if (both.length > 1)
    files.push([`${both.length} files`, { written: total("written"), explicit: total("explicit") }]);
  const line = (
    name: string,
    form: string,
    { program, specification, proof, ratio = 0 }: Burden,
  ): string[] => [name, form, ...[program, specification, proof].map(String), ratio.toFixed(2)];
  return files.flatMap(([file, { written, explicit }]) => [
    line(file, "written", written),
    ...(explicit ? [line("", "explicit", explicit)] : []),
  ]);
}

function burdenSection(rows: readonly Row[]): string {
  const line = (tag: string, cells: readonly string[]): string =>
    `<tr>${cells.map((cell, column) => `<${tag}${column > 1 ? ' class="number"' : ""}>${escaped(cell)}</${tag}>`).join("")}</tr>`;
  const lines = burdenLines(rows).map((cells) => line("td", cells));
  return lines.length === 0
    ? ""
    : `\n<h2>Annotation burden</h2>\n<p>${BURDEN_MEANING}</p>\n<table><thead>${line("th", BURDEN_COLUMNS)}</thead><tbody>\n${lines.join("\n")}\n</tbody></table>`;
}

export function pageOf(rows: readonly Row[]): string {
  const all = rows.flatMap(({ explicit, automatic, auto }) => [explicit ?? [], automatic, auto ?? []].flat());
  const largest = (of: (each: Measured) => number): number =>
    all.reduce((most, each) => Math.max(most, of(each)), 1);
  const [mostNodes, longest] = [largest(({ nodes }) => nodes), largest(totalOf)];
  // On a square-root scale, so that a slow theorem does not flatten the others.
  const width = (value: number, most: number): number => 100 * Math.sqrt(value / most);
  const segment = (kind: string, percent: number, title: string): string =>
    `<span class="${kind}" style="width:${percent.toFixed(2)}%" title="${title}"></span>`;
  const line = (name: string, proof: string, each: Measured, z3: string): string => {
    const total = totalOf(each);
    const phases = PHASES.map((phase) =>
      segment(
        phase,
        (width(total, longest) * each.ms[phase]) / (total || 1),
        `${phase}: ${each.ms[phase]} ms`,
      ),
    );
    const number = (text: string | number): string => `<td class="number">${text}</td>`;
    return `<tr><td>${escaped(name)}</td><td>${proof}</td><td${each.status === "proved" ? "" : ' class="failed"'}>${each.status}</td>${number(each.tokens)}${number(each.nodes)}
<td><div class="bar">${segment("size", width(each.nodes, mostNodes), `${each.nodes} nodes`)}</div></td>${number(total.toFixed(1))}
<td style="width:30%"><div class="bar">${phases.join("")}</div></td>${number(z3)}</tr>`;
  };
  const bodies = rows.map(({ file, name, explicit, automatic, auto, tactics = ["smt"], z3 }, index) => {
    const heading =
      file === rows[index - 1]?.file
        ? ""
        : `<tbody class="file"><tr><th colspan="9">${escaped(file)}</th></tr></tbody>\n`;
    return `${heading}<tbody>${explicit ? line(name, "explicit", explicit, "") : ""}${line(explicit ? "" : name, tactics.join("+"), automatic, z3.ms.toFixed(1))}${auto ? line("", "auto", auto, "") : ""}</tbody>`;
  });
  const columns = ["theorem", "proof", "status", "tokens", "nodes", "", "ms", "", "Z3 alone, ms"];
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>ert-auto bench</title><style>${STYLE}</style></head><body>
<h1>Automation and explicit proofs</h1>
${summaryOf(rows)
  .map((each) => `<p>${escaped(each)}</p>`)
  .join("\n")}
<p>The length of a bar is the square root of its value. Time:${PHASES.map((phase) => `<span class="key ${phase}"></span>${phase}`).join("")}</p>
<table><thead><tr>${columns.map((each, column) => `<th${column > 2 ? ' class="number"' : ""}>${each}</th>`).join("")}</tr></thead>
${bodies.join("\n")}
</table>${burdenSection(rows)}</body></html>`;
}
