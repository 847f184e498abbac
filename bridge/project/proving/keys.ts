// Makes derived dictionaries fit for the kernel, which checks each when something first uses it.

import type { DeclarationRecord } from "../../../kernel/decode.ts";
import { encodeDeclaration } from "../../certificate/encode.ts";
import type { Certifier } from "../../elaborate/orders/derivation.ts";
import { injectivity } from "../../proof/injectivity.ts";
import { must } from "../../proof/recursion/codings.ts";
import { defineFold, injectiveFold, proveFold } from "../../proof/recursion/folds.ts";
import { codingsOf } from "../../proof/recursion/representation.ts";
import { apply, assuming, at, telescope } from "../../term/build.ts";
import type { Library } from "../../term/library.ts";
import { substitute } from "../../term/substitute.ts";
import { type Global, globalUse, type Term } from "../../term/term.ts";

/** `offer` is given each declaration with its record. */
export function certifierFor(
  library: Library,
  offer: (global: Global, record: DeclarationRecord) => void,
): Certifier {
  const declare = (global: Global): void => offer(global, encodeDeclaration(global));
  return {
    injectivity: (map) => injectivity(library, map),
    declare,
    nested: ({ group, locals, keys, laws, onValue }, keyFor) => {
      const codings = codingsOf(group);
      const onTrees = keyFor(codings.trees);
      const { variables, body } = telescope("lambda", onTrees, 1);
      const fold = {
        functions: keys,
        variables: locals,
        onValue,
        onTree: (tree: Term) => substitute(body, variables, [tree]),
      };
      defineFold(codings, group, fold);
      proveFold(library, codings, group, fold, laws);
      [...keys, ...laws].forEach(declare);
      const proof = injectivity(library, onTrees);
      // A certificate must have the laws wherever it has a dictionary. So each proof starts by naming them.
      const cited = (own: Term): Term =>
        laws.reduce(
          (rest, law) =>
            apply(
              assuming(law.statement, () => rest),
              globalUse(law, law.parameters),
            ),
          own,
        );
      return group.map(({ nesting }, position) =>
        cited(injectiveFold(codings, must(nesting), at(keys, position), locals, onTrees, proof)),
      );
    },
  };
}
