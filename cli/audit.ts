// `ert-auto audit`: what it prints. It runs in the thread of tasks.ts.

import { type Audit, auditFile } from "../bridge/audit/audit.ts";
import { type Trust, trustedCode } from "../bridge/audit/trust.ts";
import { InstalledLibrary } from "../bridge/project/library/installed.ts";
import { printable } from "./reporter.ts";

export function audit(certificate: string | undefined, isJson: boolean): { text: string; isValid: boolean } {
  const result = certificate === undefined ? trustedCode() : auditFile(InstalledLibrary.open(), certificate);
  const text = isJson
    ? JSON.stringify(result)
    : ("claims" in result ? describeTrust(result) : describeAudit(result)).join("\n");
  return { text, isValid: "claims" in result || result.valid };
}

function describeTrust({ claims, rules }: Trust): string[] {
  const sections = claims.flatMap(({ claim, files, packages }, index) => {
    const total = files.reduce((sum, { lines = 0 }) => sum + lines, 0);
    return [
      `${index + 1}. That ${claim} rests on ${index === 0 ? "" : "the above, and on "}${files.length} files of ${total} lines:`,
      ...files.map(({ path, lines, sha256 }) => `  ${sha256}  ${`${lines ?? "-"}`.padStart(5)}  ${path}`),
      ...(packages.length > 0 ? [`  and imports ${packages.join(", ")}`] : []),
      "",
    ];
  });
  const places = rules.map(
    ({ rule, tag, path, line }) => `  ${rule.padEnd(10)} ${tag.padEnd(14)} ${path}:${line}`,
  );
  return [
    ...sections,
    "No claim rests on Z3 or on the tactic `smt`. All rest on Node.js.",
    "",
    "The kernel's rules, by name and tag:",
    ...places,
  ];
}

function describeAudit(result: Audit): string[] {
  const file = printable(result.file);
  if (!result.valid)
    return [`${file}: ${printable(result.rejection?.message ?? "the certificate is not valid")}`];
  const declarations = result.declarations.flatMap(
    ({ statement, definitions, excludedMiddle, datatypes, nodes, bytes }) => [
      statement,
      `  rests on: ${definitions.join(", ") || "no definition"}`,
      `  excluded middle: ${excludedMiddle ? "yes" : "no"}; datatypes: ${datatypes.join(", ") || "none"}; size: ${nodes} nodes, ${bytes} bytes`,
      "",
    ],
  );
  const definitions = result.definitions.flatMap(({ statement }) => [statement, ""]);
  return [
    ...declarations,
    ...(definitions.length > 0
      ? ["-- The other definitions that these rest on, apart from the library's.", "", ...definitions]
      : []),
    ...result.warnings.map((warning) => `warning: ${warning}`),
    `${file}: the certificate is valid, with ${result.declarations.length} declarations and ${result.warnings.length} warnings`,
  ];
}
