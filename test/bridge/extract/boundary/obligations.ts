// Reads what a module lists above one of its functions.

export function obligationsOf(text, name) {
  const [, notes] = new RegExp(`\\n\\n((?:/\\*\\* The caller.*\\n)*)function ${name}Checked\\b`).exec(text);
  return notes.match(/(?<=must see to: ).*(?= \*\/)/g) ?? [];
}
