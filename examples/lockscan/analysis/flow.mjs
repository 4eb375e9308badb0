import { lockInCaller } from "./locks.mjs";

const MOST_STATES = 64;
const DEEPEST_HOLD = 3;

export const emptySummary = () => ({
  takes: new Map(),
  pairs: new Map(),
  exits: new Map(),
  blind: new Set(),
  strays: new Map(),
});

/**
 * Follows every path through a function, and adds to its summary: the locks that it `takes`, the `pairs` of a held
 * and a taken lock, its `exits`, the calls that it makes `blind` with a lock held, and its `strays`, which unlock an
 * unknown mutex. Paths that hold the same locks are merged, keeping the facts that they agree on, so
 * `if (x) lock; … if (x) unlock;` is understood.
 */
export function followPaths(definition, context) {
  const summary = context.summaries.get(definition);
  const seen = definition.steps.map(() => new Map());
  const pending = [[definition.entry, { held: [], released: [], facts: new Map() }]];
  const scope = { ...context, summary, definition };
  const keepsFacts = context.locking.has(definition);
  while (pending.length > 0) {
    const [number, arriving] = pending.pop();
    if (!keepsFacts) arriving.facts.clear();
    const key = keyOf(arriving);
    const earlier = seen[number].get(key);
    if (!earlier && seen[number].size >= MOST_STATES) {
      summary.isCut = true;
      continue;
    }
    const facts = earlier && new Map([...earlier.facts].filter(([name, fact]) => arriving.facts.get(name) === fact));
    if (earlier && facts.size === earlier.facts.size) continue;
    const state = earlier ? { ...earlier, facts } : arriving;
    seen[number].set(key, state);
    const step = context.calls.get(definition).get(number) ?? definition.steps[number];
    if (step.kind === "exit") keepFirst(summary.exits, key, state);
    else if (step.kind === "test") pending.push(...test(step, state));
    else for (const after of STEPS[step.kind](step, state, scope)) pending.push(...step.next.map((to) => [to, after]));
  }
}

const STEPS = {
  jump: (_step, state) => [{ ...state, isTrue: undefined }],
  value: (step, state) => [{ ...state, isTrue: step.variable ? state.facts.get(step.variable) : step.isTrue }],
  store({ variable }, state) {
    const facts = new Map([...state.facts].filter(([name]) => name !== variable && !name.startsWith(`${variable}->`)));
    return [{ ...state, facts: state.isTrue === undefined ? facts : facts.set(variable, state.isTrue) }];
  },
  call(step, before, scope) {
    const state = { ...before, isTrue: undefined };
    const site = { file: scope.definition.file, line: step.line, function: scope.definition.name };
    if (step.callee) return enter(step, state, site, scope);
    if (step.gap && state.held.length > 0) scope.summary.blind.add(step);
    if (!step.operation || scope.ignored.has(step.lock?.name)) return [state];
    return OPERATIONS[step.operation](state, { lock: step.lock, trail: [site], released: [] }, scope);
  },
};

const OPERATIONS = {
  lock(state, take, scope) {
    record(state, take, scope);
    return [{ ...hold(state, take, scope), isTrue: false }];
  },
  // It cannot wait for ever, so it comes second in no pair.
  try(state, take, scope) {
    record(state, { ...take, isTry: true }, scope);
    return [
      { ...hold(state, take, scope), isTrue: false },
      { ...state, isTrue: true },
    ];
  },
  unlock: (state, { lock, trail }, scope) => [{ ...unlockAt(trail[0], scope)(state, lock), isTrue: false }],
  // Waking takes the mutex again, after whatever else is still held.
  wait(state, take, scope) {
    record(state, { ...take, released: [take.lock] }, scope);
    return [state];
  },
  init: (state) => [state],
  stop: () => [],
};

function test({ variable, next }, state) {
  return [true, false].flatMap((isTrue, arm) => {
    if (state.isTrue === !isTrue) return [];
    const facts = variable ? new Map(state.facts).set(variable, isTrue) : state.facts;
    return [[next[arm], { ...state, facts, isTrue: undefined }]];
  });
}

/** Applies a callee's summary, in the caller's terms. */
function enter(call, state, site, scope) {
  const { takes, pairs, exits } = scope.summaries.get(call.callee);
  const rename = (lock) => lockInCaller(lock, call, site.file, scope.program);
  const lift = (take) => ({ ...take, lock: rename(take.lock), trail: [site, ...take.trail] });
  for (const take of [...takes.values()]) record(state, { ...lift(take), released: take.released.map(rename) }, scope);
  for (const { first, second } of [...pairs.values()])
    if (first.lock.isOpen || second.lock.isOpen) addPair(lift(first), lift(second), scope);
  return [...exits.values()].map(({ held, released, isTrue }) => {
    const freed = released.map(rename).reduce(unlockAt(site, scope), state);
    return { ...held.map(lift).reduce((after, take) => hold(after, take, scope), freed), isTrue };
  });
}

function record(state, take, scope) {
  if (scope.ignored.has(take.lock.name)) return;
  const { held, released } = take.released.reduce(release, state);
  const key = [take.lock.id, take.lock.name, take.isTry, ...released.map(({ id }) => id)].join(" ");
  // A take that follows no release stands for all the others.
  if (!scope.summary.takes.has([take.lock.id, take.lock.name, take.isTry].join(" ")))
    keepFirst(scope.summary.takes, key, { ...take, released });
  const isReentry = scope.recursive.has(take.lock.name) && held.some(({ lock }) => lock.id === take.lock.id);
  if (!take.isTry && !isReentry) for (const first of held) addPair(first, take, scope);
}

function addPair(first, second, { summary, ignored }) {
  if (ignored.has(first.lock.name) || ignored.has(second.lock.name)) return;
  const key = [first, second].map(({ lock, trail }) => `${lock.id} ${lock.name} ${trail[0].line}`).join(" ");
  keepFirst(summary.pairs, key, { first, second });
}

function hold(state, take, { recursive, ignored }) {
  const { id, name } = take.lock;
  const depth = state.held.filter(({ lock }) => lock.id === id).length;
  if (ignored.has(name) || depth >= (recursive.has(name) ? DEEPEST_HOLD : 1)) return state;
  return { ...state, held: [...state.held, take] };
}

/** A release that notes a pointer which may be any mutex, since the one that it really is then seems held for good. */
function unlockAt({ line }, { summary }) {
  return (state, lock) => {
    const after = release(state, lock);
    if (after.held.length === state.held.length && lock.isLocal && !lock.isTyped && !lock.isOpen)
      summary.strays.set(line, lock.name);
    return after;
  };
}

/** One mutex can be written in two ways, so a lock of the same kind will do. If none is held, it is the caller's. */
function release(state, lock) {
  const [same, alike] = ["id", "name"].map((part) =>
    state.held.findLastIndex((take) => take.lock[part] === lock[part]),
  );
  if (same >= 0 || alike >= 0) return { ...state, held: state.held.toSpliced(same >= 0 ? same : alike, 1) };
  return state.released.some(({ id }) => id === lock.id) ? state : { ...state, released: [...state.released, lock] };
}

function keyOf({ held, released, isTrue }) {
  return `${held.map(({ lock }) => lock.id).sort()} ${released.map(({ id }) => id).sort()} ${isTrue}`;
}

function keepFirst(map, key, value) {
  if (!map.has(key)) map.set(key, value);
}
