// The support that contracts run on. Text in ‹ › is for TypeScript alone.

export const BOUNDARY_SOURCES = {
  Check: `‹/** Throws, or gives the value back: a copy if it holds functions, which are then wrapped in their own tests. */
type Contract = (check: Check, value: never) => unknown;

›/** A walk of fewer steps is cheaper to repeat than to remember. */
const WORTH_REMEMBERING = 64;

/** The tests of one call. */
class Check {
  ‹readonly ›owner‹: string›;
  /** If a function value is called: what that is called in messages. */
  ‹readonly ›callee‹: string›;
  subject = "";
  complaint = "";
  /** What a failure has to take back. */
  undo‹: (() => void)[]› = [];
  steps = 0;
  ‹private ›passed‹: Map<Contract, Map<unknown, unknown>> | undefined›;

  constructor(owner‹: string›, callee = "") {
    this.owner = owner;
    this.callee = callee;
  }

  about(role‹: string›, type‹: string›)‹: Check› {
    this.subject = this.callee === "" ? role : role + " of " + this.callee;
    this.complaint = this.subject + " is not of type " + type;
    return this;
  }

  claim(proposition‹: string›)‹: Check› {
    this.complaint = proposition + " does not hold" + (this.callee === "" ? "" : " in a call of " + this.callee);
    return this;
  }

  require(condition‹: boolean›)‹: void› {
    if (!condition) this.fail(new RangeError(this.owner + ": " + this.complaint));
  }

  reject(wanted‹: string›, found‹: string›)‹: never› {
    return this.fail(new TypeError(this.owner + ": " + this.complaint + ": expected " + wanted + ", found " + found));
  }

  mismatch(wanted‹: string›, value‹: unknown›)‹: never› {
    const kind = Array.isArray(value) ? "an array of length " + value.length : typeof value;
    return this.reject(wanted, value === null ? "null" : kind);
  }

  test‹<A>›(value‹: A›, contract‹: Contract›)‹: A› {
    const start = this.steps++;
    if (typeof value !== "object") return contract(this, value‹ as never›)‹ as A›;
    const known = this.recall(contract, value);
    return ‹(›known ?? this.remember(contract, value, contract(this, value‹ as never›), start)‹) as A›;
  }

  recall(contract‹: Contract›, value‹: unknown›)‹: unknown› {
    return this.passed?.get(contract)?.get(value);
  }

  /** What took many steps is not tested twice, and counts as one from then on. So sharing costs linear time. */
  remember(contract‹: Contract›, value‹: unknown›, result‹: unknown›, start‹: number›)‹: unknown› {
    if (this.steps - start < WORTH_REMEMBERING) return result;
    this.steps = start + 1;
    this.passed ??= new Map();
    this.passed.set(contract, (this.passed.get(contract) ?? new Map()).set(value, result));
    return result;
  }

  ‹private ›fail(error‹: Error›)‹: never› {
    for (const step of this.undo.splice(0).reverse()) step();
    throw error;
  }
}`,
  Ghost: `/** A ghost takes its value from the first equation that gives one. Tests that need it wait until then. */
class Ghost‹<A>› {
  value = undefined‹ as A›;
  ‹private ›isKnown = false;
  ‹private readonly ›waiting‹: ((check: Check) => void)[]› = [];

  guess(check‹: Check›, value‹: A›)‹: void› {
    if (this.isKnown) return;
    this.value = value;
    this.isKnown = true;
    check.undo.push(() => (this.isKnown = false));
    for (const test of this.waiting) test(check);
  }

  whenKnown(check‹: Check›, test‹: (check: Check) => void›)‹: void› {
    if (this.isKnown) return test(check);
    const { owner, callee, subject, complaint } = check;
    this.waiting.push(({ undo }) => test(Object.assign(new Check(owner, callee), { subject, complaint, undo })));
    check.undo.push(() => this.waiting.pop());
  }
}`,
  expectInt: `function expectInt(check‹: Check›, value‹: unknown›)‹: bigint› {
  return typeof value === "bigint" ? value : check.mismatch("a bigint", value);
}`,
  expectNat: `function expectNat(check‹: Check›, value‹: unknown›)‹: unknown› {
  check.require(expectInt(check, value) >= 0n);
  return value;
}`,
  expectBool: `function expectBool(check‹: Check›, value‹: unknown›)‹: unknown› {
  return typeof value === "boolean" ? value : check.mismatch("a boolean", value);
}`,
  expectUnit: `function expectUnit(check‹: Check›, value‹: unknown›)‹: unknown› {
  return value === null ? value : check.mismatch("null", value);
}`,
  testItems: `function testItems(check‹: Check›, items‹: unknown›, element‹?: Contract›)‹: unknown[]› {
  if (!Array.isArray(items)) return check.mismatch("an array", items);
  let result‹: unknown[]› = items;
  for (let index = 0; index < items.length; index++) {
    const item‹: unknown› = items[index];
    if (item === undefined && !(index in items)) check.reject("an element at " + index, "a hole");
    const tested = element === undefined ? item : check.test(item, element);
    if (Object.is(tested, item)) continue;
    if (result === items) result = [...items];
    result[index] = tested;
  }
  check.steps += items.length;
  return result;
}`,
  pairContract: `function pairContract(test‹?: (check: Check, first: never, second: never) => unknown[] | void›)‹: Contract› {
  return (check, value‹: unknown›) => {
    if (!Array.isArray(value) || value.length !== 2) return check.mismatch("a pair", value);
    const [first, second] = testItems(check, value);
    return test?.(check, first‹ as never›, second‹ as never›) ?? value;
  };
}`,
  arrayContract: `function arrayContract(element‹?: Contract›)‹: Contract› {
  return (check, value‹: unknown›) => {
    if (!(value instanceof Version)) return testItems(check, value, element);
    if (element === undefined) return value;
    const items = [...value];
    const tested = testItems(check, items, element);
    return tested === items ? value : new Version(tested);
  };
}`,
  remembering: `/** The elements of a version never change, so one that holds no objects and has met a contract always will. */
function remembering(contract‹: Contract›)‹: Contract & { vouch: Contract }› {
  const versions = new WeakSet‹<object>›();
  const vouch = (_‹: Check›, value‹: unknown›)‹: unknown› => {
    if (value instanceof Version) versions.add(value);
    return value;
  };
  const test‹: Contract› = (check, value) => (versions.has(value) ? value : vouch(check, contract(check, value)));
  return Object.assign(test, { vouch });
}`,
  dataContract: `‹/** A constructor. Its links are the fields that hold the datatype again. */
interface DataCase {
  readonly tag: string;
  readonly fields?: readonly string[];
  readonly links?: readonly string[];
  readonly test?: (check: Check, ...fields: never[]) => unknown[] | void;
}

›/** Walks with a stack of its own, since data may be deep. Data that holds functions is copied. */
function dataContract(isCopied‹: boolean›, ...cases‹: DataCase[]›)‹: Contract› {
  const byTag = new Map(
    cases.map(({ tag, fields = [], links = [], test }) => [tag, { keys: [...fields, ...links], first: fields.length, test }]),
  );
  // A record has no tag.
  const record = byTag.get("");
  const wanted = () => "an object with " + (record ? "the fields " + JSON.stringify(record.keys) : "one of the tags " + JSON.stringify([...byTag.keys()]));
  const open = (check‹: Check›, node‹: Record<string, unknown>›) => {
    if (typeof node !== "object" || node === null) return check.mismatch(wanted(), node);
    const found = record ?? byTag.get(node.tag‹ as string›);
    if (found === undefined) return check.reject(wanted(), node.tag === undefined ? "no tag" : "another tag");
    const { keys, first, test } = found;
    const start = check.steps++;
    const parts = keys.map((key) => node[key] ?? (key in node ? node[key] : check.reject("the field " + key, "none")));
    const wrapped = test?.(check, ...‹(›parts‹ as never[])›);
    if (wrapped) parts.splice(0, first, ...wrapped);
    return { node, start, keys, parts, next: first };
  };
  const contract‹: Contract› = (check, root) => {
    const path = [open(check, root)];
    for (;;) {
      const top = path[path.length - 1]‹!›;
      const { node, start, keys, parts } = top;
      if (top.next === keys.length) {
        const result = isCopied ? { ...node, ...(record ? {} : { tag: node.tag }), ...Object.fromEntries(keys.map((key, at) => [key, parts[at]])) } : node;
        path.pop();
        const parent = path[path.length - 1];
        if (parent === undefined) return result;
        parent.parts[parent.next++] = check.remember(contract, node, result, start);
        continue;
      }
      const child = parts[top.next];
      // A path into a cycle repeats itself, so it meets the node at the last power of two again.
      if (child === path[(1 << (31 - Math.clz32(path.length))) - 1]‹!›.node) check.reject("finite data", "a cycle");
      const known = check.recall(contract, child);
      if (known !== undefined) {
        parts[top.next++] = known;
        continue;
      }
      // A last link takes the place of its parent, until that has cost enough to be remembered.
      const isInPlace = !isCopied && top.next === keys.length - 1 && check.steps - start < WORTH_REMEMBERING;
      const below = open(check, child‹ as never›);
      if (isInPlace) path[path.length - 1] = { node, start, keys: below.keys, parts: below.parts, next: below.next };
      else path.push(below);
    }
  };
  return contract;
}`,
  expectFunction: `function expectFunction(check‹: Check›, value‹: unknown›)‹: (...values: unknown[]) => unknown› {
  return typeof value === "function" ? ‹(›value‹ as never)› : check.mismatch("a function", value);
}`,
  functionContract: `/** For each wrapper, the key of its contract and the function that it calls. */
const WRAPPINGS = new WeakMap‹<object, { key: readonly unknown[]; callee: object }>›();

/**
 * \`enter\` tests an argument, and gives what to pass on, the type of the result, and its contract. The key is the
 * number of this contract and the values that it depends on; a partial application has none.
 */
function functionContract(
  key‹: readonly unknown[] | undefined›,
  enter‹: (check: Check, value: never) => [values: unknown[], type?: string, result?: Contract]›,
)‹: Contract› {
  return (outer, value) => {
    const callee = expectFunction(outer, value);
    // A function that went across and comes back gets its old wrapper again, if that is of this very contract.
    const inner = WRAPPINGS.get(callee)?.callee;
    if (inner && WRAPPINGS.get(inner)?.key.every((part, position) => part === key?.[position])) return inner;
    const [owner, name] = [outer.owner, key === undefined ? outer.callee : outer.subject];
    const start = (argument‹: never›) => {
      const check = new Check(owner, name);
      const [values, type = "", contract] = enter(check, argument);
      const finish = (result‹: unknown›) => (contract ? check.about("a result", type).test(result, contract) : result);
      return { values, finish };
    };
    const wrapper = closure(
      (argument‹: never›) => {
        const { values, finish } = start(argument);
        return finish(callee(...values));
      },
      function* (argument) {
        const { values, finish } = start(argument);
        return finish((yield invoked(callee, ...values)).value);
      },
    );
    if (key !== undefined) WRAPPINGS.set(wrapper, { key, callee });
    return wrapper;
  };
}`,
  areSame: `‹/**
 * Where the parts of a value are: in every element, or in the fields for each tag, which for a pair or a record is empty.
 * Of a scalar or a value of a type parameter nothing is known, and whatever it shows is compared.
 */
type Layout = null | { each: Layout } | { tags: Record<string, Record<string, Layout | "self">> };

›/** Compares data, however deep or shared. Every so often two nodes are merged into a class, and not compared again. */
function areSame(first‹: unknown›, second‹: unknown›, whole‹: Layout›)‹: boolean› {
  const classes = new Map‹<Layout, Map<object, object>>›();
  const rootOf = (parents‹: Map<object, object>›, node‹: object›)‹: object› => {
    for (let up = parents.get(node); up !== undefined; up = parents.get(node)) parents.set(node, (node = parents.get(up) ?? up));
    return node;
  };
  const shown = (node‹: object›) => ‹(›Symbol.iterator in node ? [...‹(›node‹ as Iterable<unknown>)›] : node‹) as Record<string, unknown>›;
  const pending‹: [unknown, unknown, Layout][]› = [[first, second, whole]];
  for (let next = pending.pop(), steps = 0; next !== undefined; next = pending.pop()) {
    const [a, b, layout] = next;
    if (a === b || Object.is(a, b)) continue;
    if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
    if (!classes.has(layout)) classes.set(layout, new Map());
    const parents = classes.get(layout)‹!›;
    const [one, other, before] = [rootOf(parents, a), rootOf(parents, b), pending.length];
    if (one === other) continue;
    if (layout !== null && "tags" in layout) {
      const [left, right] = [a, b]‹ as [Record<string, unknown>, Record<string, unknown>]›;
      const pair = layout.tags[""];
      if (pair === undefined && left.tag !== right.tag) return false;
      const parts = pair ?? layout.tags[left.tag‹ as string›];
      for (const key in parts) pending.push([left[key], right[key], parts[key] === "self" ? layout : ‹(›parts[key]‹ as Layout)›]);
    } else {
      const [left, right] = [shown(a), shown(b)];
      const keys = Object.keys(left);
      if (keys.length !== Object.keys(right).length) return false;
      for (const key of keys) pending.push([left[key], right[key], layout && layout.each]);
    }
    steps += pending.length - before;
    if (steps < WORTH_REMEMBERING) continue;
    parents.set(one, other);
    steps = 0;
  }
  return true;
}`,
  fromArrayChecked: `function fromArrayChecked‹<A>›(items‹: readonly A[]›)‹: @List<A>› {
  testItems(new Check("fromArray").about("items", "Array A"), items);
  return fromArray(items);
}`,
  toArrayChecked: `function toArrayChecked‹<A>›(list‹: @List<A>›)‹: A[]› {
  const contract = dataContract(false, { tag: "nil" }, { tag: "cons", fields: ["head"], links: ["tail"] });
  return toArray(new Check("toArray").about("list", "List A").test(list, contract));
}`,
  elementAtChecked: `/** Looks at no other element. */
function elementAtChecked‹<A>›(array‹: @Array<A>›, index‹: bigint›)‹: A› {
  const check = new Check("elementAt");
  expectInt(check.about("index", "Nat"), index);
  check.about("array", "Array A");
  if (!(array instanceof Version) && !Array.isArray(array)) check.mismatch("an array", array);
  const element‹: A› = elementAt(array, index);
  return array instanceof Version || Number(index) in array ? element : check.reject("an element at " + index, "a hole");
}`,
} as const;

/** The other names that these sources declare. */
export const BOUNDARY_NAMES: readonly string[] = [
  "Contract",
  "DataCase",
  "Layout",
  "WRAPPINGS",
  "WORTH_REMEMBERING",
];
