// The support for characters and strings. Both are JavaScript strings, so that `s[i]` has the type that it has in
// TypeScript, and `+`, `===` and `<` serve both. Text in ‹ › is for TypeScript alone.

export const TEXT_SOURCES = {
  sameText: `function sameText(a‹: string›, b‹: string›)‹: boolean› {
  return a === b;
}`,
  codeOf: `function codeOf(character‹: string›)‹: bigint› {
  return BigInt(character.charCodeAt(0));
}`,
  characterOf: `function characterOf(code‹: bigint›)‹: string› {
  return String.fromCharCode(Number(code % 65536n));
}`,
  textSize: `function textSize(text‹: string›)‹: bigint› {
  return BigInt(text.length);
}`,
  characterAt: `function characterAt(text‹: string›, index‹: bigint›)‹: string› {
  return text.charAt(Number(index));
}`,
  sliceText: `function sliceText(text‹: string›, start‹: bigint›, end‹: bigint›)‹: string› {
  return text.slice(Number(start), Number(end));
}`,
  textStarts: `function textStarts(text‹: string›, prefix‹: string›)‹: boolean› {
  return text.startsWith(prefix);
}`,
  textEnds: `function textEnds(text‹: string›, suffix‹: string›)‹: boolean› {
  return text.endsWith(suffix);
}`,
  textHas: `function textHas(text‹: string›, character‹: string›)‹: boolean› {
  return text.includes(character);
}`,
  textIndex: `function textIndex(text‹: string›, character‹: string›)‹: bigint› {
  const index = text.indexOf(character);
  return BigInt(index < 0 ? text.length : index);
}`,
  textOfList: `function textOfList(list‹: @List<string>›)‹: string› {
  return toArray(list).join("");
}`,
  listOfText: `function listOfText(text‹: string›)‹: @List<string>› {
  return fromArray(text.split(""));
}`,
  expectString: `function expectString(check‹: Check›, value‹: unknown›)‹: string› {
  return typeof value === "string" ? value : check.mismatch("a string", value);
}`,
  expectChar: `function expectChar(check‹: Check›, value‹: unknown›)‹: unknown› {
  const { length } = expectString(check, value);
  return length === 1 ? value : check.reject("a string of one code unit", "one of " + length);
}`,
} as const;
