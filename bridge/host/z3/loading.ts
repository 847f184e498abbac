// Loads Z3's WebAssembly into this thread.

import { createRequire } from "node:module";
import { Api, type Module } from "../../tactics/smt/z3/api.ts";

export async function loadZ3(): Promise<Api> {
  const require = createRequire(import.meta.url);
  const silence = (): void => undefined;
  const module: Module = await require("z3-solver/build/z3-built.js")({
    print: silence,
    printErr: silence,
  });
  return new Api(module, require("z3-solver/build/low-level/types.__GENERATED__.js").Z3_decl_kind);
}
