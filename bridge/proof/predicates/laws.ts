// Proves the rules of a family of predicates from its encoding, and all else that is ever used of that encoding:
//
//   ranked a… n   P a… has a derivation of size n
//   rank          P a… ⇒ ∃ n, ranked a… n
//   inversion     ranked a… n ⇒ some rule concludes P a…, from premises that have derivations of sizes below n
//
// So induction on a derivation is induction on a number. No solver is asked.

import { and, apply, applyAll, at, close, hypothesis, motive, spine, successor } from "../../term/build.ts";
import type { Library } from "../../term/library.ts";
import {
  type Atom,
  type Encoding,
  type Fold,
  indicesOf,
  type Predicate,
  partName,
  premiseOf,
  type Rule,
} from "../../term/predicates.ts";
import { Substituter, substitute } from "../../term/substitute.ts";
import {
  construct,
  type Global,
  type GlobalUse,
  globalUse,
  NAT,
  node,
  type Term,
  TRUTH,
  type Variable,
  variable,
  ZERO,
} from "../../term/term.ts";
import { alternatives, eliminate, typeOf } from "../../term/typing.ts";
import {
  applied,
  carry,
  type Equation,
  equals,
  proofOf,
  reflexive,
  symmetric,
  transitive,
  within,
} from "../rules/equation.ts";
import { conjunct, unpack } from "../rules/logic.ts";
import { applyLambdas, contract, equationInstance, type Fact, unfold } from "../rules/steps.ts";
import { caseOf, disjunction, injection, newRank, packed, statementOf, transported } from "./cases.ts";

type Mutable = { -readonly [Key in keyof Global]: Global[Key] };

/** Gives each rule's theorem its proof and each predicate its laws. The result is what must be declared before the rules. */
export function proveLaws(library: Library, encoding: Encoding): Global[] {
  return new Laws(library, encoding).run();
}

/** A rule at some values of its variables, with a derivation for each premise. */
interface Instance {
  readonly rule: Rule;
  readonly built: Term;
  readonly below: readonly Term[];
  readonly at: (term: Term) => Term;
}

/** Some rules together, of which `rule` is the first. */
interface Conjunction extends Fact {
  readonly rule: Predicate["rules"][number];
  readonly halves: readonly Conjunction[];
}

class Laws {
  readonly #library: Library;
  readonly #encoding: Encoding;
  readonly #size: Fold;
  /** From each function to its `λ`. */
  readonly #opened = new Map<Fold, Equation>();

