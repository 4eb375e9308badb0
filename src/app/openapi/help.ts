import { isFile } from "../api/fields.js";
import { annotate, placeholder, type Row, table } from "../api/help.js";
import { firstLine, printable } from "../api/names.js";
import { isRecord, isSwitch, wordSchema } from "../api/schema.js";
import { flagsOf, labelOf, onlyValueOf } from "./arguments.js";
import { takesFields } from "./body.js";
import { type BodyForm, MULTIPART, type Operation, type Parameter } from "./operations.js";

export function operationHelp(operation: Operation, credentials: string): string {
  const inputs = operation.inputs();
  const { positionals, flags, bodies } = inputs;
  const hasFields = bodies.length > 0 && takesFields(bodies[0].type);
  const options = [...flags.map(parameterRow), ...flagsOf(operation, inputs).ownRows()];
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
  const value = isSwitch(parameter.schema) ? "[=false]" : ` ${placeholder(schema)}`;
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
