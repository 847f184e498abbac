// From a type to its contract: what to do with a value of that type that crosses the boundary.
//
// A value comes from one side. The caller's is tested and the module's is believed, and the argument of a function
// comes from the other side than the function does. Parameters, pairs, subsets and constructors are all sequences of
// binders, and `#binders` treats them alike. There, whatever the caller claims becomes a test or an obligation.
//
// The wrapper around a caller's function believes its arguments, so the caller must never hold one. So the outermost
// wrapper of a function that crosses is always one of the contract that it crosses by.

import { show } from "../../syntax/printer.ts";
import { at } from "../../term/build.ts";
import { isAbstract, isDictionaryType } from "../../term/dictionaries.ts";
import { isArray, isBool, isInt, type Library } from "../../term/library.ts";
import { TermMap } from "../../term/map.ts";
import { nestedType } from "../../term/nesting.ts";
import { computationalVariables } from "../../term/recognise.ts";
import { expose, freeVariables, instantiate, substitute } from "../../term/substitute.ts";
import { type Compound, type Term, type Variable, variable } from "../../term/term.ts";
import { textType } from "../../term/text.ts";
import { layoutOf } from "../linker.ts";
import { type Condition, decide, isExact, solutionsOf, termsOf } from "./conditions.ts";
import { casesOf, hasPrecondition, holdsFunction, isInhabited, isReplaced, isScalar } from "./forms.ts";
import { type Step, sortsUnder } from "./nested.ts";

export type Side = "caller" | "module";

/** Where a contract is missing, any value will do. */
export type Contract =
  | { readonly kind: "scalar"; readonly type: "Nat" | "Int" | "Bool" | "Unit" | "Char" | "String" }
  | { readonly kind: "array"; readonly element: Contract | undefined }
  /** Without a dictionary that can be computed, its entries are tested and it is left as it is. */
  | {
      readonly kind: "collection";
      readonly isMap: boolean;
      readonly dictionary: Term | undefined;
      readonly parts: readonly (Contract | undefined)[];
    }
  /** For arrays of scalars: a version that has passed, or that the module has `vouched` for, is not walked again. */
  | { readonly kind: "remembered" | "vouched"; readonly contract: Contract }
  /** Of a type that mentions no value, and so is written once. */
  | { readonly kind: "shared"; readonly name: string; readonly contract: Contract }
  | { readonly kind: "refined" | "pair"; readonly binders: readonly Binder[] }
  | { readonly kind: "data"; readonly isCopied: boolean; readonly cases: readonly Case[] }
  /** For each sort of a nested datatype, its constructors; or for an array, the sort of its elements. */
  | {
      readonly kind: "nested";
      readonly isCopied: boolean;
      readonly sorts: readonly (readonly Case[] | number)[];
    }
  | { readonly kind: "function"; readonly call: Call | undefined };

export interface Case {
  readonly tag: string;
  /** The properties for the binders that are values. */
  readonly fields: readonly string[];
  /** The properties whose type is the datatype itself. No binder can mention them. */
  readonly links: readonly string[];
  /** In a nested datatype, the sort of each link. */
  readonly sorts?: readonly number[];
  readonly binders: readonly Binder[];
}

export interface Call {
  readonly binders: readonly Binder[];
  readonly result: Contract | undefined;
  readonly resultType: Term;
  /** The variables that the contract depends on. Nothing for what a partial application gives. */
  readonly captured: readonly Variable[] | undefined;
}

export interface Binder {
  readonly variable: Variable;
  /** For a value, or for a ghost once it is found. */
  readonly contract: Contract | undefined;
  /** For a proof. */
  readonly clauses: readonly Clause[];
}

export type Clause =
  | { readonly kind: "guess"; readonly ghost: Variable; readonly value: Term }
  | { readonly kind: "test"; readonly condition: Condition; readonly awaited: readonly Variable[] };

export interface Obligation {
  readonly text: string;
  /** If there are any, a test takes its place once they are all sure to be found. */
  readonly awaited: readonly Variable[];
  /** The parameter that it is about. */
  readonly place?: string;
  /** Whether every test ends, and has its meaning, even if this is broken. */
  readonly isAside?: boolean;
}

/** Binders that are all passed if one is, with no verified code run in between. */
export interface Region {
  /** The ghosts that are sure to have been found. */
  readonly known: Set<Variable>;
  obligations: Obligation[];
}

