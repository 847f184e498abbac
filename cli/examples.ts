// What `--help` shows of each command in use: its arguments, and what they are for.

// biome-ignore format: a table
export const EXAMPLES = {
  prove: [
    ["sort.ert", "Prove a file, and write sort.ertc"],
    [". --json", "Prove all under this folder, for a program to read"],
  ],
  check: [
    ["sort.ertc", "Check that a certificate is valid"],
    ["sort.ertc --source sort.ert", "In CI: also that it is of this source"],
  ],
  audit: [["", "List the code that has to be trusted"], ["sort.ertc", "Show the statements in a certificate"]],
  explain: [["sort.ert sort", "Write out the proofs in `sort`"]],
  run: [["sort.ert 'sort [3, 1, 2]'", "Call a function of the file"]],
  erase: [["sort.ert sort", "Show what is left of `sort` without its proofs"]],
  extract: [["sort.ert --out sort.ts", "Write a module to import"]],
  import: [["problem.smt2 > problem.ert", "Turn a problem into source to edit"]],
  bench: [["sort.ert --html > bench.html", "Measure a file, and draw charts"]],
  lsp: [["--stdio", "What an editor runs: see docs/editors.md"]],
  completion: [["bash > ert-auto.bash", "Save the script, for ~/.bashrc to `source`"]],
} as const;
