import { isAscii } from "../../../base/bytes.js";
import type { ModifiedParameter, Modifier, Replacement } from "../../lambda.js";
import { concat, type Glob, literal, range, type Text, transformed } from "../ir.js";
import { escaperFor } from "../runtime/escapes.js";
import { changeCase } from "./characters.js";
import { type Context, countNode, unsupported } from "./context.js";
import { replaceMatches } from "./matching.js";
import { readVariable } from "./variables.js";

/** Applies a parameter's path modifiers and escapes. */
export function lowerModified(subject: Text, modified: ModifiedParameter, context: Context): Text {
  // Only values that the lambda has not changed are the same whenever the shell computes the result.
  const readUnchanged = (piece: Replacement): Text => {
    if (typeof piece === "string") return literal(piece);
    const { text, isAssigned } = readVariable(piece.name, context);
    return isAssigned ? unsupported(modified.text) : text;
  };
  if (subject.kind === "slot") unsupported(modified.text);
  const apply = (text: Text, modifier: Modifier): Text => {
    countNode(context);
    switch (modifier.kind) {
      case "head":
        return range("head", text, literal("."));
      case "escape":
        return transformed(escaperFor(modifier.name), text);
      case "lower":
      case "upper":
        return changeCase(text, modifier.kind, context);
      case "substitute": {
        const { searchable } = context.traits;
        const pattern: Glob = { kind: "glob", segments: [{ text: searchable(literal(modifier.from)) }] };
        const replacement = concat(modifier.to.map(readUnchanged));
        return replaceMatches(searchable(text, isAscii(modifier.from)), pattern, replacement, modifier.all);
      }
      default:
        return range(modifier.kind, text);
    }
  };
  return modified.modifiers.reduce(apply, subject);
}
