import type { CommandArgument } from "unbash";
import { literalValue } from "../syntax.js";
import type { BuiltinCall, Role, Usage } from "./usage.js";

const DIRECTIVE = /%[^a-zA-Z%]*[hlL]*[a-zA-Z%]/g;
/** After a quote, printf takes the code of the next character, and evaluates nothing. */
const CHARACTER_CODE = /^(?:"'|'"|"?\\"|\\')/;

export function printUsage({ words }: BuiltinCall): Usage {
  const first = words.findIndex(({ text }) => !/^-[lnNr]+$/.test(text));
  const next = words[first];
  if (!next || next.text === "--" || next.text === "-" || startsPlainly(next)) return {};
  return { roles: next.text.startsWith("-") ? "unknown" : "maybeEvaluated" };
}

export function printfUsage(call: BuiltinCall): Usage {
  const assigns = call.words[0]?.text === "-v";
  const options: Role[] = assigns ? ["value", "assigned"] : [];
  const hasEnd = call.words[options.length]?.text === "--";
  if (hasEnd) options.push("value");
  return { roles: [...options, ...formatRoles(call.words.slice(options.length), hasEnd, call)] };
}

function formatRoles(words: readonly CommandArgument[], hasEnd: boolean, call: BuiltinCall): Role[] {
  const [format, ...values] = words;
  if (!format || (values.length === 0 && call.isOneWord(format))) return [];
  if (!hasEnd && format.text.startsWith("-")) return ["unknown"];
  const isLiteral = literalValue(format) !== undefined;
  if (call.dialect === "bash" && (isLiteral || hasEnd || startsPlainly(format))) return [];
  // The format may turn out to be -v, or to convert anything.
  const otherwise = isLiteral ? "value" : "maybeEvaluated";
  const roles = call.dialect === "bash" ? values.map((): Role => "value") : conversionRoles(format, values, call);
  return [otherwise, ...roles.map((role) => (role === "value" ? otherwise : role))];
}

/** zsh and ksh evaluate the value for any conversion but those of text. */
function conversionRoles(format: CommandArgument, values: readonly CommandArgument[], call: BuiltinCall): Role[] {
  const number = call.dialect === "zsh" || call.dialect === "ksh" ? "number" : "maybeEvaluated";
  const directives = ((literalValue(format) ?? format.text).match(DIRECTIVE) ?? []).filter((text) => text !== "%%");
  const conversions = directives.flatMap((directive): Role[] => [
    ...(directive.match(/\*/g) ?? []).map((): Role => number),
    /[diouxXeEfFgGaA]$/.test(directive) ? number : /^%[-+ #.\d*]*[sbqc]$/.test(directive) ? "value" : "maybeEvaluated",
  ]);
  if (conversions.every((role) => role === "value")) return values.map(() => "value");
  // After a list, or with `%2$d`, nobody knows which value meets which conversion.
  let followsList = false;
  let isInOrder = directives.every((directive) => !/[$(]/.test(directive));
  return values.map((value, at) => {
    followsList ||= /\$\{?[@*]/.test(value.text);
    isInOrder &&= call.isOneWord(value);
    if (CHARACTER_CODE.test(value.text)) return call.isOneWord(value) ? "value" : "maybeEvaluated";
    if (followsList && conversions.includes("number"))
      return conversions.every((role) => role === "number") ? "number" : "name";
    const role = conversions[at % conversions.length];
    return role === "value" && !isInOrder ? "maybeEvaluated" : role;
  });
}

/** Whether no value can make an option of it. */
function startsPlainly(word: CommandArgument): boolean {
  return /^["']?[^-+"'$`\\*?[{~]/.test(word.text);
}
