// Keeps recursion off the stack. A function that may be on the stack more than once has a twin: a generator with the
// same body, which yields each call that could lead back to it. The function runs as written while the stack has room.
//
// Those are closures that make such calls, routines that call themselves and are no loops, and open routines: those
// that can reach a function from outside, or are in a `mutual` group. Any other call is of an earlier definition that is
// given no function that it could call, so it cannot lead back. Such calls nest no deeper than the program has definitions.

import { signatureOf } from "../evaluate/values.ts";
import { isDictionaryType } from "../term/dictionaries.ts";
import { TermMap } from "../term/map.ts";
import { expose } from "../term/substitute.ts";
import type { Global, Term } from "../term/term.ts";
import { alternatives } from "../term/typing.ts";
import { type Code, type Name, partsOf, type Routine, somePart } from "./code.ts";
import { callsItself, loopOf } from "./loops.ts";

/** Whether a definition is open. It cannot call what it is given at a type parameter. */
export function isOpen({ statement, recursion, laws }: Global): boolean {
  // The members of a mutual group call one another, and so do the keys of a nested one.
  if (laws !== undefined || (recursion !== undefined && recursion.group.length > 1)) return true;
  const seen = new TermMap<true>();
  const holdsFunction = (type: Term): boolean =>
    // A dictionary calls only other dictionaries, so it cannot lead back.
    !isDictionaryType(type) &&
    seen.get(type) === undefined &&
    seen.add(type, true) &&
    (expose(type).kind === "pi" ||
      (alternatives(type) ?? []).some(({ fields }) =>
        fields.some((field) => field.mode === "value" && holdsFunction(field.type)),
      ));
  return signatureOf(statement).parameters.some(({ mode, type }) => mode === "value" && holdsFunction(type));
}

function isOpenCall(code: Code): boolean {
  return code.kind === "apply" || (code.kind === "call" && code.twin !== undefined);
}

/** Whether a local routine is open. It sees the functions and the routines around it. */
export function reachesOut(routine: Routine): boolean {
  return somePart(
    routine.body,
    (part) => isOpenCall(part) || (part.kind === "recur" && part.routine !== routine),
  );
}

export function hasTwin(routine: Routine): boolean {
  return routine.isOpen === true || (callsItself(routine.body, routine) && loopOf(routine) === undefined);
}

/** The parts that run when some code does. The body of a function waits for its call. */
function runningParts(code: Code): readonly Code[] {
  return code.kind === "arrow" ? [] : code.kind === "local" ? [code.body] : partsOf(code);
}

/** Whether code makes a call that a twin would yield. */
export function yields(code: Code): boolean {
  return (
    isOpenCall(code) || (code.kind === "recur" && hasTwin(code.routine)) || runningParts(code).some(yields)
  );
}

/**
 * The variables that some code has from around it, also through the local routines that it calls. A twin takes them as
 * parameters and stands at the top of the module, since a generator function that is made anew is very slow to call.
 */
export function capturedBy(code: Code, routine?: Routine): Name[] {
  const used = new Set<Name>();
  const called = new Set<Routine>();
  const bound = new Set<Name | Routine | undefined>([routine, ...(routine?.parameters ?? [])]);
  const visit = (part: Code): void => {
    if (part.kind === "name") used.add(part);
    if (part.kind === "recur") called.add(part.routine);
    if (part.kind === "let") bound.add(part.name);
    if (part.kind === "arrow") bound.add(part.parameter);
    if (part.kind === "count") bound.add(part.counter).add(part.previous);
    if (part.kind === "local") for (const each of [part.routine, ...part.routine.parameters]) bound.add(each);
    partsOf(part).forEach(visit);
  };
  visit(code);
  for (const each of called)
    if (!bound.has(each)) for (const name of capturedBy(each.body, each)) used.add(name);
  return [...used].filter((name) => !bound.has(name));
}

/** The room that a call takes on the stack. A frame grows with its function, and a block is a frame of its own. */
export function frameSize(body: Code): number {
  const size = (code: Code): number =>
    runningParts(code).reduce((sum, part) => sum + size(part), code.kind === "block" ? 10 : 1);
  return Math.ceil(size(body) / 32);
}

/** The names that `TWIN_SOURCES` declare besides their own. */
export const TWIN_NAMES: readonly string[] = ["stackRoom", "stackGrant", "Deep", "TWIN"];

/** Text in ‹ › is for TypeScript alone. */
export const TWIN_SOURCES = {
  onHeap: `/** How many more small frames the stack may take. After that a call goes on in a generator, its twin. */
let stackRoom = 1000;
/** Each run of twins gives the plain functions that it calls a quarter of the room that the run around it gave. */
let stackGrant = stackRoom;
/** Under this key a function value may have its twin. */
const TWIN = Symbol.for("ert-auto.twin");
‹
interface Deep<A> extends Generator<Deep<unknown>, A, { value: unknown }> {}
›
/** Runs a twin. It yields each call that it would make, so what waits is on the heap. */
function onHeap‹<A>›(start‹: Deep<A>›)‹: A› {
  const room = stackRoom;
  const grant = stackGrant;
  stackRoom = stackGrant = grant >> 2;
  const waiting‹: Deep<unknown>[]› = [];
  // One box for all results: a finished generator that held its own would keep that from being collected.
  const box‹: { value: unknown }› = { value: undefined };
  try {
    for (let running‹: Deep<unknown>› = start; ; ) {
      const step = running.next(box);
      if (step.done) {
        const caller = waiting.pop();
        if (caller === undefined) return step.value‹ as A›;
        box.value = step.value;
        running = caller;
      } else {
        waiting.push(running);
        running = step.value;
      }
    }
  } finally {
    stackRoom = room;
    stackGrant = grant;
  }
}`,
  closure: `/** A function value with a twin. It runs directly if it can, and if the stack has room. */
function closure‹<F extends (x: never) => unknown>›(direct‹: F | undefined›, twin‹: (x: never) => Deep<unknown>›, size = 1)‹: F› {
  const callable = (x‹: never›)‹: unknown› => {
    if (direct === undefined || stackRoom <= 0) return onHeap(twin(x));
    stackRoom -= size;
    try {
      return direct(x);
    } finally {
      stackRoom += size;
    }
  };
  callable[TWIN] = twin;
  return callable‹ as unknown as F›;
}`,
  invoked: `/** The call of a function value, for onHeap() to make. */
function invoked(callee‹: (x: never) => unknown›, ...values‹: unknown[]›)‹: Deep<unknown>› {
  const twin = ‹(›callee‹ as { [TWIN]?: (x: unknown) => Deep<unknown> })›[TWIN];
  return twin === undefined ? plainly(callee, values) : twin(values[0]);
}`,
  plainly: `function* plainly(callee‹: (x: never) => unknown›, values‹: unknown[]›)‹: Deep<unknown>› {
  return callee(...‹(›values‹ as [never])›);
}`,
} as const;
