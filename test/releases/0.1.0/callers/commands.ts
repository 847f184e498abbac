// Reads the exit status and each documented field of `--json`, as a script would. Other fields may be added.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";

/** The type of what is at a path such as `notes.0.kind`, or with `=` before it the value. */
function field(line: unknown, path: string): string {
  const keys = path.replace("=", "").split(".");
  const value = keys.reduce((inner, key) => Object(inner)[key], line);
  const type = Array.isArray(value) ? "array" : typeof value;
  return value === undefined
    ? ""
    : ` ${keys.join(".")}: ${path.startsWith("=") ? JSON.stringify(value) : type}`;
}

function ert(command: string, paths = ""): void {
  const words = ["node_modules/ert-auto/dist/cli/main.js", ...command.split(" "), "--json"];
  const { status, stdout } = spawnSync(process.execPath, words, { encoding: "utf8" });
  console.log(`${command}: exit ${status}`);
  if (paths === "") return;
  for (const line of stdout.trim().split("\n"))
    console.log(paths.split(/\s+/).reduce((text, path) => text + field(JSON.parse(line), path), " "));
}

writeFileSync(
  "mixed.ert",
  `theorem spare (n: Nat) (h: n = 1) : n ≤ n := smt
theorem positive (n: Nat) : 0 < n := smt
def lost : Nat := nowhere
def open : Nat := ?here
def after : Nat := lost
def mistyped : Nat := true
def leak ‖n: Nat‖ : Nat := n
def endless (n: Nat) : Nat := endless n
def broken : Nat := (`,
);
writeFileSync("damaged.ertc", "ERT");

const REPORT = "=file =name =status =code ms =line column message =counterexample";
ert(
  "prove mixed.ert --fresh --jobs 1 --timeout 120",
  `${REPORT} =notes.0.kind notes.0.message notes.0.line notes.0.column`,
);
ert("prove imported/middle.ert --out elsewhere.ertc", REPORT);
ert("check elsewhere.ertc --source imported/middle.ert", REPORT);
ert("check damaged.ertc", REPORT);
ert("check absent.ertc");
ert(
  "audit",
  `claims.0.claim claims.0.files.0.path claims.0.files.0.lines claims.0.files.0.sha256 claims.0.packages
  rules.0.rule rules.0.tag rules.0.path rules.0.line`,
);
const DECLARATION = "name kind statement definitions excludedMiddle datatypes nodes bytes".split(" ");
const AUDIT = `=file =valid definitions warnings rejection ${DECLARATION.map((name) => `declarations.1.${name}`).join(" ")}`;
ert("audit imported/middle.ertc", AUDIT);
ert("audit damaged.ertc", AUDIT);
