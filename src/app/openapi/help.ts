import { isSwitch, labelOf, onlyValueOf, ownFlags } from "./arguments.js";
import { takesFields } from "./body.js";
import { isFile } from "./fields.js";
import { textOf } from "./json.js";
import { firstLine, printable } from "./names.js";
import { type BodyForm, MULTIPART, type Operation, type Parameter } from "./operations.js";
import { isList, isRecord, type Schema, wordSchema } from "./schema.js";

type Row = readonly [string, string];

const WIDEST_LABEL = 36;

export function operationHelp(operation: Operation, credentials: string): string {
  const inputs = operation.inputs();
  const { positionals, flags, bodies } = inputs;
  const hasFields = bodies.length > 0 && takesFields(bodies[0].type);
  const own: Record<string, Row> = {
    body: [" TEXT|@FILE|-", "the whole body"],
    "content-type": [" TYPE", bodies.map(({ type }) => type).join(", ")],
    all: ["", "follow Link headers and print every page"],
    header: [" 'NAME: VALUE'", "send this header too; repeatable"],
    include: ["", "print the status and the headers before the body"],
    "dry-run": ["", "print the request as a curl line, and send nothing"],
    "no-check": ["", "let the server judge the request"],
  };
  const options = [
    ...flags.map(parameterRow),
    ...[...ownFlags(operation, inputs)].map(([flag, meaning]): Row => [`--${flag}${own[meaning][0]}`, own[meaning][1]]),
  ];
  const usage = [
    operation.name,
    ...positionals.map(labelOf),
    ...flags.filter((flag) => flag.required && onlyValueOf(flag) === undefined).map((flag) => parameterRow(flag)[0]),
    options.length > 0 && "[OPTION…]",
    hasFields && "[KEY=VALUE | KEY:=JSON]…",
  ];
  const sections = [
    `Usage: ${usage.filter(Boolean).join(" ")}\nSends: ${operation.method} ${operation.path}`,
    operation.details !== operation.summary && operation.details,
    table("Arguments", positionals.map(parameterRow)),
    table("Options", options),
    hasFields && table("Body fields", fieldRows(bodies[0])),
    credentials && `Credentials: ${credentials}`,
  ];
  return printable(sections.filter(Boolean).join("\n\n"));
}

function parameterRow(parameter: Parameter): Row {
  const { place, schema, summary, required } = parameter;
  if (place === "path") return [labelOf(parameter), `${summary} (${placeholder(schema)})`.trim()];
  const value = isSwitch(parameter) ? "[=false]" : ` ${placeholder(schema)}`;
  return [labelOf(parameter) + value, annotate(summary, schema, required)];
}

function fieldRows({ type, schema }: BodyForm): Row[] {
  return schema.keys.flatMap((key): Row[] => {
    const field = schema.property(key);
    if (field.keywords.readOnly) return [];
    const isUpload = type.startsWith(MULTIPART) && isFile(field);
    const value = isUpload ? "@FILE" : isRecord(wordSchema(field)) ? ":=JSON" : `=${placeholder(field)}`;
    return [[key + value, annotate(firstLine(field.keywords.description), field, schema.required.includes(key))]];
  });
}

export function placeholder(schema: Schema): string {
  const item = wordSchema(schema);
  if (item.choices) return item.choices.map(textOf).filter(Boolean).join("|");
  if (isRecord(item)) return "KEY=VALUE";
  return (item.types.find((type) => type !== "null" && type !== "string") ?? "text").toUpperCase();
}

export function annotate(summary: string, schema: Schema, required: boolean): string {
  const usual = schema.keywords.default;
  const notes = [
    required && "required",
    isList(schema) && "repeatable",
    usual !== undefined && `default: ${textOf(usual)}`,
  ];
  return notes.some(Boolean) ? `${summary} (${notes.filter(Boolean).join(", ")})`.trim() : summary;
}

export function table(title: string, rows: readonly Row[]): string {
  const width = Math.min(WIDEST_LABEL, Math.max(...rows.map(([label]) => label.length)));
  const lines = rows.map(([label, text]) => `  ${label.padEnd(width)}  ${text}`.trimEnd());
  return rows.length > 0 ? `${title}:\n${lines.join("\n")}` : "";
}
