// The entry point `ert-auto/kernel`. It imports only the kernel, so it runs wherever JavaScript does.

import { checkCertificate, Rejection } from "../../kernel/index.ts";

export interface Declaration {
  /** Empty for the file that the certificate is about, `std` for the library, and otherwise an import's path. */
  readonly module: string;
  /** A `#` marks one that was made for another, as `f#1` is for a hole of `f`. */
  readonly name: string;
  readonly kind: "definition" | "theorem" | "abbreviation" | "datatype";
}

export type Verdict =
  | { readonly ok: true; readonly declarations: readonly Declaration[] }
  /** `rule` is the one whose premise failed, or `Format`, `Limit`, `Scope` or `Declaration`. */
  | { readonly ok: false; readonly rule: string; readonly message: string };

/** Checks a whole certificate, on the calling thread. */
export function check(certificate: Uint8Array): Verdict {
  if (!(certificate instanceof Uint8Array)) throw new TypeError("a certificate is a Uint8Array");
  try {
    return { ok: true, declarations: [...checkCertificate(certificate)] };
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    return { ok: false, rule: error.rule, message: error.message };
  }
}
