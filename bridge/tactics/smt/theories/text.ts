// Characters and strings. A character is known by its code. A literal is a constant, whatever its length: its size is
// said at once, and a character of it when a model gets that wrong. The laws of the operations are the library's rules.

import { character, FIRST_LETTER } from "../../../evaluate/text.ts";
import type { Value } from "../../../evaluate/values.ts";
import { Numerals } from "../../../proof/arithmetic/numerals.ts";
import { type Fact, instance } from "../../../proof/rules/steps.ts";
import { at, spine } from "../../../term/build.ts";
import { type Library, libraryName } from "../../../term/library.ts";
import { obtain } from "../../../term/memo.ts";
import { libraryCall } from "../../../term/recognise.ts";
import { type Global, type Term, UNIT } from "../../../term/term.ts";
import { type Literal, literalValue, textType } from "../../../term/text.ts";
import type { ValueReader } from "../counterexample.ts";
import { classOf, type Vertex } from "../graph.ts";
import type { Model } from "../query.ts";
import { Theory } from "../theory.ts";

/** Never unfolded, but on closed arguments. */
const PRIMITIVES =
  /^(?:Char\.(?:code|ofCode)|String\.(?:toList|ofCodes|ofChar|size|get|append|slice|le|has|indexOf))$/;
/** Up to this size, all the characters of a literal are said together. */
const SHORT = 64;
/** So many characters are passed by one lemma. */
const STRIDE = 16;
/** A term with a longer literal is not computed, since that would use up the steps that the other terms have. */
const LONGEST_COMPUTED = 256;

/** While the library proves its rules about text, the operations are definitions like any other. */
export function knowsText(library: Library): boolean {
  return library.has("String.Literal.get");
}

/** The codes from some position on, and the proof that they are. */
interface Rest {
  readonly codes: Term;
  readonly proof: Term;
}

interface Constant {
  readonly vertex: Vertex;
  readonly value: string;
  /** By position. */
  readonly rests: Map<number, Rest>;
  /** The positions whose characters have been said. */
  readonly said: Set<number>;
}

export class Text extends Theory {
  readonly #constants: Constant[] = [];
  readonly #listed = new Set<Vertex>();
  readonly #long = new Map<Term | Global, boolean>();
  readonly #numerals = new Numerals(this.library, this.graph.carrier.tick);

  override isOpaque(term: Term, to: "unfolding" | "folding"): boolean {
    if (to === "folding") return this.#isLong(term);
    return PRIMITIVES.test(libraryName(spine(term).head) ?? "") && knowsText(this.library);
  }

