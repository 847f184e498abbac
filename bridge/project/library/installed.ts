// The library as the build left it: one certificate and an index. A record is decoded when it is first needed.

import { type DeclarationRecord, decodeRecord, splitCertificate } from "../../../kernel/decode.ts";
import { loadDeclaration } from "../../certificate/load.ts";
import { FileError, readBytes } from "../../host/files.ts";
import { fileURLToPath } from "../../host/paths.ts";
import { at } from "../../term/build.ts";
import type { Global } from "../../term/term.ts";

/** Tests run this file from the source tree, and everything else from `dist`. */
const BUILT = new URL(import.meta.url.endsWith(".ts") ? "../../../dist/" : "../../../", import.meta.url);
export const LIBRARY_CERTIFICATE: string = fileURLToPath(new URL("library.ertc", BUILT));
export const LIBRARY_INDEX: string = fileURLToPath(new URL("library.json", BUILT));

export interface Index {
  /** Changes with the library and with the code that finds proofs. */
  readonly digest: string;
  /** The name of each record, in order. */
  readonly names: readonly string[];
  readonly constructors: readonly (readonly [name: string, datatype: string, index: number])[];
  readonly opaque?: readonly string[];
  /** Each `@[smt]` theorem, the definitions that each of its triggers calls, and the record of those in Base64. */
  readonly rules?: readonly (readonly [name: string, symbols: readonly string[][], triggers: string])[];
}

export class InstalledLibrary {
  readonly index: Index;
  readonly #records: readonly Uint8Array[];
  readonly #positions: ReadonlyMap<string, number>;
  readonly #decoded = new Map<string, DeclarationRecord>();
  readonly #globals = new Map<string, Global>();

  constructor(index: Index, records: readonly Uint8Array[]) {
    this.index = index;
    this.#records = records;
    this.#positions = new Map(index.names.map((name, position) => [name, position]));
  }

  static open(): InstalledLibrary {
    try {
      const index: Index = JSON.parse(new TextDecoder().decode(readBytes(LIBRARY_INDEX)));
      return new InstalledLibrary(index, splitCertificate(readBytes(LIBRARY_CERTIFICATE)));
    } catch {
      throw new FileError("the library is missing or damaged; run `npm run build`");
    }
  }

  bytes(name: string): Uint8Array | undefined {
    const position = this.#positions.get(name);
    return position === undefined ? undefined : at(this.#records, position);
  }

  record(name: string): DeclarationRecord | undefined {
    const bytes = this.bytes(name);
    if (bytes !== undefined && !this.#decoded.has(name)) this.#decoded.set(name, decodeRecord(bytes));
    return this.#decoded.get(name);
  }

  global(name: string): Global | undefined {
    const record = this.#globals.has(name) ? undefined : this.record(name);
    if (record !== undefined) {
      const loaded = loadDeclaration(
        record,
        (reference) => this.global(reference.name) ?? missing(reference.name),
      );
      this.#globals.set(
        name,
        Object.assign(loaded, { isOpaque: this.index.opaque?.includes(name) ?? false }),
      );
    }
    return this.#globals.get(name);
  }
}

function missing(name: string): never {
  throw new Error(`the library has no ${name}`);
}
