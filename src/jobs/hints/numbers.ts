import { type Expression, walkExpression } from "../../arith/expression.js";
import { entryAt } from "../../base/byte-list.js";
import type { ByteString } from "../../base/bytes.js";
import { isPrinted } from "../../run/events.js";
import type { Plan } from "../../run/plan.js";
import { VERBS, type Verb } from "../../verbs/table.js";
import type { Use, Watcher } from "./use.js";

const NUMBER = /^\s*[-+]?(?:\d+\.?\d*|\.\d+)\s*$/;
/** Of a longer list, keys at even steps stand for the rest, so that the look costs nothing beside the sort. */
const MOST_KEYS = 4096;
/** Whoever writes one of these is working with whole numbers. */
const WHOLE_NUMBER_WORK = /^(?:%|<<|>>|[&|^]|==|!=|int|trunc|floor)$/;

/** `sortby` puts 100 before 9. */
export function numbersAsText({ verb, form, description }: Use): Watcher | undefined {
  if (verb !== "sortby" || form === "arithmetic" || description?.isNatural) return undefined;
  let keys: ByteString[] | undefined = [];
  let [step, skipped] = [1, 0];
  return (event) => {
    if (!keys) return undefined;
    if (!event) return describeDisorder(keys, form === "command" ? "add --natural" : "use sortbya");
    if (isPrinted(event) || !event.values) return undefined;
    let position = event.from + skipped;
    for (; keys && position < event.to; position += step) {
      const key = entryAt(event.values, position);
      if (key === "") continue;
      if (!NUMBER.test(key)) keys = undefined;
      else if (keys.push(key) === MOST_KEYS) [keys, step] = [keys.filter((_, at) => at % 2 === 0), 2 * step];
    }
    skipped = position - event.to;
    return undefined;
  };
}

function describeDisorder(keys: ByteString[], advice: string): string | undefined {
  const at = keys.sort().findIndex((key, place) => Number(key) > Number(keys[place + 1]));
  if (at < 0) return undefined;
  return `the keys are sorted as text, in which ${keys[at].trim()} comes before ${keys[at + 1].trim()}: for numbers, ${advice}`;
}

/** `1 / 4` is 0. */
export function droppedRemainder({ verb }: Use, plan: Plan): Watcher | undefined {
  const { folds }: Verb = VERBS[verb];
  if (plan.backEnd !== "arithmetic" || folds || !wantsFraction(plan.compiled.expression, verb === "map"))
    return undefined;
  let hint: string | undefined;
  plan.compiled.watchRemainders((dividend, divisor) => {
    hint = `${dividend} / ${divisor} is ${dividend / divisor} between integers: for the fraction write 1.0 * a / b, or int(a / b) if that is meant`;
  });
  return () => hint;
}

/** A key or a test often divides by a constant to make classes, so there only a ratio counts. */
function wantsFraction(expression: Expression, printsValue: boolean): boolean {
  let [divides, isWhole] = [false, false];
  walkExpression(expression, (node) => {
    isWhole ||= node.kind === "call" && WHOLE_NUMBER_WORK.test(node.name);
    for (const [at, { operator, operand }] of node.kind === "chain" ? node.links.entries() : []) {
      isWhole ||= WHOLE_NUMBER_WORK.test(operator);
      if (operator !== "/" || node.kind !== "chain") continue;
      divides ||= printsValue || operand.kind !== "number";
      // `$1 / 10 * 10` rounds down.
      const next = node.links[at + 1];
      isWhole ||=
        next?.operator === "*" &&
        operand.kind === "number" &&
        next.operand.kind === "number" &&
        next.operand.value === operand.value;
    }
  });
  return divides && !isWhole;
}
