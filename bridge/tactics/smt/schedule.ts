// Which theories there are, and in what order they are shown a model. No other file outside `theories/` names one.

import { all, first, guess } from "./strategy.ts";
import { Bodies } from "./theories/bodies.ts";
import { Cases } from "./theories/cases.ts";
import { Coercions } from "./theories/coercions.ts";
import { Collections } from "./theories/collections.ts";
import { Datatypes } from "./theories/datatypes.ts";
import { Definitions } from "./theories/definitions.ts";
import { Extensionality } from "./theories/extensionality.ts";
import { Folding } from "./theories/folding.ts";
import { Handover } from "./theories/handover.ts";
import { Instances } from "./theories/instances.ts";
import { Members } from "./theories/members.ts";
import { Opacity } from "./theories/opacity.ts";
import { Orders } from "./theories/orders.ts";
import { Powers } from "./theories/powers.ts";
import { Predicates } from "./theories/predicates.ts";
import { Products } from "./theories/products.ts";
import { Records } from "./theories/records.ts";
import { Residues } from "./theories/residues.ts";
import { Rules } from "./theories/rules.ts";
import { Sequences } from "./theories/sequences.ts";
import { Splits } from "./theories/splits.ts";
import { Testing } from "./theories/testing.ts";
import { Text } from "./theories/text.ts";
import { Transitivity } from "./theories/transitivity.ts";
import { Variants } from "./theories/variants.ts";
import { Witnesses } from "./theories/witnesses.ts";
import { Z3Instances } from "./theories/z3instances.ts";

/** A new theory goes here. These see the models of entailment queries too; any theory sees their terms. */
export const PLAIN = [Folding, Orders, Transitivity, Powers, Products];

const deduce = first(
  Testing,
  Sequences,
  Witnesses,
  Handover,
  all(Cases, Datatypes, Definitions, Orders, Collections, Instances, Predicates, Rules, Text, Members),
  Coercions,
  Records,
  Bodies,
  Variants,
);
const widen = guess(Instances, Extensionality, Opacity, Definitions, Datatypes, Z3Instances);
const explore = all(guess(...PLAIN), first(widen, Opacity, guess(Splits), Z3Instances));

/** One round of the search for a proof. The solver is asked again for as long as a round makes progress. */
export const SCHEDULE = first(
  deduce,
  guess(Testing),
  guess(Records),
  guess(Predicates),
  all(Extensionality, guess(Text)),
  guess(Rules, Members),
  guess(Collections),
  guess(Witnesses),
  Residues,
  all(...PLAIN),
  guess(Splits),
  explore,
);
