// `inductive`: reads the rules of a group of predicates, and declares what term/predicates.ts says that they mean.

import { fail } from "../../syntax/failure.ts";
import { indexed } from "../../syntax/notation.ts";
import {
  applicationOf,
  type Expression,
  type ParameterGroup,
  type Predicate as Syntax,
} from "../../syntax/tree.ts";
import { at, close, telescope } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import { GENERATED } from "../../term/names.ts";
import { Encoding, type Family, premiseOf, type Rule } from "../../term/predicates.ts";
import { freeVariables, Substituter, settle, substitute } from "../../term/substitute.ts";
import { type GlobalUse, globalUse, type Term, TRUTH, type Variable, variable } from "../../term/term.ts";
import { bindAround, nameOf, withGroups } from "../binders.ts";
import { type Elaborator, sorted } from "../elaborator.ts";
import type { Draft } from "../output.ts";
import { freeWords, peeled, refuseOccurrences } from "./occurrences.ts";

interface Member {
  readonly syntax: Syntax;
  readonly global: Draft;
  /** Its parameters as its own rules see them. */
  readonly own: readonly Variable[];
  /** For each, whether a use may leave it out: a type, or what comes with one. */
  readonly isSupplied: readonly boolean[];
}

/** A rule in terms of its member's own parameters, of which it has `used` in scope. */
interface Read extends Omit<Rule, "implicit"> {
  readonly member: Member;
  readonly used: readonly Variable[];
}

export function declarePredicates(elaborator: Elaborator, group: readonly Syntax[]): void {
  const { output, evidence } = elaborator;
  const members = group.map((syntax) => memberOf(elaborator, syntax));
  const read = members.flatMap((member) =>
    member.syntax.rules.map((rule) => readRule(elaborator, members, member, rule)),
  );
  if (!evidence.isUnread) elaborator.unifier.refuseUnsolved();
  const family = familyOf(members, read.map(settled));
  const encoding = new Encoding(family);
  const types = family.fixed.filter(({ mode }) => mode === "type");
  const values = family.fixed.filter(({ mode }) => mode !== "type");
  const theorems = members.flatMap(({ global }) => {
    const rules = family.rules
      .filter(({ conclusion }) => conclusion.global === global)
      .map((rule) => {
        const statement = bindAround("pi", [...values, ...rule.variables], rule.conclusion);
        const name = global.name + GENERATED + rule.name;
        const theorem: Draft = { ...global, name, kind: "theorem", parameters: types, statement, rule };
        return { ...rule, theorem };
      });
    global.statement = encoding.meaning(globalUse(global, global.parameters));
    global.predicate = { family, rules };
    return rules.map(({ theorem }) => theorem);
  });
  for (const global of [
    ...encoding.parts,
    ...family.members,
    ...(evidence.laws?.(encoding) ?? []),
    ...theorems,
  ])
    output.add(() => ({ global }));
}

function memberOf(elaborator: Elaborator, syntax: Syntax): Member {
  const own = withGroups(
    elaborator,
    syntax.groups,
    { plain: "value", types: true, isStated: true },
    (all) => [...all],
  );
  const written = syntax.groups.flatMap((group) => (group.style === "type" ? [] : group.names));
  for (const each of own) {
    const place = written.find(({ name }) => name === each.name) ?? syntax.name;
    if (each.mode === "proof" || each.mode === "ghost")
      fail(
        "unsupported",
        place,
        "a predicate's parameter is a type or a plain value; make a hypothesis a premise of its rules",
      );
  }
  const isSupplied = own.map(
    (each) => each.mode === "type" || !written.some((name) => nameOf(name) === each.name),
  );
  const name = { module: elaborator.output.module, name: syntax.name.name };
  const global: Draft = {
    ...name,
    kind: "abbreviation",
    parameters: own,
    statement: TRUTH,
    body: undefined,
    constructors: [],
  };
  return { syntax, global, own, isSupplied };
}

function readRule(
  elaborator: Elaborator,
  members: readonly Member[],
  member: Member,
  rule: Syntax["rules"][number],
): Read {
  const { scope } = elaborator;
  const { name } = rule.name;
  if (name.includes(".") || /^step_\d+$/.test(name))
    fail(
      "scope",
      rule.name,
      `\`${name}\` cannot name a rule, since such names are kept for what is generated; rename it`,
    );
  const { groups, conclusion } = peeled(rule.groups, rule.conclusion);
  // A hole's lemma takes every variable in scope, so a parameter is in scope only if the rule may mean it.
  const words = freeWords(groups, conclusion);
  const needed = freeVariables(
    ...member.own.filter((each, position) => member.isSupplied[position] || words.has(each.name)),
  );
  const used = member.own.filter((each) => needed.includes(each));
  const names = members
    .map(({ global }) => global.name)
    .filter((each) => !used.some((own) => own.name === each));
  const atomOf = (written: Expression): GlobalUse | undefined => {
    const { head, values } = applicationOf(written);
    const callee = head.kind === "name" && scope.lookup(head.name) === undefined ? head.name : undefined;
    const other = members.find(({ global }) => global.name === callee);
    for (const part of other === undefined ? [written] : values) refuseOccurrences(part, names);
    return other && applied(elaborator, member, other, indexed(values), written);
  };
  const from = ([group, ...rest]: readonly ParameterGroup[], variables: readonly Variable[]): Read => {
    if (group === undefined) {
      const { head } = applicationOf(conclusion);
      const atom = head.kind === "name" && head.name === member.global.name ? atomOf(conclusion) : undefined;
      const advice = "put what else it says in premises, as in `(h: φ)`";
      if (atom === undefined)
        fail(
          "type",
          conclusion,
          `a rule of \`${member.global.name}\` must conclude \`${member.global.name} …\`; ${advice}`,
        );
      return { name, variables, conclusion: atom, member, used };
    }
    const premise = group.type && atomOf(group.type);
    // A premise that is a predicate stays out of scope, so that nothing can depend on it.
    if (premise !== undefined)
      return from(rest, [
        ...variables,
        ...group.names.map((each) => variable(nameOf(each), "proof", premise)),
      ]);
    return withGroups(elaborator, [group], { plain: "ghost", isStated: true }, (own) =>
      from(rest, [...variables, ...own]),
    );
  };
  return scope.bind(used, () => from(groups, []));
}

