// How to start `ert-auto lsp`. On Windows, npm installs a command as a `.cmd` file, which only cmd.exe can run.

const { statSync } = require("node:fs");
const { win32 } = require("node:path");

/** From the folder of npm's `.cmd` file to the script that it runs, for a global install and for a project's. */
const SCRIPTS = ["node_modules/ert-auto/dist/cli/main.js", "../ert-auto/dist/cli/main.js"];
const EXTENSIONS = [".com", ".exe", ".bat", ".cmd"];

function isFile(path) {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The current folder is the user's project, so unlike cmd.exe this does not look there for a bare name. */
function locate(command, env, exists) {
  const [, searchPath = ""] = Object.entries(env).find(([name]) => name.toUpperCase() === "PATH") ?? [];
  const folders = searchPath.replaceAll('"', "").split(";").filter(win32.isAbsolute);
  const stems = /[\\/]/.test(command)
    ? [win32.normalize(command)]
    : folders.map((folder) => win32.join(folder, command));
  const extensions = EXTENSIONS.includes(win32.extname(command).toLowerCase()) ? [""] : EXTENSIONS;
  return stems.flatMap((stem) => extensions.map((extension) => stem + extension)).find(exists);
}

/** The arguments of `spawn`, as the language client takes them. */
exports.launchOf = (command, { platform, env } = process, exists = isFile) => {
  const path = platform === "win32" ? locate(command, env, exists) : undefined;
  if (path === undefined || !/\.(?:bat|cmd)$/i.test(path)) return { command: path ?? command, args: ["lsp"] };
  const beside = (name) => win32.join(win32.dirname(path), name);
  const script = SCRIPTS.map(beside).find(exists);
  const node = [beside("node.exe")].find(exists) ?? locate("node.exe", env, exists);
  if (script !== undefined && node !== undefined) return { command: node, args: [script, "lsp"] };
  // cmd.exe expands a variable once, and the name of a file has no quotation mark, so the path stays one word.
  const options = { shell: true, env: { ...env, ERT_AUTO_COMMAND: path } };
  return { command: '"%ERT_AUTO_COMMAND%"', args: ["lsp"], options };
};
