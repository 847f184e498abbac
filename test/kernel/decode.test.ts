// Damaged and malformed certificates are rejected, and never with any other exception.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { encodeCertificate, encodeRecord, Writer } from "../../bridge/certificate/bytes.ts";
import { encodeDeclaration } from "../../bridge/certificate/encode.ts";
import { at } from "../../bridge/term/build.ts";
import { checksum, decodePayload, MAGIC, TAGS } from "../../kernel/decode.ts";
import { checkCertificate } from "../../kernel/index.ts";
import { LIMITS } from "../../kernel/rejection.ts";
import { record } from "./assemble.ts";
import { SAMPLES } from "./samples.ts";
import { ACCEPTED, outcome, recordOf, verdictOnBytes } from "./verdict.ts";

const RECORDS = SAMPLES.map(recordOf);
const CERTIFICATE = encodeCertificate(RECORDS);
const EARLY = "Format: the data ends too early";
const LATE = "Format: there are bytes after the end";
const OUT_OF_RANGE = "Format: an index is out of range";
/** 2³⁵ − 1, the largest number. */
const HUGE = [255, 255, 255, 255, 127];
const NAT_TYPE = TAGS.indexOf("natType");

const container = (...bytes: number[]): Uint8Array => Uint8Array.of(...MAGIC, ...bytes);
const withPayload = (bytes: ArrayLike<number>): Uint8Array =>
  encodeCertificate([record("abbreviation", Uint8Array.from(bytes))]);

/** A certificate of one record, whose checksum is right. */
function withRecord(...bytes: number[]): Uint8Array {
  return encodeCertificate([
    new Writer()
      .number(checksum(Uint8Array.from(bytes)))
      .raw(bytes)
      .finish(),
  ]);
}

/** Decodes a payload that claims `count` nodes and has a byte for each, of which the first is no tag. */
function claiming(count: number): string {
  const header = new Writer().raw([0, 0]).number(count).raw([255]).finish();
  const payload = new Uint8Array(header.length + count);
  payload.set(header);
  return outcome(() => [...decodePayload(payload).nodes]);
}

test("a certificate yields its declarations in order", () => {
  assert.equal(
    [...checkCertificate(CERTIFICATE)],
    SAMPLES.map(({ module, name, kind }) => ({ module, name, kind })),
  );
});

test("the checksum is FNV-1a", () => {
  assert.equal(
    ["", "a", "foobar"].map((text) => checksum(Buffer.from(text))),
    [0x811c9dc5, 0xe40c292c, 0xbf9cf968],
  );
});

