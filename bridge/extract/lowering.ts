// Terms to code. Ghosts and proofs are dropped; a definition takes all its values at once, and a λ takes one.
//
// The rule for every rewriting here: code may skip or put off what the term computes, since that has no effect, but
// never computes what the term would not. Outside its branch or its λ, a term may fail or run for ever.

import { signatureOf } from "../evaluate/values.ts";
import { eraseType } from "../stlc/erase.ts";
import { at, spine, telescope } from "../term/build.ts";
import { isArray, isBool, isInt, libraryName } from "../term/library.ts";
import { asProjection, isRecord } from "../term/projections.ts";
import { integerValue, numeralValue } from "../term/recognise.ts";
import { expose } from "../term/substitute.ts";
import type { Compound, Global, Term, Variable } from "../term/term.ts";
import { literalValue, textType } from "../term/text.ts";
import { alternatives, typeOf } from "../term/typing.ts";
import { carrierOf } from "./boundary/forms.ts";
import { called, constructed, converted, refuseAbstract } from "./calls.ts";
import {
  type Argument,
  type Code,
  call,
  declared,
  literal,
  type Name,
  needsStatements,
  negative,
  operate,
  present,
  quoted,
  type Routine,
  used,
} from "./code.ts";
import { uncoerced } from "./identities.ts";
import { type Linker, layoutOf } from "./linker.ts";
import { branchOf, isRecursor, itemsOf, type Match, resultsOf, timesComputed } from "./shapes.ts";
import { reachesOut } from "./twins.ts";

/** The constructor that a branch has found a variable to have. */
interface KnownConstructor {
  readonly subject: Code;
  readonly type: Term;
  readonly index: number;
  readonly fields: readonly Argument[];
}

export class Lowering {
  /** The definition that is being lowered. */
  self: { readonly global: Global; readonly routine: Routine } | undefined;
  readonly #linker: Linker;
  readonly #values = new Map<Variable, Code>();
  /** What the branches around the code that is being made have matched. */
  readonly #found: KnownConstructor[] = [];

  constructor(linker: Linker) {
    this.#linker = linker;
  }

