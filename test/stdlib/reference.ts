// The library's reference page, from its source. Run as a script, it writes docs/library.md.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parseFile } from "../../bridge/syntax/parser.ts";

export const PAGE = new URL("../../docs/library.md", import.meta.url);

const read = (path) => readFileSync(new URL(`../../stdlib/${path}`, import.meta.url), "utf8");

/** A declaration without its body, after the comment just above it. */
function entry(text, item) {
  const comment = /(?:^--.*\n)*(?![\s\S])/m.exec(text.slice(0, item.start))?.[0] ?? "";
  const end =
    item.kind === "def" || item.kind === "theorem"
      ? text.lastIndexOf(":=", item.measure?.start ?? item.body.start)
      : item.end;
  const header = item.measure
    ? text.slice(item.start, item.measure.start).replace(/decreasing\s*$/, "")
    : text.slice(item.start, end);
  return comment + header.trim();
}

function section(path) {
  const text = read(path);
  const summary = /^(?:-- .*\n)+/.exec(text)[0].replace(/^-- /gm, "");
  const entries = parseFile(text)
    .filter(({ name }) => !name.name.startsWith("Internal."))
    .map((item) => entry(text, item));
  if (entries.length === 0) return [];
  return `## ${path}\n\n${summary}\n\`\`\`ert signatures\n${entries.join("\n")}\n\`\`\`\n`;
}

export function reference() {
  const paths = parseFile(read("index.ert")).map(({ path }) => path.slice(2));
  const introduction = `# The library

Every file can use these names without an import, and may reuse them for its own declarations. The files under
\`stdlib/tactics/\` are left out: they hold the lemmas that tactics call. So are the names in \`Internal\`, which are
private. \`npm run docs\` writes this page from \`stdlib/\`.
`;
  return [introduction, ...paths.filter((path) => !path.startsWith("tactics/")).flatMap(section)].join("\n");
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(PAGE, reference());
