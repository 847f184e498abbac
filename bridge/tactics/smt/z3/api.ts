// The part of Z3's C interface that we use, called directly and synchronously. Every handle is a pointer.

export type Pointer = number;

/** The functions whose first argument is a context. */
// biome-ignore format: one line for each family
const IN_CONTEXT = [
  "del_context", "get_error_code",
  "mk_params", "params_inc_ref", "params_dec_ref", "params_set_bool", "params_set_uint",
  "mk_simple_solver", "solver_inc_ref", "solver_dec_ref", "solver_set_params", "solver_assert",
  "solver_check", "solver_get_proof", "solver_get_model", "model_inc_ref", "model_dec_ref", "model_eval",
  "mk_int_symbol", "mk_string_symbol", "mk_int_sort", "mk_real_sort", "mk_bool_sort", "mk_uninterpreted_sort",
  "mk_func_decl", "mk_app", "mk_const", "mk_int", "mk_numeral", "mk_add", "mk_mul", "mk_le", "mk_eq",
  "eval_smtlib2_string", "mk_true", "mk_not", "mk_or",
  "get_app_decl", "get_decl_kind", "get_app_num_args", "get_app_arg", "get_numeral_string",
  "solver_check_assumptions", "solver_from_string", "solver_get_reason_unknown", "get_ast_kind", "get_decl_name", "get_symbol_string",
  "get_decl_num_parameters", "get_decl_ast_parameter", "get_quantifier_bound_name", "get_quantifier_id",
  "solver_get_statistics", "stats_inc_ref", "stats_dec_ref", "stats_size", "stats_get_key", "stats_get_uint_value",
] as const;

/** Z3 does not count the making of a context, which takes as long as this much of its search. */
const WORK_FOR_A_CONTEXT = 8000;

type Export = (typeof IN_CONTEXT)[number] | "mk_config" | "set_param_value" | "del_config" | "mk_context";
type Call = (...values: number[]) => number;

export type Module = { readonly [Name in Export as `_Z3_${Name}`]: Call } & {
  readonly HEAPU32: Uint32Array;
  _set_noop_error_handler(context: Pointer): void;
  _malloc(bytes: number): Pointer;
  _free(address: Pointer): void;
  UTF8ToString(address: Pointer): string;
};

export class Api {
  readonly module: Module;
  /** Z3's functions, in the context that was opened last. */
  readonly z3 = {} as Record<(typeof IN_CONTEXT)[number], Call>;
  #context: Pointer = 0;
  /** The package's table of `Z3_decl_kind`, from numbers to names. */
  readonly #kinds: Readonly<Record<number, string>>;
  /** The time spent in Z3's search so far, in milliseconds. */
  searchMs = 0;
  /** Z3's own count of its work so far. */
  work = 0;
  #scratch = 0;
  #capacity = 0;

  constructor(module: Module, kinds: Readonly<Record<number, string>>) {
    this.module = module;
    this.#kinds = kinds;
    for (const name of IN_CONTEXT) {
      const call = module[`_Z3_${name}`];
      this.z3[name] = (...values) => call(this.#context, ...values);
    }
  }

  /** Copies words to a buffer that is good until the next call of this or `text`. */
  words(values: readonly number[]): Pointer {
    if (values.length > this.#capacity) {
      this.module._free(this.#scratch);
      this.#capacity = 2 * values.length + 64;
      this.#scratch = this.module._malloc(4 * this.#capacity);
    }
    this.module.HEAPU32.set(values, this.#scratch >>> 2);
    return this.#scratch;
  }

  /** An array as Z3 takes it: its length, and its words. */
  array(values: readonly Pointer[]): [number, Pointer] {
    return [values.length, this.words(values)];
  }

  /** Copies text, with a NUL after it. */
  text(text: string): Pointer {
    const bytes = new TextEncoder().encode(text);
    const address = this.words(Array<number>((bytes.length >> 2) + 1).fill(0));
    new Uint8Array(this.module.HEAPU32.buffer).set(bytes, address);
    return address;
  }

  openContext(proofs?: "no proofs"): void {
    const { module } = this;
    const configuration = module._Z3_mk_config();
    const setting = this.text(`proof\0${proofs === undefined}`);
    module._Z3_set_param_value(configuration, setting, setting + "proof\0".length);
    this.#context = module._Z3_mk_context(configuration);
    module._Z3_del_config(configuration);
    module._set_noop_error_handler(this.#context);
  }

  /** Runs `body` with a solver in a context of its own, so that its answer does not depend on earlier ones. */
  withSolver<Result>(
    settings: Readonly<Record<string, number | boolean>>,
    body: (solver: Pointer) => Result,
    proofs?: "no proofs",
  ): Result {
    const { z3 } = this;
    this.openContext(proofs);
    const solver = z3.mk_simple_solver();
    z3.solver_inc_ref(solver);
    const parameters = z3.mk_params();
    z3.params_inc_ref(parameters);
    for (const [name, value] of Object.entries(settings)) {
      const set = typeof value === "number" ? z3.params_set_uint : z3.params_set_bool;
      set(parameters, z3.mk_string_symbol(this.text(name)), Number(value));
    }
    z3.solver_set_params(solver, parameters);
    z3.params_dec_ref(parameters);
    const result = body(solver);
    this.work += WORK_FOR_A_CONTEXT + this.#workOf(solver);
    z3.solver_dec_ref(solver);
    z3.del_context();
    return result;
  }

  #workOf(solver: Pointer): number {
    const { z3, module } = this;
    const statistics = z3.solver_get_statistics(solver);
    z3.stats_inc_ref(statistics);
    let position = z3.stats_size(statistics) - 1;
    while (position >= 0 && module.UTF8ToString(z3.stats_get_key(statistics, position)) !== "rlimit count")
      position--;
    const work = position < 0 ? 0 : z3.stats_get_uint_value(statistics, position) >>> 0;
    z3.stats_dec_ref(statistics);
    return work;
  }

  /** Runs `body` with what each expression evaluates to in the solver's model. */
  withModel<Result>(solver: Pointer, body: (evaluate: (expression: Pointer) => Pointer) => Result): Result {
    const model = this.z3.solver_get_model(solver);
    this.z3.model_inc_ref(model);
    const result = body((expression) => {
      const value = this.words([0]);
      this.z3.model_eval(model, expression, 1, value);
      return this.module.HEAPU32[value >>> 2] ?? 0;
    });
    this.z3.model_dec_ref(model);
    return result;
  }

  searching<Result>(search: () => Result): Result {
    const started = performance.now();
    const result = search();
    this.searchMs += performance.now() - started;
    return result;
  }

  /** Such as `Z3_OP_ADD` or `Z3_OP_PR_LEMMA`. */
  kindOf(expression: Pointer): string {
    return this.#kinds[this.z3.get_decl_kind(this.z3.get_app_decl(expression))] ?? "";
  }

  operandsOf(expression: Pointer): Pointer[] {
    const operands: Pointer[] = [];
    const count = this.z3.get_app_num_args(expression);
    while (operands.length < count) operands.push(this.z3.get_app_arg(expression, operands.length));
    return operands;
  }

  /** An integer, or a fraction `n/d`. */
  numeralOf(expression: Pointer): string {
    return this.module.UTF8ToString(this.z3.get_numeral_string(expression));
  }
}
