// What `smt` is told of an inductive predicate: an inversion, an instance of a rule, and that equal arguments are alike.

import type { Inhabitants } from "../../../proof/inhabitants.ts";
import {
  atFixed,
  disjunction,
  Inversion,
  injection,
  packed,
  transported,
} from "../../../proof/predicates/cases.ts";
import { equals } from "../../../proof/rules/equation.ts";
import { exFalso, unpack } from "../../../proof/rules/logic.ts";
import type { Fact } from "../../../proof/rules/steps.ts";
import { apply, applyAll, assuming, at, close, hypothesis, implies, not } from "../../../term/build.ts";
import { same } from "../../../term/compare.ts";
import { isNat, type Library } from "../../../term/library.ts";
import type { Atom, Predicate } from "../../../term/predicates.ts";
import { destructure } from "../../../term/recognise.ts";
import { mentions, Substituter, substitute } from "../../../term/substitute.ts";
import { globalUse, node, type Term, TRUTH, type Variable, variable } from "../../../term/term.ts";

/** Whether the sides of an equation are built by different constructors. */
function isClash({ type }: Variable): boolean {
  const clashes = (left: Term, right: Term): boolean => {
    const [one, other] = [destructure(left), destructure(right)];
    if (one === undefined || other === undefined) return false;
    return (
      one.index !== other.index ||
      one.fields.some((field, position) => clashes(field, at(other.fields, position)))
    );
  };
  return !isNat(at(type.operands, 0)) && clashes(at(type.operands, 1), at(type.operands, 2));
}

/**
 * `∃ w…, atom ⇒ some rule concludes it at the w…`. Only one rule is the last, so they all share their witnesses.
 * A variable keeps a `∃` of its own if its type has no value in sight, or depends on another.
 */
export function inversionOf(library: Library, atom: Atom, inhabitants: Inhabitants): Fact {
  const holds = hypothesis(atom);
  const inversion = new Inversion(library, atom, holds);
  const witnesses: Variable[] = [];
  const plans = inversion.cases.map(({ variables, links }) => {
    const clash = links.find(isClash);
    const kept =
      clash === undefined
        ? variables
        : variables.filter((each) => each === clash || mentions(clash.type, [each]));
    const shared = new Map<Variable, Variable>();
    for (const each of kept) {
      if (each.mode === "proof" || mentions(each.type, variables) || inhabitants.of(each.type) === undefined)
        continue;
      const taken = [...shared.values()];
      const witness =
        witnesses.find((other) => same(other.type, each.type) && !taken.includes(other)) ??
        variable(each.name, "ghost", each.type);
      if (!witnesses.includes(witness)) witnesses.push(witness);
      shared.set(each, witness);
    }
    const isClosed = kept.every(
      (each) =>
        !mentions(
          each.type,
          variables.filter((other) => !kept.includes(other)),
        ),
    );
    return { shared, rest: (isClosed ? kept : variables).filter((each) => !shared.has(each)) };
  });
  const options = plans.map(({ shared, rest }) => {
    const renamer = new Substituter();
    for (const [each, witness] of shared) renamer.set(each, witness);
    return close(
      "sigma",
      rest.map((each) => renamer.rename(each)),
      TRUTH,
    );
  });
  const body = implies(atom, disjunction(options));
  const statement = close("sigma", witnesses, body);
  const given = (values: ReadonlyMap<Variable, Term>, prove: (options: Term) => Term): Term => {
    const all = witnesses.map((each) => values.get(each) ?? inhabitants.of(each.type) ?? each);
    return packed(statement, all, prove(substitute(at(body.operands, 1), witnesses, all)));
  };
  const bodies = plans.map(({ shared, rest }, index) =>
    given(new Map([...shared].map(([each, witness]) => [witness, each])), (whole) =>
      assuming(atom, () => injection(whole, plans.length, index, (option) => packed(option, rest))),
    ),
  );
  const proof = unpack(node("lem", atom), node("sum", atom, not(atom)), statement, (fields, side) =>
    side === 0
      ? apply(node("lambda", holds, inversion.prove(statement, bodies)), at(fields, 0))
      : given(new Map(), (whole) => assuming(atom, (own) => exFalso(whole, apply(at(fields, 0), own)))),
  );
  return { proof, statement };
}

/** `from ⇒ their arguments are equal ⇒ to`, after some other hypotheses. */
function concluding(others: readonly Variable[], from: Atom, proof: Term, to: Atom): Fact {
  const links: Variable[] = [];
  const body = transported(from, to, proof, (left, right) =>
    at(links, links.push(hypothesis(equals(left, right))) - 1),
  );
  return {
    proof: close("lambda", [...others, ...links], body),
    statement: close("pi", [...others, ...links], to),
  };
}

/** Whether one atom can be carried to another along equations: no type speaks of an argument in which they differ. */
export function isTransportable({ global, operands }: Atom, to: Atom): boolean {
  return global.parameters.every(
    (each, position) =>
      same(at(operands, position), at(to.operands, position)) ||
      (each.mode !== "type" && !global.parameters.some(({ type }) => mentions(type, [each]))),
  );
}

export function congruenceOf(from: Atom, to: Atom): Fact {
  const holds = hypothesis(from);
  return concluding([holds], from, holds, to);
}

/** A rule at some values, as a way to conclude an atom; and its hypotheses there, by their positions among its variables. */
export function ruleAt(
  atom: Atom,
  rule: Predicate["rules"][number],
  values: ReadonlyMap<Term, Term>,
): Fact & { readonly given: readonly Term[] } {
  const substituter = atFixed(atom);
  const fixed = atom.global.predicate.family.fixed.map((each) => substituter.apply(each));
  const hypotheses: Variable[] = [];
  const given = rule.variables.map((each) => {
    const value = values.get(each);
    if (value === undefined) hypotheses.push(substituter.rename(each, ""));
    else substituter.set(each, value);
    return value ?? at(hypotheses, hypotheses.length - 1);
  });
  const use = globalUse(
    rule.theorem,
    fixed.filter(({ sort }) => sort === "type"),
  );
  const proof = applyAll(use, [...fixed.filter(({ sort }) => sort !== "type"), ...given]);
  return { ...concluding(hypotheses, substituter.apply(rule.conclusion) as Atom, proof, atom), given };
}
