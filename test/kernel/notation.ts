// The paper's notation as functions, and the context in which the tests of single rules are judged.

import { apply, close, hypothesis, successor } from "../../bridge/term/build.ts";
import {
  compound,
  FALSITY,
  type Global,
  type Mode,
  NAT,
  node,
  type Term,
  UNIT,
  UNIT_TYPE,
  type Variable,
  variable,
  ZERO,
} from "../../bridge/term/term.ts";

/** What lies under a binder, or what that is made from the bound variable. */
export type Body = Term | ((bound: Variable) => Term);

function binder(kind: "pi" | "sigma" | "lambda" | "bind", mode: Mode): (domain: Term, body: Body) => Term {
  return (domain, body) => {
    const bound = variable("x", mode, domain);
    return node(kind, bound, typeof body === "function" ? body(bound) : body);
  };
}

/** (x: A) → B */
export const arrow = binder("pi", "value");
/** ∀x: A, B and ∀x: A, φ */
export const forall = binder("pi", "ghost");
/** (u: φ) ⇒ A and (u: φ) ⇒ ψ */
export const given = binder("pi", "proof");
/** (x: A) × B and {x: A | φ} */
export const sigma = binder("sigma", "value");
/** ∃x: A, B and ∃x: A, φ */
export const exists = binder("sigma", "ghost");
/** (u: φ) ∧ ψ */
export const both = binder("sigma", "proof");
export const lambda = binder("lambda", "value");
export const lambdaIr = binder("lambda", "ghost");
export const lambdaPr = binder("lambda", "proof");
export const bind = binder("bind", "value");
export const bindIr = binder("bind", "ghost");
export const bindPr = binder("bind", "proof");

export const ghost = (term: Term): Term => node("ghost", term);
export const sum = (left: Term, right: Term): Term => node("sum", left, right);
export const rfl = (term: Term): Term => node("rfl", term);
export const equal = (left: Term, right: Term, type: Term = NAT): Term => node("equal", type, left, right);
export const cases = (...operands: Term[]): Term => compound("cases", operands);

/** A type that depends on a term: {_: Unit | term = term}. */
export const about = (term: Term, type: Term = NAT): Term => sigma(UNIT_TYPE, equal(term, term, type));
/** The inhabitant of `about(term, type)`. It does not compute with the term. */
export const witness = (term: Term, type: Term = NAT): Term =>
  node("pair", about(term, type), UNIT, rfl(term));

export const ONE = successor(ZERO);
export const A = variable("A", "type");
export const B = variable("B", "type");
export const a = variable("a", "value", A);
export const b = variable("b", "value", B);
export const n = variable("n", "value", NAT);
/** The context's one ghost. */
export const g = variable("g", "ghost", NAT);
export const P = equal(n, ZERO);
export const Q = equal(n, ONE);
export const p = variable("p", "proof", P);
export const q = variable("q", "proof", Q);
export const contradiction = hypothesis(FALSITY);

export const TYPE_PARAMETERS: readonly Variable[] = [A, B];
export const CONTEXT: readonly Variable[] = [a, b, n, g, p, q, contradiction];

/** Some inhabitant of a type, or some proof of a proposition. */
export const some = (classifier: Term): Term => node("absurd", classifier, contradiction);
/** An inhabitant of a type in Γ↑, but not in Γ. */
export const ghostly = (type: Term): Term => apply(lambda(NAT, some(type)), g);

export const ILL_FORMED_PROPOSITION = equal(UNIT, UNIT);
export const ILL_FORMED_TYPE = sigma(NAT, ILL_FORMED_PROPOSITION);

export function declare(
  kind: Global["kind"],
  name: string,
  statement: Term,
  rest: Partial<Global> = {},
): Global {
  return { module: "", name, kind, parameters: [], statement, body: undefined, constructors: [], ...rest };
}

export function theorem(name: string, statement: Term, body: Term, parameters: Variable[] = []): Global {
  return declare("theorem", name, statement, { body, parameters });
}

export function definition(name: string, type: Term, body: Term, parameters: Variable[] = []): Global {
  return declare("definition", name, type, { body, parameters });
}

/** Each constructor's type is made from the datatype itself. */
export function datatype(name: string, parameters: Variable[], ...types: ((self: Term) => Term)[]): Global {
  const constructors = types.map((type, index) => {
    const self = variable(`${name}_${index}`, "type");
    return { name: self.name, self, type: type(self) };
  });
  return declare("datatype", name, UNIT_TYPE, { parameters, constructors });
}

/** A declaration that holds just if `Γ ⊢ subject : classifier` does. */
export function judgement(subject: Term, classifier: Term): Global {
  // A proposition cannot range over the values of Γ, so a proof goes into a subset type.
  const type = classifier.sort === "type" ? classifier : sigma(UNIT_TYPE, classifier);
  const term = classifier.sort === "type" ? subject : node("pair", type, UNIT, subject);
  return definition("test", close("pi", CONTEXT, type), close("lambda", CONTEXT, term), [...TYPE_PARAMETERS]);
}

/** A declaration that holds just if the subject is a type or a proposition in Γ. */
export function formation(subject: Term): Global {
  return declare("abbreviation", "test", subject, { parameters: [...TYPE_PARAMETERS, ...CONTEXT] });
}
