// Generates numbers, tests and lists that are computed by way of strings. There are no literals among them: the
// reference evaluator counts in unary, and could not reach the 65536 in `Char.ofCode`.
import { BOOL, NAT, of, type Random, same, type Type } from "./types.ts";

const CODES = of("List", NAT);

/** Nothing for any other type. `typed` makes an atom whose type can be inferred. */
export function aboutText(random: Random, type: Type, typed: (type: Type) => string): string | undefined {
  const character = () => `(letter ${typed(NAT)})`;
  const text = (depth = 1): string =>
    random.among(
      [2, () => `(String.ofList [letter ${random.below(3)}, letter ${random.below(3)}])`],
      [1, () => `(String.ofList (map letter ${typed(CODES)}))`],
      [1, () => `(String.ofChar ${character()})`],
      [2 * depth, () => `(${text(0)} ++ ${text(0)})`],
      [depth, () => `(${text(0)}.push ${character()})`],
      [2 * depth, () => `(${text(0)}.slice ${random.below(3)} ${random.below(4)})`],
    );
  const comparison = (side: () => string) => `(${side()} ${random.pick([..."=≠<≤>≥"])} ${side()})`;
  if (same(type, CODES)) return `(map Char.code ${text()}.toList)`;
  if (same(type, NAT))
    return random.among(
      [1, () => `(${text()}.size)`],
      [1, () => `(${text()}.indexOf ${character()})`],
      [1, () => `(Char.code (String.get (${text()}.push (letter 1)) 0 smt))`],
      [1, () => `(match ${text()} with | ofList (Char.unit n :: _) => (n : Nat) | _ => 4 end)`],
    );
  if (!same(type, BOOL)) return undefined;
  return random.among(
    [2, () => comparison(text)],
    [1, () => comparison(character)],
    [2, () => `(${text()}.${random.pick(["startsWith", "endsWith"])} ${text(0)})`],
    [1, () => `(${character()} ∈ ${text()})`],
  );
}
