// SHA-256, and values as bytes that carry their own hash, so that damage to them shows.

// An `import` of these would load all their parts, which takes longer than a small proof does.
const { createHash } = process.getBuiltinModule("node:crypto");
const { deserialize, serialize } = process.getBuiltinModule("node:v8");

const DIGEST_LENGTH = 64;

/** As `sha256sum` gives it. */
export function sha256(bytes: Uint8Array): string {
  return createHash("sha256").update(bytes).digest("hex");
}

/** Each part counts with its length, so that no two lists run together into the same bytes. */
export function digest(...parts: readonly (string | Uint8Array)[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest("hex");
}

export function pack(value: unknown): Uint8Array {
  const contents = serialize(value);
  return Buffer.concat([Buffer.from(digest(contents)), contents]);
}

/** Nothing if the bytes are damaged. */
export function unpack(bytes: Uint8Array): unknown {
  const contents = bytes.subarray(DIGEST_LENGTH);
  const isIntact = new TextDecoder().decode(bytes.subarray(0, DIGEST_LENGTH)) === digest(contents);
  return isIntact ? deserialize(contents) : undefined;
}
