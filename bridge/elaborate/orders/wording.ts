// What to say of a type that has no `=` or no order.

import { same } from "../../term/compare.ts";
import type { Constraint } from "../../term/dictionaries.ts";
import type { Term } from "../../term/term.ts";
import type { Unordered } from "./derivation.ts";

export function whyUnordered(
  subject: Term,
  constraint: Constraint,
  { part, reason }: Unordered,
  show: (term: Term) => string,
): string {
  const lack =
    constraint === "Ord" ? `${show(subject)} has no order` : `equality on ${show(subject)} is not a \`Bool\``;
  const [it, name] = [same(subject, part) ? "it" : `${show(part)} in it`, show(part).slice(1, -1)];
  const instead = "use something that stands for it, such as a number or a name";
  switch (reason) {
    case "function":
      return `${lack}: ${it} is a type of functions, and a program cannot compare functions; ${instead}`;
    case "ghost":
      return `${lack}: ${it} holds a ghost, which a program cannot compare; ${instead}`;
    case "dependent":
      return `${lack}: ${it} is a dependent pair; declare a record or a datatype with those fields`;
    case "parameter":
      return `${lack}: ${it} is a type parameter; declare it as \`[${name}: ${constraint}]\``;
    case "equality":
      return `${lack}: ${it} has only \`=\`; declare it as \`[${name}: Ord]\``;
    case "library":
      return `${lack}: the library gives ${it} none`;
  }
}
