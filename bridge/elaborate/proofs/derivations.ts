// Proofs of inductive predicates, as the user writes them: a rule by its name, `match` on a proof, and the call of a
// recursive theorem on a premise.

import {
  Inversion,
  lessThrough,
  newRank,
  type Ranked,
  rankedAt,
  transported,
  withRank,
} from "../../proof/predicates/cases.ts";
import { calleeType, compileProofs, type Member } from "../../proof/recursion/group.ts";
import { carry, equals, symmetric } from "../../proof/rules/equation.ts";
import { Failure, fail } from "../../syntax/failure.ts";
import { indexed } from "../../syntax/notation.ts";
import type { Span } from "../../syntax/source.ts";
import { applicationOf, type Expression, type Identifier, namesIn, unwrap } from "../../syntax/tree.ts";
import { apply, applyAll, at, close, hypothesis } from "../../term/build.ts";
import { LIBRARY_MODULE, ruleKey } from "../../term/names.ts";
import { type Atom, asAtom, type Rule } from "../../term/predicates.ts";
import { atUse, expose, isUnsolved, mentions, Substituter, substitute } from "../../term/substitute.ts";
import { type Global, globalUse, type Term, type Variable, variable } from "../../term/term.ts";
import { projection } from "../../term/tuples.ts";
import { type FieldNames, resultType, typeOf } from "../../term/typing.ts";
import { applyTo } from "../applications.ts";
import { refuseProofInProgram } from "../branches.ts";
import { BUILTIN_NAMES } from "../builtins.ts";
import { checkpoint, type Elaborator, type Recursive, type RuleSplit } from "../elaborator.ts";
import { dictionaryFor, withDictionaries } from "../orders/constraints.ts";
import type { Naming, Typed } from "../scope.ts";
import { obligation } from "./holes.ts";

/** A derivation that a recursion is on, or one that matching has found inside it. */
interface Part extends Ranked {
  /** The size of the whole. */
  readonly root: Term;
  /** That it is smaller than the whole, unless it is the whole. */
  readonly smaller: Term | undefined;
}

/** Of the hypotheses that a group's recursion may be on. */
const MOST_CHOICES = 16;

/** A recursive call is not on a premise of the hypothesis that was tried. */
class NoDescent {
  readonly group: readonly Recursive[];

  constructor(group: readonly Recursive[]) {
    this.group = group;
  }
}

export class Derivations {
  readonly #elaborator: Elaborator;
  #parts = new Map<Term, Part>();

  constructor(elaborator: Elaborator) {
    this.#elaborator = elaborator;
  }

  /**
   * Nothing if the head of an expression is not a rule. A rule shares its name with whatever else has it, and is meant
   * where its predicate is to be proved, or where that other thing is no proof and `isProof` says that one is wanted.
   */
  rule(
    expression: Expression,
    expected: Term | undefined,
    isProof = expected?.sort === "proposition",
  ): Typed | undefined {
    const { head, values: written } = applicationOf(expression);
    const { scope, environment } = this.#elaborator;
    if (head.kind !== "name" || head.isExplicit || scope.lookup(head.name) !== undefined) return undefined;
    if (expected?.sort === "type") return undefined;
    const [atom, values] = [expected && asAtom(expected), indexed(written)];
    const own = atom?.global.predicate.rules.find(({ name }) => name === head.name)?.theorem;
    const other = environment.resolve(head)?.global;
    if (other?.rule !== undefined) return this.#applied(other, head, values, expected);
    const isTheorem = other?.kind === "theorem" && other.module !== LIBRARY_MODULE;
    const isTaken =
      other === undefined ? BUILTIN_NAMES.includes(head.name) && head.name !== "succ" : !isProof;
    if (isTheorem || environment.tactics.has(head.name) || (own === undefined && isTaken)) return undefined;
    if (own === undefined && head.name === "succ" && !isProof) return undefined;
    const theorem = own ?? environment.resolve({ ...head, name: ruleKey(head.name) })?.global;
    return theorem && this.#applied(theorem, head, values, expected);
  }