  override describe(vertex: Vertex): void {
    const { term } = vertex;
    const name = term.kind === "apply" ? libraryName(term.operands[0]) : undefined;
    if (!PRIMITIVES.test(name ?? "") || !knowsText(this.library)) return;
    const argument = at(term.operands, 1);
    const inner = libraryCall(argument)?.name;
    const cite = (theorem: string): void => this.problem.add(this.#fact(theorem, argument));
    if (name === "Char.code" && !literalValue(argument)) cite("Char.ofCode_code");
    if (name === "Char.ofCode" && inner !== "Char.code") cite("Char.code_ofCode");
    const literal = name === "String.ofCodes" ? literalValue(term) : undefined;
    if (literal !== undefined) this.#measure(vertex, literal.value);
    else if (name === "String.ofCodes") cite("String.toList_ofCodes");
  }

  /** Tells apart two literals that a model takes to be equal, and says the characters that it reads. */
  override check(model: Model): void {
    const byClass = new Map<string, Constant>();
    for (const constant of this.#constants.filter(({ vertex }) => vertex.position < model.length)) {
      const other = byClass.get(classOf(model, constant.vertex)) ?? constant;
      byClass.set(classOf(model, constant.vertex), other);
      const position = constant.value.split("").findIndex((unit, each) => unit !== other.value[each]);
      for (const each of [constant, other]) this.#say(each, position);
    }
    for (const { term, operands } of byClass.size === 0 ? [] : this.graph.verticesIn(model)) {
      const name = libraryCall(term)?.name;
      if ((name !== "String.get" && name !== "String.toList") || operands.length === 0) continue;
      const constant = byClass.get(classOf(model, at(this.graph.vertices, at(operands, 0))));
      if (constant === undefined) continue;
      if (name === "String.toList") this.#list(constant);
      const index = this.graph.vertices[operands[1] ?? -1];
      if (index === undefined) continue;
      this.#say(constant, Number(model[index.position]));
      if (index.term.mask !== 0) this.#spell(constant);
    }
  }

  /** The rules then carry the characters to the strings that are made of the literals. */
  override guess(): void {
    for (const constant of [...this.#constants]) this.#spell(constant);
  }

  /** A character that has no code in a model is a letter that no other is. */
  override readValue(...[vertex, model]: Parameters<ValueReader>): Value | undefined {
    if (textType(vertex.type) !== "Char") return undefined;
    const characters = this.graph.verticesIn(model).filter(({ sort }) => sort === vertex.sort);
    const codes = new Map<string, number>();
    for (const each of characters)
      if (libraryCall(each.term)?.name === "Char.ofCode")
        codes.set(classOf(model, each), Number(at(model, at(each.operands, 0)) % 65536n));
    const taken = new Set(codes.values());
    for (let next = FIRST_LETTER; !codes.has(classOf(model, vertex)); next++) {
      const open = characters.find((each) => !codes.has(classOf(model, each))) ?? vertex;
      if (!taken.has(next)) codes.set(classOf(model, open), next);
    }
    return character(codes.get(classOf(model, vertex)) ?? FIRST_LETTER);
  }

  /** The literal that a model takes a string to be. */
  literalIn(model: Model, string: Vertex): Literal | undefined {
    const found = this.#constants.find(({ vertex }) => classOf(model, vertex) === classOf(model, string));
    return found && { type: "String", value: found.value };
  }

  /** Whether a term has a long literal, or names a definition of the user's that leads to one. */
  #isLong(term: Term): boolean {
    if (term.sort !== "term") return false;
    return obtain(this.#long, term.kind === "global" ? term.global : term, () => {
      if (term.kind === "global")
        return libraryName(term) === undefined && this.#isLong(term.global.body ?? UNIT);
      const literal = literalValue(term);
      return literal
        ? literal.value.length > LONGEST_COMPUTED
        : term.operands.some((part) => this.#isLong(part));
    });
  }

  #fact(theorem: string, ...values: readonly Term[]): Fact {
    return instance(this.library.global(theorem), [], values);
  }

  #measure(vertex: Vertex, value: string): void {
    const [{ library }, { term }] = [this, vertex];
    const numeral = (position: number): Term => library.numeral(BigInt(position));
    const whole = at(term.operands, 1);
    const start = { codes: whole, proof: library.call("String.Literal.start", whole) };
    const constant = { vertex, value, rests: new Map([[0, start]]), said: new Set<number>() };
    this.#constants.push(constant);
    const { proof } = this.#restOf(constant, value.length);
    this.problem.add(this.#fact("String.Literal.size", term, numeral(value.length), proof));
  }

  /** By strides as far as they go, and then by single steps. */
  #restOf(constant: Constant, position: number): Rest {
    const { library } = this;
    return obtain(constant.rests, position, () => {
      const step = position % STRIDE === 0 ? STRIDE : 1;
      const [from, passed] = [BigInt(position - step), [] as Term[]];
      let { codes, proof } = this.#restOf(constant, position - step);
      for (; passed.length < step; codes = at(spine(codes).values, 1))
        passed.push(at(spine(codes).values, 0));
      const ends = [from, BigInt(position)].map((each) => library.numeral(each));
      const sum = step === 1 ? this.#numerals.successor(from) : this.#numerals.add(from, BigInt(step));
      const lemma = step === 1 ? "String.Literal.next" : "String.Literal.stride";
      return {
        codes,
        proof: library.call(lemma, constant.vertex.term, ...ends, ...passed, codes, proof, sum),
      };
    });
  }

  #list({ vertex, value }: Constant): void {
    if (value.length > SHORT || this.#listed.has(vertex)) return;
    this.#listed.add(vertex);
    this.problem.add(this.#fact("String.toList_ofCodes", at(vertex.term.operands, 1)), vertex.level);
  }

  #spell(constant: Constant): void {
    const { length } = constant.value;
    for (let position = 0; length <= SHORT && position < length; position++) this.#say(constant, position);
  }

  #say(constant: Constant, position: number): void {
    const { vertex, value, said } = constant;
    if (position < 0 || position >= value.length || said.has(position)) return;
    said.add(position);
    const { codes, proof } = this.#restOf(constant, position);
    const index = this.library.numeral(BigInt(position));
    const fact = this.#fact("String.Literal.get", vertex.term, index, ...spine(codes).values, proof);
    this.problem.add(fact, vertex.level);
  }
}