export interface ExportContract {
  readonly binders: readonly Binder[];
  readonly result: Contract | undefined;
  readonly obligations: readonly string[];
}

export class Contracts {
  /** The ghosts that some equation gives a value to. */
  readonly solved = new Set<Variable>();
  readonly #library: Library;
  /** Who chooses each ghost. Only that side's equations can tell its value. */
  readonly #choosers = new Map<Variable, Side>();
  /** What was left untested of each variable when it was bound. */
  readonly #untested = new Map<Variable, readonly Obligation[]>();
  readonly #typeVariables = new Map<string, Variable>();
  readonly #shared = {
    caller: new TermMap<{ contract: Contract | undefined; obligations: readonly Obligation[] }>(),
    module: new TermMap<{ contract: Contract | undefined; obligations: readonly Obligation[] }>(),
  };

  constructor(library: Library) {
    this.#library = library;
  }

  /** The contract of an export. The parameters must be new variables. */
  signature(parameters: readonly Variable[], resultType: Term | undefined): ExportContract {
    const region: Region = { known: new Set(), obligations: [] };
    const locate = (place: string): void => {
      region.obligations = region.obligations.map((each) => ({ place, ...each }));
    };
    const binders = parameters.flatMap((each) => {
      const own = this.#binders([each], "caller", region);
      locate(each.mode === "value" ? each.name || "an argument" : "");
      return own;
    });
    const result = resultType && within(region, (inner) => this.#of(resultType, "module", inner));
    locate("the result");
    const texts = region.obligations.map(({ text, place }) => (place ? `${text} (in ${place})` : text));
    return { binders, result, obligations: [...new Set(texts)] };
  }

  #binders(variables: readonly Variable[], side: Side, region: Region): Binder[] {
    return variables.map((each) => {
      const before = new Set(region.obligations);
      const binder = this.#binder(each, side, region);
      this.#untested.set(
        each,
        region.obligations.filter((obligation) => !before.has(obligation) && !obligation.isAside),
      );
      return binder;
    });
  }

  #binder(bound: Variable, side: Side, region: Region): Binder {
    const { mode, type, name } = bound;
    if (mode === "value") return { variable: bound, contract: this.#of(type, side, region), clauses: [] };
    if (mode === "proof")
      return { variable: bound, contract: undefined, clauses: this.#claim(type, side, region) };
    this.#choosers.set(bound, side);
    if (side === "module" || isDictionaryType(type))
      return { variable: bound, contract: undefined, clauses: [] };
    if (!isInhabited(type))
      region.obligations.push({ text: `there is a ghost ${name || "_"}: ${show(type)}`, awaited: [bound] });
    const contract = within(region, (inner) => this.#of(type, side, inner));
    return { variable: bound, contract: contract?.kind === "scalar" ? undefined : contract, clauses: [] };
  }

  /**
   * The ghosts that must be found before some terms may run: those that they compute with, and those that the tests
   * of their preconditions wait for. Nothing if they may never run, since a precondition may stay untested.
   */
  #awaitedBy(terms: readonly Term[], { known }: Region): Variable[] | undefined {
    const isUnknown = (each: Variable): boolean => each.mode === "ghost" && !known.has(each);
    const scope = freeVariables(...terms.filter((term) => hasPrecondition(term)));
    const untested = scope.flatMap((each) => this.#untested.get(each) ?? []);
    const needed = untested.flatMap(({ awaited }) => awaited.filter(isUnknown));
    if (untested.some(({ awaited }) => awaited.length === 0) || !needed.every((each) => scope.includes(each)))
      return undefined;
    const awaited = [...new Set([...computationalVariables(...terms), ...needed])].filter(isUnknown);
    // The tests that wait for one ghost run in the order of the source. With two ghosts, one may overtake another.
    return needed.length > 0 && awaited.length > 1 ? undefined : awaited;
  }

  #claim(proposition: Term, side: Side, region: Region): Clause[] {
    const shape = expose(proposition);
    if (shape.kind === "truth") return [];
    if (shape.kind === "sigma" && shape.operands[0].mode === "proof") {
      const { clauses } = at(this.#binders([shape.operands[0]], side, region), 0);
      return [...clauses, ...this.#claim(shape.operands[1], side, region)];
    }
    const clauses: Clause[] = [];
    for (const { unknown: ghost, value } of solutionsOf(this.#library, proposition)) {
      if (ghost.kind !== "variable" || this.#choosers.get(ghost) !== side) continue;
      if (region.known.has(ghost) || this.#awaitedBy([value], region)?.length !== 0) continue;
      clauses.push({ kind: "guess", ghost, value });
      this.solved.add(ghost);
      region.known.add(ghost);
      region.obligations = region.obligations.filter(
        ({ awaited }) => awaited.length === 0 || !awaited.every((each) => region.known.has(each)),
      );
    }
    if (side === "module") return clauses;
    const condition = decide(this.#library, proposition);
    const awaited = condition && this.#awaitedBy(termsOf(condition), region);
    if (!awaited || !isExact(condition)) region.obligations.push({ text: show(proposition), awaited: [] });
    else if (awaited.length > 0) region.obligations.push({ text: show(proposition), awaited });
    return awaited ? [...clauses, { kind: "test", condition, awaited }] : clauses;
  }

  #of(type: Term, side: Side, region: Region): Contract | undefined {
    const free = freeVariables(type);
    if (free.some(({ mode }) => mode !== "type")) return this.#unshared(type, side, region);
    // These stand in no declaration's scope, so TypeScript has `unknown` for them.
    const anonymous = free.map(({ name }) => {
      const own = this.#typeVariables.get(name) ?? variable(name, "type");
      this.#typeVariables.set(name, own);
      return own;
    });
    const closed = substitute(type, free, anonymous);
    const { contract, obligations } = this.#shared[side].obtain(closed, () => {
      const inner: Region = { known: new Set(), obligations: [] };
      const own = this.#unshared(closed, side, inner);
      const isShort = own === undefined || ["scalar", "vouched"].includes(own.kind);
      const words =
        show(closed)
          .replaceAll("→", "To")
          .match(/[\p{Lu}\p{Lo}][\p{L}\p{N}]*/gu) ?? [];
      const name = (side === "caller" ? "expect" : "offer") + (words.slice(0, 5).join("") || "Value");
      return {
        contract: isShort ? own : { kind: "shared", name, contract: own },
        obligations: [...new Set(inner.obligations.map(({ text }) => text))].map((text) => ({
          text,
          awaited: [],
        })),
      };
    });
    region.obligations.push(...obligations);
    return contract;
  }

  #unshared(type: Term, side: Side, region: Region): Contract | undefined {
    const shape = expose(type);
    if (shape.kind === "variable") return undefined;
    if (shape.kind === "pi") {
      // A proof may rest on a call that is never made, and on two calls giving the same.
      const text = `the function is pure, and has the type ${show(type)} at arguments that are not tried too`;
      if (side === "caller") region.obligations.push({ text, awaited: [] });
      return this.#function(shape, side, region, [], freeVariables(type));
    }
    if (isScalar(shape) && shape.kind !== "sigma") {
      const scalar = isInt(shape)
        ? "Int"
        : isBool(shape)
          ? "Bool"
          : shape.kind === "natType"
            ? "Nat"
            : (textType(shape) ?? "Unit");
      return side === "caller" ? { kind: "scalar", type: scalar } : undefined;
    }
    if (isArray(shape)) return this.#array(shape, side, region);
    if (isDictionaryType(shape)) {
      const text = "the function is pure, and gives equal keys to equal values alone";
      if (side === "caller") region.obligations.push({ text, awaited: [], isAside: true });
      return side === "caller" ? { kind: "function", call: undefined } : undefined;
    }
    if (isAbstract(shape)) return this.#collection(shape, side, region);
    const shapes = casesOf(shape);
    const isWalked = side === "caller" || holdsFunction(shape);
    if (nestedType(shape) !== undefined) return isWalked ? this.#nested(shape, side, region) : undefined;
    if (!isWalked && shapes.some(({ recursive }) => recursive.length > 0)) return undefined;
    const cases = shapes.map(({ fields, recursive }, index): Case => {
      // Where no function follows, nothing can come back that a ghost of the module's would have to be known for.
      const own = fields.filter(
        ({ mode }, position) => !recursive.includes(position) && (isWalked || mode !== "ghost"),
      );
      const { tag, properties } = layoutOf(shape, index);
      const named = (isLink: boolean): string[] =>
        properties.flatMap((name, position) => (name && recursive.includes(position) === isLink ? name : []));
      const binders =
        shapes.length === 1
          ? this.#binders(own, side, region)
          : within(region, (inner) => this.#binders(own, side, inner));
      return { tag, fields: named(false), links: named(true), binders };
    });
    if (side === "module" && cases.every(({ binders }) => isIdle(binders))) return undefined;
    if (shape.kind !== "sigma")
      return { kind: "data", isCopied: side === "caller" ? isReplaced(shape) : holdsFunction(shape), cases };
    const { binders } = at(cases, 0);
    return { kind: valuesOf(binders).length === 2 ? "pair" : "refined", binders };
  }

  #nested(type: Term, side: Side, region: Region): Contract {
    const caseOf = (step: Step): Case => ({
      ...step,
      binders: within(region, (inner) => this.#binders(step.variables, side, inner)),
    });
    const sorts = sortsUnder(type).map((steps) => (typeof steps === "number" ? steps : steps.map(caseOf)));
    return { kind: "nested", isCopied: isReplaced(type), sorts };
  }

  #collection(type: Term, side: Side, region: Region): Contract | undefined {
    if (side === "module" && !holdsFunction(type)) {
      const isClosed = freeVariables(type).length === 0;
      const contract = isClosed && this.#of(type, "caller", { known: new Set(), obligations: [] });
      return contract ? { kind: "vouched", contract } : undefined;
    }
    const [order, types] = [at(type.operands, 1), type.operands.filter(({ sort }) => sort === "type")];
    const isComputed = [...computationalVariables(order)].every(({ mode }) => mode === "value");
    const parts = types.map((each) => within(region, (inner) => this.#of(each, side, inner)));
    return {
      kind: "collection",
      isMap: types.length === 2,
      dictionary: isComputed ? order : undefined,
      parts,
    };
  }

  #array(type: Term, side: Side, region: Region): Contract | undefined {
    const elementType = at(type.operands, 0);
    const isRemembered = isScalar(elementType) && freeVariables(type).length === 0;
    if (side === "module" && !holdsFunction(type)) {
      const contract = isRemembered && this.#of(type, "caller", { known: new Set(), obligations: [] });
      return contract ? { kind: "vouched", contract } : undefined;
    }
    const element = within(region, (inner) => this.#of(elementType, side, inner));
    if (side === "module" && element === undefined) return undefined;
    return isRemembered
      ? { kind: "remembered", contract: { kind: "array", element } }
      : { kind: "array", element };
  }

  /**
   * One application. A ghost that is sure to exist is `postponed` to the next, so that what a function gives for
   * a ghost serves for every value of it, as it does in the calculus.
   */
  #function(
    type: Compound<"pi">,
    side: Side,
    outer: Region,
    postponed: readonly Variable[],
    captured: readonly Variable[] | undefined,
  ): Contract | undefined {
    const [{ name, mode, type: domain }] = type.operands;
    const parameter = variable(name, mode, domain);
    const resultType = instantiate(type, parameter);
    const rest = expose(resultType);
    const isPostponed = mode === "ghost" && rest.kind === "pi" && isInhabited(domain);
    const variables = [...postponed, parameter];
    return within(outer, (region): Contract | undefined => {
      const binders = isPostponed
        ? []
        : this.#binders(variables, side === "caller" ? "module" : "caller", region);
      const result = within(region, (inner) =>
        rest.kind === "pi"
          ? this.#function(rest, side, inner, isPostponed ? variables : [], undefined)
          : this.#of(resultType, side, inner),
      );
      if (result !== undefined || !isIdle(binders))
        return { kind: "function", call: { binders, result, resultType, captured } };
      return side === "caller" ? { kind: "function", call: undefined } : undefined;
    });
  }
}

/** For binders that may not be reached, or only later. What they find of a ghost is of no use outside. */
function within<Result>(outer: Region, body: (inner: Region) => Result): Result {
  const inner: Region = { known: new Set(outer.known), obligations: [] };
  const result = body(inner);
  outer.obligations.push(...inner.obligations);
  return result;
}

export function isIdle(binders: readonly Binder[]): boolean {
  return binders.every(({ contract, clauses }) => contract === undefined && clauses.length === 0);
}

export function valuesOf(binders: readonly Binder[]): Variable[] {
  return binders.flatMap(({ variable: each }) => (each.mode === "value" ? each : []));
}

/** The tag of a value and the presence of its fields, with no look inside them. */
export function outlineOf(type: Term): Contract {
  const cases = casesOf(type).map((_, index): Case => {
    const { tag, properties } = layoutOf(type, index);
    return { tag, fields: properties.flatMap((name) => name ?? []), links: [], binders: [] };
  });
  return { kind: "data", isCopied: false, cases };
}
