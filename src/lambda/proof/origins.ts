import type { SyntaxNode } from "unbash";
import type { ByteString } from "../../base/bytes.js";
import { joinsPieces, namesReadIn } from "../analysis/arithmetic.js";
import { ANYTHING, type Place, parametersOf, type Source } from "../analysis/facts.js";
import { expandedName, isPositional, isUnderstood, walk } from "../syntax.js";

/** Among origins: the output of `wc` on its input, or of `date +%s`, which is a number if they are the usual programs. */
export const COUNT = "#";
const COUNTER = /^\$\((?:[^;&|()#\n]+\|)* *(?:wc -[clmw](?: *<+ *"[^"`(]*")?|date \+%s) *\)$/;

/** The variables that can become part of a value, or be named by it. */
export function originsOf(sources: readonly Source[], { within }: Place): string[] {
  return sources.flatMap((source) => (typeof source === "string" ? [source] : originsIn(source, within)));
}

function originsIn(root: SyntaxNode, within: string | undefined): string[] {
  const origins: string[] = [];
  const subscripts = new Set<SyntaxNode>();
  walk(root, (node) => {
    if (node.type === "ArithmeticExpansion" || subscripts.has(node)) return false;
    // A subscript picks a value and is no part of it, unless it starts with zsh's flags.
    if (node.type === "ParameterExpansion" && node.index && /^["$]/.test(node.index.text)) subscripts.add(node.index);
    if (node.type === "ParameterExpansion" && isUnderstood(node) && node.prefix === "#") return false;
    if (node.type === "CommandExpansion" || node.type === "ProcessSubstitution") {
      if (!node.text.startsWith("$(__fnsh_inert_output ")) origins.push(COUNTER.test(node.text) ? COUNT : ANYTHING);
      return false;
    }
    const name = expandedName(node);
    if (node.type === "ParameterExpansion" && (!isUnderstood(node) || node.prefix === "!")) origins.push(ANYTHING);
    else if (name !== undefined && !/^[-#?$!]$/.test(name))
      origins.push(isPositional(name) || name === "0" ? parametersOf(within) : name);
    // A pattern gives the names of files, which an item may have made.
    if (
      node.type === "ExtendedGlob" || node.type === "BraceExpansion" ? /[*?@!+]/.test(node.text) : node.type === "Glob"
    )
      origins.push(ANYTHING);
    const text = textOf(node);
    // Underscores may stand for what only zsh reads.
    if (text !== undefined) origins.push(...(/[*?~$`]|___/.test(text) ? [ANYTHING] : namesReadIn(text)));
    return true;
  });
  // Pieces that are joined may spell the name of any variable.
  return root.type === "Word" && joinsPieces(root.text) ? [...origins, ANYTHING] : origins;
}

function textOf(node: SyntaxNode): ByteString | undefined {
  if (node.type === "Literal" || node.type === "SingleQuoted" || node.type === "AnsiCQuoted") return node.value;
  if (node.type === "BraceExpansion") return node.parts ? undefined : node.text;
  return node.type === "Word" && !node.parts ? node.value : undefined;
}
