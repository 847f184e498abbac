// The part of Z3's C interface that we use, called directly and synchronously. Every handle is a pointer.

export type Pointer = number;

// biome-ignore format: one line for each family
type Export =
  | "mk_config" | "set_param_value" | "del_config" | "mk_context" | "del_context" | "get_error_code"
  | "mk_params" | "params_inc_ref" | "params_dec_ref" | "params_set_bool" | "params_set_uint"
  | "mk_simple_solver" | "solver_inc_ref" | "solver_dec_ref" | "solver_set_params" | "solver_assert"
  | "solver_check" | "solver_get_proof" | "solver_get_model" | "model_inc_ref" | "model_dec_ref" | "model_eval"
  | "mk_int_symbol" | "mk_string_symbol" | "mk_int_sort" | "mk_bool_sort" | "mk_uninterpreted_sort"
  | "mk_func_decl" | "mk_app" | "mk_const" | "mk_int" | "mk_numeral" | "mk_add" | "mk_mul" | "mk_le" | "mk_eq"
  | "eval_smtlib2_string" | "mk_true" | "mk_not" | "mk_or"
  | "get_app_decl" | "get_decl_kind" | "get_app_num_args" | "get_app_arg" | "get_numeral_string"
  | "solver_check_assumptions" | "solver_from_string" | "solver_get_reason_unknown" | "get_ast_kind" | "get_decl_name" | "get_symbol_string"
  | "get_decl_num_parameters" | "get_decl_ast_parameter" | "get_quantifier_bound_name" | "get_quantifier_id";

export type Module = { readonly [Name in Export as `_Z3_${Name}`]: (...values: number[]) => number } & {
  readonly HEAPU32: Uint32Array;
  _set_noop_error_handler(context: Pointer): void;
  _malloc(bytes: number): Pointer;
  _free(address: Pointer): void;
  UTF8ToString(address: Pointer): string;
};

export class Api {
  readonly module: Module;
  /** The package's table of `Z3_decl_kind`, from numbers to names. */
  readonly #kinds: Readonly<Record<number, string>>;
  /** The time spent in Z3's search so far, in milliseconds. */
  searchMs = 0;
  #scratch = 0;
  #capacity = 0;

  constructor(module: Module, kinds: Readonly<Record<number, string>>) {
    this.module = module;
    this.#kinds = kinds;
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

  /** Copies text, with a NUL after it. */
  text(text: string): Pointer {
    const bytes = new TextEncoder().encode(text);
    const address = this.words(Array<number>((bytes.length >> 2) + 1).fill(0));
    new Uint8Array(this.module.HEAPU32.buffer).set(bytes, address);
    return address;
  }

  context(proofs?: "no proofs"): Pointer {
    const { module } = this;
    const configuration = module._Z3_mk_config();
    const setting = this.text(`proof\0${proofs === undefined}`);
    module._Z3_set_param_value(configuration, setting, setting + "proof\0".length);
    const context = module._Z3_mk_context(configuration);
    module._Z3_del_config(configuration);
    module._set_noop_error_handler(context);
    return context;
  }

  /** Runs `body` with a solver in a context of its own, so that its answer does not depend on earlier ones. */
  withSolver<Result>(
    settings: Readonly<Record<string, number | boolean>>,
    body: (context: Pointer, solver: Pointer) => Result,
    proofs?: "no proofs",
  ): Result {
    const { module } = this;
    const context = this.context(proofs);
    const solver = module._Z3_mk_simple_solver(context);
    module._Z3_solver_inc_ref(context, solver);
    const parameters = module._Z3_mk_params(context);
    module._Z3_params_inc_ref(context, parameters);
    for (const [name, value] of Object.entries(settings)) {
      const set = typeof value === "number" ? module._Z3_params_set_uint : module._Z3_params_set_bool;
      set(context, parameters, module._Z3_mk_string_symbol(context, this.text(name)), Number(value));
    }
    module._Z3_solver_set_params(context, solver, parameters);
    module._Z3_params_dec_ref(context, parameters);
    const result = body(context, solver);
    module._Z3_solver_dec_ref(context, solver);
    module._Z3_del_context(context);
    return result;
  }

  /** The value of an expression in a model. */
  evaluate(context: Pointer, model: Pointer, expression: Pointer): Pointer {
    const result = this.words([0]);
    this.module._Z3_model_eval(context, model, expression, 1, result);
    return this.module.HEAPU32[result >>> 2] ?? 0;
  }

  searching<Result>(search: () => Result): Result {
    const started = performance.now();
    const result = search();
    this.searchMs += performance.now() - started;
    return result;
  }

  /** Such as `Z3_OP_ADD` or `Z3_OP_PR_LEMMA`. */
  kindOf(context: Pointer, expression: Pointer): string {
    const { module } = this;
    return this.#kinds[module._Z3_get_decl_kind(context, module._Z3_get_app_decl(context, expression))] ?? "";
  }

  operandsOf(context: Pointer, expression: Pointer): Pointer[] {
    const operands: Pointer[] = [];
    const count = this.module._Z3_get_app_num_args(context, expression);
    while (operands.length < count)
      operands.push(this.module._Z3_get_app_arg(context, expression, operands.length));
    return operands;
  }

  /** An integer, or a fraction `n/d`. */
  numeralOf(context: Pointer, expression: Pointer): string {
    return this.module.UTF8ToString(this.module._Z3_get_numeral_string(context, expression));
  }
}