  constructor(library: Library, encoding: Encoding) {
    this.#library = library;
    this.#encoding = encoding;
    this.#size = encoding.fold("size", NAT, (_, results) => this.#total(results));
    for (const fold of [encoding.given, encoding.wanted, this.#size])
      this.#opened.set(fold, unfold(fold.callee) ?? reflexive(fold.callee));
  }

  run(): Global[] {
    const members: readonly Mutable[] = this.#encoding.family.members;
    const laws = members.map((member) => {
      const part = (name: string, kind: Global["kind"]): Mutable => ({
        ...member,
        name: partName(member, name),
        kind,
        statement: TRUTH,
        predicate: undefined,
      });
      return {
        ranked: part("ranked", "abbreviation"),
        rank: part("rank", "theorem"),
        inversion: part("inversion", "theorem"),
      };
    });
    const atoms = members.map((member, index) => {
      member.predicate &&= { ...member.predicate, laws: at(laws, index), mark: markFor(member) };
      const atom = globalUse(member, member.parameters) as Atom;
      const size = variable("n", "value", NAT);
      Object.assign(at(laws, index).ranked, {
        parameters: [...member.parameters, size],
        statement: this.#ranked(atom, size),
      });
      return atom;
    });
    for (const [index, atom] of atoms.entries()) {
      this.#rank(at(laws, index).rank, atom);
      this.#inversion(at(laws, index).inversion, atom);
    }
    return [
      ...this.#rules(atoms.flatMap(({ global }) => global.predicate.rules)),
      this.#size.global,
      ...laws.map(({ ranked }) => ranked),
      ...laws.flatMap(({ rank, inversion }) => [rank, inversion]),
    ];
  }

  /**
   * A rule's proof has every branch of the functions in it, so all are proved in one theorem, which shares those.
   * Gives that, and the theorems that halve it until one rule is left.
   */
  #rules(all: Predicate["rules"]): Global[] {
    const { fixed, members } = this.#encoding.family;
    const parts: Global[] = [];
    const closed = (kind: "pi" | "lambda", { variables }: Rule, body: Term): Term => {
      const renamer = new Substituter();
      return close(
        kind,
        variables.map((each) => renamer.rename(each)),
        renamer.apply(body),
      );
    };
    const treeOf = (rules: Predicate["rules"]): Conjunction => {
      const rule = at(rules, 0);
      if (rules.length === 1)
        return {
          rule,
          halves: [],
          statement: closed("pi", rule, rule.conclusion),
          proof: closed("lambda", rule, this.#introduction(rule)),
        };
      const [left, right] = [
        treeOf(rules.slice(0, rules.length >> 1)),
        treeOf(rules.slice(rules.length >> 1)),
      ];
      const statement = and(left.statement, right.statement);
      return {
        rule,
        halves: [left, right],
        statement,
        proof: node("pair", statement, left.proof, right.proof),
      };
    };
    const declare = ({ rule, halves, statement }: Conjunction, proof: Term): void => {
      const name = partName(at(members, 0), `rules${parts.length}`);
      const { rule: _, ...plain } = rule.theorem;
      const theorem = halves.length === 0 ? rule.theorem : { ...plain, name };
      this.#finish(theorem, fixed, [], statement, proof);
      if (halves.length > 0) parts.push(theorem);
      const use = applyAll(
        globalUse(theorem, theorem.parameters),
        fixed.filter(({ mode }) => mode !== "type"),
      );
      for (const [side, half] of halves.entries())
        declare(half, conjunct(use, statement, side === 0 ? 0 : 1));
    };
    const whole = all.length === 0 ? undefined : treeOf(all);
    if (whole !== undefined) declare(whole, whole.proof);
    return parts;
  }

  /** Closes a theorem over some parameters and then some variables. */
  #finish(
    theorem: Mutable,
    parameters: readonly Variable[],
    variables: readonly Variable[],
    statement: Term,
    proof: Term,
  ): void {
    const renamer = new Substituter();
    const bound = [...parameters.filter(({ mode }) => mode !== "type"), ...variables].map((each) =>
      renamer.rename(each, each.name, each.mode === "proof" ? "proof" : "ghost"),
    );
    theorem.parameters = parameters.filter(({ mode }) => mode === "type");
    theorem.statement = close("pi", bound, renamer.apply(statement));
    theorem.body = close("lambda", bound, renamer.apply(proof));
  }

  #total(sizes: readonly Term[]): Term {
    return sizes.reduceRight((rest, size) => this.#library.call("add", successor(size), rest), ZERO);
  }

  #sizeOf(derivation: Term): Term {
    return apply(this.#size.callee, derivation);
  }

  #ranked(atom: GlobalUse, size: Term): Term {
    const derivation = variable("d", "ghost", this.#encoding.derivation);
    const parts = [derivation, hypothesis(equals(this.#sizeOf(derivation), size))];
    return close("sigma", parts, this.#encoding.derives(derivation, atom));
  }

  /** A function at a derivation, as its branch for that rule says. */
  #unrolled(fold: Fold, { rule, built, below, at: own }: Instance): Equation {
    const open = (derivation: Term): Equation =>
      applyLambdas(applied(this.#opened.get(fold) ?? reflexive(fold.callee), [derivation]), 1);
    const whole = open(built);
    const { left, proof } = transitive(whole, contract(whole.right) ?? whole);
    const parts = below.map((each) => symmetric(open(each)));
    const holes = below.map(() => variable("", "value", typeOf(left)));
    const template = own(fold.at(rule, holes));
    const valueAt = (results: readonly Term[]): Term => substitute(template, holes, results);
    return this.#rewritten({ left, right: left, proof }, parts, valueAt);
  }

  /** Goes on from an equation whose right side is `context` at the left sides of some others. */
  #rewritten(
    { left, proof }: Equation,
    parts: readonly Equation[],
    context: (sides: readonly Term[]) => Term,
  ): Equation {
    let [sides, result] = [parts.map((each) => each.left), proof ?? node("rfl", left)];
    for (const [position, part] of parts.entries()) {
      const before = sides;
      result = carry(part, (side) => equals(left, context(before.with(position, side))), result);
      sides = sides.with(position, part.right);
    }
    return { left, right: context(sides), proof: result };
  }

  #introduction(rule: Rule): Term {
    const encoding = this.#encoding;
    const { family, given, wanted } = encoding;
    const { variables, conclusion } = rule;
    const from = (fields: readonly Term[], below: readonly Term[], derived: readonly Equation[]): Term => {
      const next = variables[fields.length];
      const premise = next && premiseOf(family, next);
      if (next !== undefined && premise === undefined) return from([...fields, next], below, derived);
      if (next !== undefined && premise !== undefined) {
        return unpack(next, encoding.meaning(premise), conclusion, (parts) => {
          const [derivation, proof] = [at(parts, 0), at(parts, 1)];
          const equation = { left: at(proof.type.operands, 1), right: at(proof.type.operands, 2), proof };
          return from([...fields, derivation], [...below, derivation], [...derived, equation]);
        });
      }
      const index = family.rules.findIndex((each) => each.variables === variables);
      const built = applyAll(construct(encoding.derivation, index), fields);
      const instance = { rule, built, below, at: (term: Term): Term => term };
      const concluded = this.#rewritten(this.#unrolled(given, instance), derived, (sides) =>
        given.at(rule, sides),
      );
      const asked = within(symmetric(this.#unrolled(wanted, instance)), (side) =>
        encoding.claim(conclusion, side),
      );
      return node("pair", conclusion, built, proofOf(transitive(concluded, asked)));
    };
    return from([], [], []);
  }

  #rank(theorem: Global, atom: Atom): void {
    const [holds, [size, ranked]] = [hypothesis(atom), newRank(atom)];
    const statement = node("sigma", size, ranked.type);
    const proof = unpack(holds, this.#encoding.meaning(atom), statement, (parts) =>
      node("pair", statement, this.#sizeOf(at(parts, 0)), this.#measured(atom, at(parts, 0), at(parts, 1))),
    );
    this.#finish(theorem, atom.global.parameters, [holds], statement, proof);
  }

  /** That an atom has a derivation of the size of one that derives it. */
  #measured(atom: GlobalUse, derivation: Term, derives: Term): Term {
    const size = this.#sizeOf(derivation);
    return packed(this.#ranked(atom, size), [derivation, node("rfl", size)], derives);
  }

  #inversion(theorem: Global, atom: Atom): void {
    const [library, encoding] = [this.#library, this.#encoding];
    const { family } = encoding;
    const [size, ranked] = newRank(atom);
    const rules = family.rules.filter(({ conclusion }) => conclusion.global === atom.global);
    const goal = disjunction(rules.map((rule) => statementOf(library, atom, rule, size)));
    const assumed = (derivation: Term): [Variable, Variable] => [
      hypothesis(equals(this.#sizeOf(derivation), size)),
      hypothesis(encoding.derives(derivation, atom)),
    ];
    const claim = motive(encoding.derivation, (derivation) => close("pi", assumed(derivation), goal));
    const analysis = (derivation: Term): Term =>
      eliminate(
        claim,
        derivation,
        alternatives(encoding.derivation) ?? [],
        ({ fields, recursive, value }, _, index) => {
          const [rule, [sized, derives]] = [at(family.rules, index), assumed(value)];
          const below = recursive.map((position) => at(fields, position));
          const instance = {
            rule,
            built: value,
            below,
            at: (term: Term): Term => substitute(term, rule.variables, fields),
          };
          const traces = transitive(
            symmetric(this.#unrolled(encoding.given, instance)),
            { left: at(derives.type.operands, 1), right: at(derives.type.operands, 2), proof: derives },
            within(this.#unrolled(encoding.wanted, instance), (side) => encoding.claim(atom, side)),
          );
          const total = transitive(symmetric(this.#unrolled(this.#size, instance)), {
            left: this.#sizeOf(value),
            right: size,
            proof: sized,
          });
          const proof = rules.includes(rule)
            ? injection(goal, rules.length, rules.indexOf(rule), () =>
                this.#case(atom, instance, fields, traces, total),
              )
            : node("absurd", goal, this.#distinct(traces));
          return close("lambda", [sized, derives], proof);
        },
      );
    const proof = unpack(ranked, this.#ranked(atom, size), goal, (outer) =>
      unpack(at(outer, 1), at(outer, 1).type, goal, (inner) => apply(analysis(at(outer, 0)), ...inner)),
    );
    this.#finish(theorem, atom.global.parameters, [size, ranked], goal, proof);
  }

  /** The case of a rule, given that what it concludes is the atom's claim, and that its `total` is the size. */
  #case(
    atom: Atom,
    { rule, below, at: own }: Instance,
    fields: readonly Term[],
    traces: Equation,
    total: Equation,
  ): Term {
    const { family } = this.#encoding;
    const conclusion = own(rule.conclusion) as Atom;
    const derives: Term[] = [];
    for (let rest = this.#field(traces, indicesOf(family, atom).length); derives.length < below.length; ) {
      const isLast = derives.length === below.length - 1;
      derives.push(proofOf(isLast ? rest : this.#field(rest, 0)));
      if (!isLast) rest = this.#field(rest, 1);
    }
    const descents: Term[] = [];
    const opened = caseOf(conclusion, rule);
    const parts = rule.variables.flatMap((each, position) => {
      const [field, premise] = [at(fields, position), premiseOf(family, each)];
      if (premise === undefined)
        return opened.variables.some((bound) => bound === opened.fields[position]) ? [field] : [];
      const [index, wanted] = [below.indexOf(field), own(premise) as GlobalUse];
      descents.push(
        this.#sizeOf(field),
        this.#measured(wanted, field, at(derives, index)),
        this.#smaller(below, index, total),
      );
      return [node("pair", wanted, field, at(derives, index))];
    });
    const links = opened.links.map(({ type }) => node("rfl", at(type.operands, 1)));
    const claim = (each: Atom): Term => statementOf(this.#library, each, rule, total.right);
    const indices = atom.global.parameters.filter((each) => !family.fixed.includes(each));
    const equate = (_: Term, __: Term, position: number): Term =>
      proofOf(this.#field(traces, indices.indexOf(at(atom.global.parameters, position))));
    return transported(
      conclusion,
      atom,
      packed(claim(conclusion), [...parts, ...links, ...descents]),
      equate,
      claim,
    );
  }

  /** That one of some derivations is smaller than their total. */
  #smaller(below: readonly Term[], index: number, total: Equation): Term {
    const library = this.#library;
    const sizes = below.map((each) => this.#sizeOf(each));
    const own = at(sizes, index);
    const lessThan = (bound: Term): Term => library.is(library.call("lt", own, bound), true);
    const widened = (proof: Term, bound: Term, added: Term): Term =>
      library.call(
        "lt_of_lt_of_le",
        own,
        bound,
        library.call("add", bound, added),
        proof,
        library.call("le_add_right", bound, added),
      );
    let proof = widened(
      library.call("lt_succ_self", own),
      successor(own),
      this.#total(sizes.slice(index + 1)),
    );
    for (let position = index - 1; position >= 0; position--) {
      const [rest, added] = [this.#total(sizes.slice(position + 1)), successor(at(sizes, position))];
      proof = carry(
        equationInstance(library.global("add_comm"), [], [rest, added]),
        lessThan,
        widened(proof, rest, added),
      );
    }
    return carry(total, lessThan, proof);
  }

  /** Both sides of an equation between traces, under a function that is given by cases. */
  #under(
    equation: Equation,
    result: Term,
    branch: (index: number, fields: readonly Variable[]) => Term,
  ): Equation {
    const { trace } = this.#encoding;
    const [constant, shapes] = [motive(trace, () => result), alternatives(trace) ?? []];
    const template = eliminate(constant, equation.left, shapes, ({ fields }, _, index) =>
      branch(index, fields),
    );
    const both = within(equation, (side) => node("cases", constant, side, ...template.operands.slice(2)));
    const [left, right] = [both.left, both.right].map((side) => contract(side) ?? reflexive(side));
    return left && right ? transitive(symmetric(left), both, right) : both;
  }

  /** The equation between two fields of one constructor. The left one serves where a selector needs a default. */
  #field(equation: Equation, position: number): Equation {
    const { head, values } = spine(equation.left);
    const own = at(values, position);
    return this.#under(equation, typeOf(own), (index, fields) =>
      head.kind === "construct" && index === head.index ? at(fields, position) : own,
    );
  }

  /** ⊥, from an equation between the claims of two predicates. */
  #distinct(equation: Equation): Term {
    const [library, { head }] = [this.#library, spine(equation.left)];
    const tags = this.#under(equation, library.bool, (index) =>
      library.boolean(head.kind === "construct" && index !== head.index),
    );
    return library.call("Bool.false_ne_true", proofOf(tags));
  }
}

/** Its result has a type of its own, of which nothing is known. */
function markFor(member: Global): Global {
  const renamer = new Substituter();
  const values = member.parameters.filter(({ mode }) => mode !== "type").map((each) => renamer.rename(each));
  const types = member.parameters.filter(({ mode }) => mode === "type");
  const statement = close("pi", values, variable("", "type"));
  return { ...member, kind: "definition", parameters: types, statement, predicate: undefined };
}