/** A member of the group at some arguments, in a rule of `user`, whose type parameters it shares. */
function applied(
  elaborator: Elaborator,
  user: Member,
  member: Member,
  values: readonly Expression[],
  whole: Expression,
): GlobalUse {
  const { own, isSupplied, global } = member;
  const count = isSupplied.filter((each) => !each).length;
  const hasTypes =
    values.length > count && values.length === count + own.filter(({ mode }) => mode === "type").length;
  if (values.length !== count && !hasTypes)
    fail(
      "type",
      whole,
      `\`${global.name}\` takes ${count} argument${count === 1 ? "" : "s"}, but is given ${values.length}`,
    );
  const [operands, waiting]: [Term[], Expression[]] = [[], [...values]];
  for (const [position, { mode, type }] of own.entries()) {
    const shared = user.isSupplied[position] ? user.own[position] : undefined;
    const written = !isSupplied[position] || (hasTypes && mode === "type") ? waiting.shift() : undefined;
    if (isSupplied[position]) {
      if (shared?.mode !== mode || (written !== undefined && sorted(elaborator, written, "type") !== shared))
        fail(
          "unsupported",
          written ?? whole,
          "the predicates of a group have the same type parameters first, and use each other at just those",
        );
      operands.push(shared);
    } else if (written !== undefined) {
      const expected = substitute(type, own.slice(0, position), operands);
      operands.push(elaborator.scope.upgraded(() => elaborator.elaborate(written, expected).term));
    }
  }
  return globalUse(global, operands);
}

function settled(rule: Read): Read {
  for (const each of rule.member.own) each.type = settle(each.type);
  const { variables, body } = telescope("pi", settle(close("pi", rule.variables, rule.conclusion)));
  return { ...rule, variables, conclusion: body as GlobalUse };
}

/** Finds the parameters that are fixed, and makes those of every member the first one's. */
function familyOf(members: readonly Member[], read: readonly Read[]): Family {
  const globals = members.map(({ global }) => global);
  const first = at(members, 0).own;
  const fixed: Variable[] = [];
  const shared = (member: Member, term: Term): Term =>
    substitute(
      term,
      fixed.map((each) => at(member.own, first.indexOf(each))),
      fixed,
    );
  const isFree = (type: Term): boolean => freeVariables(type).some((each) => !fixed.includes(each));
  const outline = { members: globals, fixed, rules: [] };
  for (const [position, parameter] of first.entries()) {
    const isAlike = members.every((member) => {
      const own = member.own[position];
      return own?.mode === parameter.mode && same(shared(member, own.type), parameter.type);
    });
    const isPassedOn = read.every(({ member, variables, conclusion }) =>
      [conclusion, ...variables.flatMap((each) => premiseOf(outline, each) ?? [])].every(
        ({ operands }) => operands[position] === member.own[position],
      ),
    );
    if (isAlike && isPassedOn && !isFree(parameter.type)) fixed.push(parameter);
  }
  for (const member of members) {
    member.global.parameters = member.own.map((own, position) => {
      const parameter = first[position];
      if (parameter !== undefined && fixed.includes(parameter)) return parameter;
      const type = shared(member, own.type);
      if (own.mode === "type" || isFree(type)) {
        const reason =
          own.mode === "type"
            ? "is a type that not every predicate of the group has in that place"
            : "has a type that speaks of another which the rules change";
        fail(
          "unsupported",
          member.syntax.name,
          `the parameter \`${own.name}\` ${reason}; give it a plain type, and say the rest in premises`,
        );
      }
      return variable(own.name, "value", type);
    });
  }
  const rules = read.map(({ name, member, used, variables, conclusion }): Rule => {
    const renamer = new Substituter();
    for (const each of fixed) renamer.set(at(member.own, first.indexOf(each)), each);
    const implicit = used.filter(
      (each) => !fixed.includes(at(member.global.parameters, member.own.indexOf(each))),
    );
    const bound = [...implicit, ...variables].map((each) =>
      renamer.rename(each, each.name, each.mode === "proof" ? "proof" : "ghost"),
    );
    return {
      name,
      variables: bound,
      implicit: implicit.length,
      conclusion: renamer.apply(conclusion) as GlobalUse,
    };
  });
  return { members: globals, fixed, rules };
}