for (const [name, bytes, expected] of [
  ["no records", container(1, 0), ACCEPTED],
  ["another magic number", Buffer.from("ERTX\x01\x00"), "Format: this is not a certificate"],
  ["version 0", container(0, 0), "Format: the format version is 0, and only 1 is known"],
  ["version 2", container(2, 0), "Format: the format version is 2, and only 1 is known"],
  [
    "version 2³² + 1",
    container(129, 128, 128, 128, 16, 0),
    "Format: the format version is 4294967297, and only 1 is known",
  ],
  ["a number of six bytes", container(129, 128, 128, 128, 128, 0, 0), "Format: a number is too long"],
  ["a byte after the records", Uint8Array.of(...CERTIFICATE, 0), LATE],
  ["a huge number of records", container(1, ...HUGE), EARLY],
  ["a huge record", container(1, 1, ...HUGE), EARLY],
  ["an empty record", container(1, 1, 0), EARLY],
  ["a wrong checksum", container(1, 1, 2, 0, 0), "Format: the data is damaged: a checksum does not match"],

  ["the least record", withRecord(2, 0, 0, 0, 6, 0, 1, 0, 1, NAT_TYPE, 0), ACCEPTED],
  ["a byte after the payload", withRecord(2, 0, 0, 0, 6, 0, 1, 0, 1, NAT_TYPE, 0, 0), LATE],
  ["a fifth kind of declaration", withRecord(4, 0, 0, 0, 0), OUT_OF_RANGE],
  ["a name that is not UTF-8", withRecord(2, 0, 1, 255, 0, 0), "Format: a name is not UTF-8"],
  ["a name in overlong UTF-8", withRecord(2, 0, 2, 0xc1, 0xa1, 0, 0), "Format: a name is not UTF-8"],
  ["a huge name", withRecord(2, 0, ...HUGE), EARLY],
  ["a huge number of references", withRecord(2, 0, 0, ...HUGE), EARLY],
  ["a huge payload", withRecord(2, 0, 0, 0, ...HUGE), EARLY],

  ["a huge number of labels", withPayload(HUGE), EARLY],
  ["a huge number of roots", withPayload([0, ...HUGE]), EARLY],
  ["a huge number of nodes", withPayload([0, 0, ...HUGE]), EARLY],
  ["a huge number of operands", withPayload([0, 0, 1, NAT_TYPE, ...HUGE]), EARLY],
  ["a byte after the nodes", withPayload([0, 1, 0, 1, NAT_TYPE, 0, 0]), LATE],
  ["a tag after the last", withPayload([0, 0, 1, TAGS.length, 0]), `Format: there is no tag ${TAGS.length}`],
  ["an operand before the first node", withPayload([0, 0, 1, NAT_TYPE, 1, 0]), OUT_OF_RANGE],
  [
    "an operand 2³² nodes back",
    withPayload([0, 0, 2, NAT_TYPE, 0, NAT_TYPE, 1, 128, 128, 128, 128, 16]),
    OUT_OF_RANGE,
  ],
  ["a root after the last node", withPayload([0, 1, 1, 1, NAT_TYPE, 0]), OUT_OF_RANGE],
  [
    "a label after the last",
    withPayload([1, 0, 0, 1, TAGS.indexOf("typeVariable"), 1, 0]),
    "Format: a variable has no label",
  ],
] as const) {
  test(name, () => assert.is(verdictOnBytes(bytes), expected));
}

test("the limit on nodes, from both sides", () => {
  assert.is(claiming(LIMITS.nodes), "Format: there is no tag 255");
  assert.is(claiming(LIMITS.nodes + 1), `Limit: a list has more than ${LIMITS.nodes} items`);
});

test("a certificate cut at every length", () => {
  for (let length = 0; length < CERTIFICATE.length; length++) {
    const expected = length < MAGIC.length ? "Format: this is not a certificate" : EARLY;
    assert.is(verdictOnBytes(CERTIFICATE.subarray(0, length)), expected, `at ${length}`);
  }
});

test("a certificate with any one bit flipped", () => {
  CERTIFICATE.forEach((byte, position) => {
    for (let bit = 1; bit < 256; bit *= 2) {
      assert.match(verdictOnBytes(CERTIFICATE.with(position, byte ^ bit)), /^Format: /, `at ${position}`);
    }
  });
});

/** The verdict on a sample with another payload. The checksum is right, so the rules are reached. */
function verdictWith(index: number): { payload: Uint8Array; on: (payload: Uint8Array) => string } {
  const original = encodeDeclaration(at(SAMPLES, index));
  const on = (payload: Uint8Array): string =>
    verdictOnBytes(encodeCertificate([...RECORDS.slice(0, index), encodeRecord({ ...original, payload })]));
  return { payload: original.payload, on };
}

SAMPLES.forEach(({ name }, index) => {
  const { payload, on } = verdictWith(index);
  test(`the payload of ${name} cut at every length`, () => {
    for (let length = 0; length < payload.length; length++) {
      assert.is(on(payload.subarray(0, length)), EARLY, `at ${length}`);
    }
  });

  // Some changes leave a valid declaration: a label is only a name, and a ghost may do for a value.
  test(`the payload of ${name} with a byte changed gets a verdict`, () => {
    payload.forEach((byte, position) => {
      for (const changed of [byte + 1, byte - 1, byte ^ 128]) {
        assert.match(on(payload.with(position, changed)), /^accepted$|^\S+: /, `at ${position}`);
      }
    });
  });
});

test.run();
