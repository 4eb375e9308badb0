import { AGGREGATES, type Aggregate } from "../verbs/table.js";

export interface Count {
  readonly key: string;
  readonly count: number;
}

/** What the options `sum`, `mean`, `min` and `max` add to a count: a number for a lambda, and a list for a list. */
export type Aggregates<Options> = {
  readonly [Name in keyof Options as Name & Aggregate]: ResultOf<Options[Name]>;
};

/** A bigint only for an integer that a number cannot hold. */
type Total = number | bigint;

type ResultOf<Lambdas> = Lambdas extends readonly unknown[]
  ? { readonly [Place in keyof Lambdas]: Total }
  : Lambdas extends string
    ? Total
    : undefined;

/** One line of `countby`, whose columns are in the order of the options' keys. */
export function readCount(line: string, options: object): Count {
  const [count, ...cells] = line.split("\t");
  const next = (): Total => readTotal(cells.shift() as string);
  const totals = Object.entries(options)
    .filter(([name, lambdas]) => AGGREGATES.includes(name as Aggregate) && lambdas !== undefined && lambdas !== null)
    .map(([name, lambdas]) => [name, Array.isArray(lambdas) ? lambdas.map(next) : next()]);
  return { key: cells.join("\t"), count: Number(count), ...Object.fromEntries(totals) };
}

function readTotal(text: string): Total {
  return /^-?\d+$/.test(text) && !Number.isSafeInteger(Number(text)) ? BigInt(text) : Number(text);
}