  /** The parameters of the predicate that a rule takes first are given all or none. With none, they are inferred. */
  #applied(
    theorem: Global,
    head: Identifier,
    values: readonly Expression[],
    expected: Term | undefined,
  ): Typed {
    const elaborator = this.#elaborator;
    const { unifier, scope } = elaborator;
    const rule = theorem.rule as Rule;
    const atom = rule.conclusion as Atom;
    const { fixed } = atom.global.predicate.family;
    const leading = [
      ...fixed.filter(({ mode }) => mode !== "type"),
      ...rule.variables.slice(0, rule.implicit),
    ];
    const count = rule.variables.length - rule.implicit;
    const wanted = expected && asAtom(expected);
    const attempt = (inferred: readonly Variable[]): Typed => {
      const unknowns = new Map<Variable, Term>();
      for (const each of [...theorem.parameters, ...inferred]) {
        const type = substitute(each.type, [...unknowns.keys()], [...unknowns.values()]);
        const what = `the parameter \`${each.name}\` of \`${head.name}\``;
        unknowns.set(
          each,
          dictionaryFor(elaborator, type, head) ??
            unifier.require(head, what, each.mode === "type" ? "type" : "term"),
        );
      }
      const all = [...unknowns.values()];
      if (wanted?.global === atom.global)
        for (const [position, operand] of atom.operands.entries())
          if (operand.kind === "variable" && unknowns.has(operand))
            unifier.unify(unknowns.get(operand) ?? operand, at(wanted.operands, position));
      const use = globalUse(theorem, all.slice(0, theorem.parameters.length));
      const given = all.slice(theorem.parameters.length);
      const partial = { term: applyAll(use, given), type: resultType(atUse(use, theorem.statement), given) };
      const callee = withDictionaries(elaborator, partial, head);
      const result = applyTo(elaborator, callee, values, expected);
      if (expected !== undefined) unifier.unify(result.type, expected);
      // As a fact for a tactic, a rule may show nothing of a parameter. A variable of that name is then meant.
      for (const each of inferred) {
        const [target, local] = [unknowns.get(each) ?? each, scope.lookup(each.name)];
        const type = substitute(each.type, [...unknowns.keys()], all);
        if (isUnsolved(target) && local?.kind === "term" && unifier.unify(type, local.typed.type))
          unifier.unify(target, local.typed.term);
      }
      return result;
    };
    if (values.length === 0 && count > 0)
      return attempt(expected === undefined || leading.length === 0 ? [] : leading);
    if (values.length > count)
      return attempt(leading.slice(0, Math.max(0, leading.length + count - values.length)));
    if (leading.length === 0 || values.length === count) return attempt(leading);
    const forget = checkpoint(elaborator);
    try {
      return attempt(leading);
    } catch (error) {
      if (!(error instanceof Failure) || error.cause !== "type") throw error;
      forget();
      return attempt([]);
    }
  }

  /** A proof of a predicate at other arguments, each of which must be shown equal. Nothing if that is not how they differ. */
  coerce({ term, type }: Typed, target: Term, span: Span): Term | undefined {
    const elaborator = this.#elaborator;
    const [from, to] = [asAtom(type), asAtom(target)];
    if (from === undefined || from.global !== to?.global || !elaborator.isImplicit) return undefined;
    const { parameters, predicate } = from.global;
    const isAlike = from.operands.map((each, position) =>
      elaborator.unifier.unify(each, at(to.operands, position)),
    );
    if (
      parameters.some(
        (each, position) =>
          predicate.family.fixed.includes(each) &&
          !isAlike[position] &&
          (each.mode === "type" ||
            expose(each.type).kind === "pi" ||
            parameters.some((other) => mentions(other.type, [each]))),
      )
    )
      return undefined;
    const equate = (left: Term, right: Term): Term => obligation(elaborator, equals(left, right), span);
    const [proof, part] = [transported(from, to, term, equate), this.#parts.get(term)];
    if (part !== undefined)
      this.#parts.set(proof, {
        ...part,
        proof: transported(from, to, part.proof, equate, (atom) => rankedAt(atom, part.size)),
      });
    return proof;
  }

  /** Cases on the rule that a proof ends with. Nothing if it is not a proof of a predicate. */
  split({ term, type }: Typed, nameOf: FieldNames): RuleSplit | undefined {
    const elaborator = this.#elaborator;
    const { library, scope } = elaborator;
    const [atom, whole] = [asAtom(type), this.#parts.get(term)];
    if (atom === undefined) return undefined;
    const { rules } = atom.global.predicate;
    const inversion = new Inversion(library, atom, term, whole, (index, position) => {
      const { implicit, variables } = at(rules, index);
      return position < implicit ? at(variables, position).name : nameOf(index, position - implicit);
    });
    return (span, expected, body) => {
      if (expected === undefined)
        fail("type", span, "cannot infer what this match on a proof is to prove; state it, as in `(p : φ)`");
      refuseProofInProgram(span, term, expected);
      const bodies = inversion.cases.map(({ rule, fields, variables, links, premises, descents }, index) => {
        for (const [position, { size, proof, smaller }] of whole === undefined ? [] : descents.entries()) {
          const below =
            whole?.smaller === undefined
              ? smaller
              : lessThrough(library, [size, whole.size, whole.root], smaller, whole.smaller);
          this.#parts.set(at(premises, position), { size, proof, root: whole?.root ?? size, smaller: below });
        }
        const subjects = fields.slice(rule.implicit).map((field) => ({ term: field, type: typeOf(field) }));
        const shown = {
          ...at(rules, index).theorem,
          name: rule.name,
          kind: "definition",
          parameters: [],
        } as const;
        const value = applyAll(
          globalUse(shown),
          subjects.map(() => variable("", "value")),
        );
        return scope.within({ variables }, () =>
          this.#knowing(
            links,
            expected,
            (goal) => body({ name: rule.name, subjects, value }, index, goal).term,
          ),
        );
      });
      return { term: inversion.prove(expected, bodies), type: expected };
    };
  }

  /** Where a link says what a variable is, the goal says so too. */
  #knowing([link, ...others]: readonly Variable[], goal: Term, body: (goal: Term) => Term): Term {
    if (link === undefined) return body(goal);
    const { scope, evidence } = this.#elaborator;
    const [type, left, right] = [
      at(link.type.operands, 0),
      at(link.type.operands, 1),
      at(link.type.operands, 2),
    ];
    const known = { left, right, proof: link };
    const general =
      left.kind === "variable" && !mentions(right, [left]) && right.kind !== "variable"
        ? evidence.generalise(goal, { term: left, type })
        : undefined;
    return scope.within({ known }, () => {
      if (general === undefined || (general.link && mentions(general.body, [general.link])))
        return this.#knowing(others, goal, body);
      const claim = (side: Term): Term => substitute(general.body, [general.hole], [side]);
      return carry(symmetric(known), claim, this.#knowing(others, claim(right), body));
    });
  }

  /**
   * For theorems whose calls of one another are all on premises of one hypothesis of each: a proof of each one's result.
   * Nothing for any others.
   */
  induction(group: readonly Recursive[]): Term[] | undefined {
    const names = group.map(({ syntax }) => syntax.name.name);
    const choices = group.reduce<Variable[][]>(
      (earlier, member) =>
        earlier
          .flatMap((chosen) => subjectsOf(member).map((each) => [...chosen, each]))
          .slice(0, MOST_CHOICES),
      [[]],
    );
    const isRecursive = (): boolean =>
      group.some(({ syntax }) => namesIn(syntax.body).some(({ name }) => names.includes(name)));
    for (const subjects of choices.length > 0 && isRecursive() ? choices : []) {
      const forget = checkpoint(this.#elaborator);
      const outer = new Map(this.#parts);
      try {
        return this.#induction(group, subjects);
      } catch (error) {
        if (!(error instanceof NoDescent) || error.group !== group) throw error;
        forget();
      } finally {
        this.#parts = outer;
      }
    }
    return undefined;
  }

  #induction(group: readonly Recursive[], subjects: readonly Variable[]): Term[] {
    const { library } = this.#elaborator;
    const signatures = group.map(({ parameters, result }, position) => {
      const atom = asAtom(at(subjects, position).type) as Atom;
      const [size, ranked] = newRank(atom);
      this.#parts.set(at(subjects, position), { size, proof: ranked, root: size, smaller: undefined });
      return { atom, size, parameters: [...parameters, size, ranked], result, measure: [size] };
    });
    const members = signatures.map((caller, index): Member => {
      const callees = signatures.map((callee) => hypothesis(calleeType(library, callee, caller.measure)));
      const names = group.map(({ syntax, parameters, result }, position): Naming => {
        const call = (values: readonly Term[], span: Span): Term => {
          const subject = at(subjects, position);
          const part = this.#parts.get(at(values, parameters.indexOf(subject)));
          if (part?.smaller !== undefined && part.root === caller.size)
            return apply(at(callees, position), ...values, part.size, part.proof, part.smaller);
          if (syntax.measure === undefined) throw new NoDescent(group);
          const advice = `give it a premise that a \`match\` on \`${at(subjects, index).name}\` has found`;
          return fail(
            "termination",
            span,
            `\`${subject.name}\` does not get smaller in this call; ${advice}`,
          );
        };
        const renamer = new Substituter();
        const copies = parameters.map((each) =>
          renamer.rename(each, each.name, each.mode === "value" ? "ghost" : each.mode),
        );
        return [
          syntax.name.name,
          { kind: "recursive", type: close("pi", copies, renamer.apply(result)), arity: copies.length, call },
        ];
      });
      return { ...caller, callees, body: at(group, index).body(names) };
    });
    const { statements, proof } = compileProofs(library, members);
    return signatures.map(({ atom, result }, position) => {
      const opened = newRank(atom);
      const own = apply(
        projection(statements, proof, position),
        ...at(group, position).parameters,
        ...opened,
      );
      return withRank(atom, at(subjects, position), opened, result, own);
    });
  }
}

/** The hypotheses that a theorem's recursion may be on. `decreasing` may name one. */
function subjectsOf({ syntax, parameters, result }: Recursive): Variable[] {
  const measure = syntax.measure && unwrap(syntax.measure);
  const isNamed = ({ name }: Variable): boolean =>
    measure === undefined || (measure.kind === "name" && measure.name === name);
  return parameters.filter(
    (each) => result.sort === "proposition" && each.mode === "proof" && asAtom(each.type) && isNamed(each),
  );
}