  /** New variables, with the names and types of some others. */
  named<Result>(
    models: readonly { readonly name: string; readonly type: Term }[],
    body: (names: readonly Name[]) => Result,
  ): Result {
    return this.#linker.names.within(
      models.map(({ name }) => name || "x"),
      (texts) =>
        body(
          texts.map((text, position) => ({
            kind: "name",
            text,
            type: this.#linker.typeOf(at(models, position).type),
            uses: 0,
          })),
        ),
    );
  }

  /** A variable for each of some parameters that is a value. */
  parameters<Result>(
    parameters: readonly Variable[],
    body: (values: readonly Argument[], names: readonly Name[]) => Result,
  ): Result {
    const values = parameters.filter(({ mode }) => mode === "value");
    return this.named(values, (names) =>
      body(
        parameters.map((each) => names[values.indexOf(each)]),
        names,
      ),
    );
  }

  assign(variable: Variable, value: Argument): void {
    if (value !== undefined) this.#values.set(variable, value);
  }

  /** Code that can stand as an operand. */
  expression(term: Term): Code {
    const body = this.applied(term, []);
    return needsStatements(body) ? { kind: "block", type: this.#linker.typeOf(typeOf(term)), body } : body;
  }

  /** Computes a value once, if `body` uses it at all. */
  share(
    model: { readonly name: string; readonly type: Term },
    value: Code,
    body: (value: Code) => Code,
  ): Code {
    if (value.kind === "name" || value.kind === "literal") return body(value);
    return this.named([model], (names) => declared(names, [value], body(at(names, 0))));
  }

  applied(given: Term, rest: readonly Argument[]): Code {
    const term = uncoerced(given);
    const constant = numeralValue(term) ?? integerValue(term);
    if (constant !== undefined)
      return constant < 0n ? operate("-", literal(`${-constant}n`)) : literal(`${constant}n`);
    const text = literalValue(term);
    if (text !== undefined) return literal(quoted(text.value));
    const items = itemsOf(term);
    if (items !== undefined && items.length > 1) {
      const types = this.#linker.typeArguments(expose(typeOf(term)));
      return call(
        this.#linker.use("fromArray"),
        [{ kind: "array", items: items.map((item) => this.expression(item)) }],
        types,
      );
    }
    const { head, values } = spine(term);
    if (uncoerced(head) !== head) return this.applied(head, [...this.#arguments(values), ...rest]);
    if (libraryName(head) === "ite" && values.length >= 3) {
      const condition = this.expression(at(values, 0));
      return this.#spread(at(head.operands, 0), [...this.#arguments(values.slice(3)), ...rest], (shared) => {
        const [yes, no] = [
          this.applied(at(values, 1), [undefined, ...shared]),
          this.applied(at(values, 2), [undefined, ...shared]),
        ];
        return { kind: "if", condition, yes, no };
      });
    }
    return this.#head(head, [...this.#arguments(values), ...rest]);
  }

  #arguments(values: readonly Term[]): Argument[] {
    return values.map((value) => (value.sort === "term" ? this.expression(value) : undefined));
  }

  #head(head: Term, values: readonly Argument[]): Code {
    switch (head.kind) {
      case "variable":
        return this.#curried(used(this.#values.get(head) ?? missing(head)), head.type, values);
      case "lambda":
        return this.#lambda(head, values);
      case "global":
        return this.#saturated(head, head.global.statement, values, (all) =>
          head.global === this.self?.global
            ? { kind: "recur", routine: this.self.routine, values: present(all) }
            : called(this.#linker, head, all),
        );
      case "construct":
        return this.#saturated(head, typeOf(head), values, (all) => constructed(this.#linker, head, all));
      case "succ":
        return this.#saturated(head, typeOf(head), values, (all) =>
          operate("+", ...present(all), literal("1n")),
        );
      case "pair":
        return { kind: "array", items: present(this.#arguments(head.operands.slice(1))) };
      case "inl":
      case "inr":
        return {
          kind: "record",
          tag: head.kind,
          fields: [{ name: "value", value: this.expression(head.operands[1]), isRecursive: false }],
        };
      case "cases":
      case "natrec":
        return this.#spread(typeOf(head), values, (shared) => this.#match(head, shared));
      case "absurd":
        return this.#unreachable(head, values);
      default:
        return literal("null");
    }
  }

  /** Calls a function value of some type. `skipped` arguments of that type have been given already. */
  #curried(callee: Code, type: Term, values: readonly Argument[], skipped = 0): Code {
    let [code, rest] = [callee, type];
    for (const [position, value] of values.entries()) {
      rest = at(carrierOf(rest).operands, 1);
      if (position >= skipped) code = { kind: "apply", callee: code, value, type: this.#linker.typeOf(rest) };
    }
    return code;
  }

  #unreachable(term: Term, values: readonly Argument[]): Code {
    const type = typeOf(term);
    const failure = call(this.#linker.use("unreachable"), [], `<${this.#linker.typeOf(type)}>`);
    return this.#curried(failure, type, values);
  }

  /** A λ that is applied is a `let`. */
  #lambda({ operands: [bound, body] }: Compound<"lambda">, values: readonly Argument[]): Code {
    const [first, ...others] = values;
    const inner = (value: Argument): Code => {
      this.assign(bound, value);
      return this.applied(body, others);
    };
    if (values.length > 0) return first === undefined ? inner(first) : this.share(bound, first, inner);
    const result = this.#linker.typeOf(typeOf(body));
    return this.parameters([bound], (own, [parameter]) => ({
      kind: "arrow",
      parameter,
      result,
      body: inner(own[0]),
    }));
  }

  /** Arguments that go into every branch of a function of this type. They are computed once, before it. */
  #spread(type: Term, values: readonly Argument[], body: (shared: readonly Argument[]) => Code): Code {
    const { parameters } = signatureOf(type);
    const from = (shared: readonly Argument[]): Code => {
      if (shared.length === values.length) return body(shared);
      const value = values[shared.length];
      return value === undefined
        ? from([...shared, value])
        : this.share(at(parameters, shared.length), value, (own) => from([...shared, used(own)]));
    };
    return from([]);
  }

  /** Something that takes all the parameters of its declared type at once. Missing ones are waited for. */
  #saturated(
    head: Term,
    declaredType: Term,
    values: readonly Argument[],
    build: (all: readonly Argument[]) => Code,
  ): Code {
    const arity = signatureOf(declaredType).parameters.length;
    if (values.length >= arity)
      return this.#curried(build(values.slice(0, arity)), typeOf(head), values, arity);
    const waiting = (type: Term, given: readonly Argument[], position: number): Code => {
      if (position === arity) return build(given.map((each) => each && used(each)));
      const { operands } = expose(type);
      const [bound, rest] = [at(operands, 0), at(operands, 1)];
      if (position < given.length || bound.kind !== "variable") return waiting(rest, given, position + 1);
      const result = this.#linker.typeOf(rest);
      return this.parameters([bound], (own, [parameter]) => ({
        kind: "arrow",
        parameter,
        result,
        body: waiting(rest, [...given, ...own], position + 1),
      }));
    };
    return this.#spread(typeOf(head), values, (shared) => waiting(typeOf(head), shared, 0));
  }

  #match(match: Match, values: readonly Argument[]): Code {
    const type = typeOf(match.operands[1]);
    const shapes = alternatives(type) ?? [];
    if (shapes.length === 0) return this.#unreachable(match, values);
    refuseAbstract(type);
    const subject = this.expression(match.operands[1]);
    if (isRecursor(match)) {
      const body = expose(type).kind === "natType" ? this.#count(match, subject) : this.#fold(match, subject);
      return values.length === 0
        ? body
        : this.#curried(
            { kind: "block", type: this.#linker.typeOf(typeOf(match)), body },
            typeOf(match),
            values,
          );
    }
    const branch = (index: number, fields: readonly Argument[]): Code =>
      this.#branch(match, index, fields, values);
    if (isBool(type)) return { kind: "if", condition: subject, yes: branch(1, []), no: branch(0, []) };
    const [first, second] = branchOf(match, 0).variables;
    if (
      expose(type).kind === "sigma" &&
      first !== undefined &&
      second !== undefined &&
      first.mode !== second.mode
    ) {
      return this.share(first.mode === "value" ? first : second, subject, (own) => branch(0, [own, own]));
    }
    // A field of a record is read where it is used, unless that would compute the record again.
    if (isRecord(type) && (isPath(subject) || (subject.kind !== "record" && asProjection(match)))) {
      const { properties } = layoutOf(type, 0);
      return branch(
        0,
        properties.map((name) =>
          name === undefined ? name : { kind: "field", subject, access: `.${name}` },
        ),
      );
    }
    // A constant is a literal to us, but it has to be a variable for TypeScript to tell its cases apart.
    const analyse = (own: Code): Code => this.#cases(match, own, branch);
    return subject.kind === "name"
      ? analyse(subject)
      : this.named([{ name: "subject", type }], (names) => declared(names, [subject], analyse(at(names, 0))));
  }

  #branch(match: Match, index: number, fields: readonly Argument[], values: readonly Argument[]): Code {
    const { variables, body } = telescope("bind", at(match.operands, 2 + index));
    for (const [position, field] of fields.entries()) this.assign(at(variables, position), field);
    return this.applied(body, values);
  }

  /**
   * A variable never changes, so inside a branch a second match on it takes the same branch; TypeScript would reject
   * the others. That holds only at one type: `toInt n` is the same variable as `n`, with other constructors.
   */
  #cases(match: Match, subject: Code, branch: (index: number, fields: readonly Argument[]) => Code): Code {
    const type = typeOf(match.operands[1]);
    const found = this.#found.find(
      (each) => each.subject === subject && eraseType(each.type) === eraseType(type),
    );
    if (found !== undefined) return branch(found.index, found.fields);
    const shapes = alternatives(type) ?? [];
    // Each part gets a variable, even the ghost predecessor of a `natrec`: a second match may compute with it.
    const taking = (index: number, parts: readonly Argument[]): Code => {
      const models = branchOf(match, index).variables.filter((_, position) => parts[position] !== undefined);
      return this.named(models, (names) => {
        const unplaced = [...names];
        const fields = parts.map((part) => part && unplaced.shift());
        this.#found.push({ subject, type, index, fields });
        const body = branch(index, fields);
        this.#found.pop();
        return declared(names, present(parts), body);
      });
    };
    const field = (access: string): Code => ({ kind: "field", subject, access });
    used(subject);
    if (isArray(type)) return taking(0, [converted(this.#linker, "listOfArray", type, [subject])]);
    const text = textType(type);
    if (text)
      return taking(0, [call(this.#linker.use(text === "Char" ? "codeOf" : "listOfText"), [subject])]);
    switch (isInt(type) ? "integer" : expose(type).kind) {
      case "natType":
        return {
          kind: "if",
          condition: operate("===", subject, literal("0n")),
          yes: taking(0, []),
          no: taking(1, [operate("-", subject, literal("1n"))]),
        };
      case "integer":
        return {
          kind: "if",
          condition: operate(">=", subject, literal("0n")),
          yes: taking(0, [subject]),
          no: taking(1, [negative(subject)]),
        };
      case "sigma":
        return taking(0, [field("[0]"), field("[1]")]);
      default: {
        const cases = shapes.map((_, index) => {
          const { tag, properties } = layoutOf(type, index);
          return {
            tag,
            body: taking(
              index,
              properties.map((name) => (name === undefined ? undefined : field(`.${name}`))),
            ),
          };
        });
        return cases.length > 1 ? { kind: "switch", subject, cases } : at(cases, 0).body;
      }
    }
  }

  /** A recursor on Nat counts up. Its step uses the result, so the term computes every step too. */
  #count(match: Match, subject: Code): Code {
    const { variables, body } = telescope("bind", at(match.operands, 3));
    const [predecessor, result] = [at(variables, 0), at(variables, 1)];
    const models = [
      { name: "total", type: result.type },
      { name: predecessor.name || "count", type: predecessor.type },
      result,
    ];
    return this.share({ name: "limit", type: predecessor.type }, subject, (limit) =>
      this.named(models, (names) => {
        const [total, counter, previous] = [at(names, 0), at(names, 1), at(names, 2)];
        // This comes first, as it may hold the very same step, and assign its variables.
        const initial = this.expression(at(match.operands, 2));
        this.assign(predecessor, counter);
        this.assign(result, previous);
        return {
          kind: "count",
          limit: used(limit),
          initial,
          total,
          counter,
          previous,
          step: this.expression(body),
        };
      }),
    );
  }

  /** A recursor on a datatype is a local function. */
  #fold(match: Match, subject: Code): Code {
    const type = typeOf(match.operands[1]);
    const shapes = alternatives(type) ?? [];
    return this.named(
      [
        { name: "fold", type: typeOf(match) },
        { name: "subject", type },
      ],
      (names) => {
        const [{ text: name, type: result }, parameter] = [at(names, 0), at(names, 1)];
        const routine: Routine = { name, types: "", parameters: [parameter], result, body: parameter };
        routine.body = this.#cases(match, parameter, (index, fields) => {
          const { body } = branchOf(match, index);
          const from = ([first, ...others]: readonly (readonly [Variable, number])[]): Code => {
            if (first === undefined) return this.#branch(match, index, fields, []);
            const [variable, position] = first;
            const recur: Code = { kind: "recur", routine, values: present([fields[position]]).map(used) };
            const rest = (value: Code): Code => {
              this.assign(variable, value);
              return from(others);
            };
            // A result that is used once is computed at that place, so that the fold may be a loop.
            return timesComputed(body, variable) === 1 ? rest(recur) : this.share(variable, recur, rest);
          };
          return from(resultsOf(match, at(shapes, index), index));
        });
        routine.isOpen = reachesOut(routine);
        return { kind: "local", routine, body: { kind: "recur", routine, values: [subject] } };
      },
    );
  }
}

function isPath(code: Code): boolean {
  return code.kind === "name" || (code.kind === "field" && isPath(code.subject));
}

function missing({ name }: Variable): never {
  throw new Error(`the ghost ${name} is computed with`);
}
