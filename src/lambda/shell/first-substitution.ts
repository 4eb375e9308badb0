import type { SyntaxNode } from "unbash";
import type { ByteString } from "../../base/bytes.js";

const SUBSTITUTION = /\$\((?!\()/;
/** What may hide a substitution, skip it, or have an effect before it. */
const MAY_INTERFERE = /['`\\]|\$\[|\$\{(?!\w+\})|\)\)|&&|\|\||[<>]\(/;

/** A command's text from its first `$(…)` on, if that is sure to run, and before anything else that has an effect. */
export function fromFirstSubstitution(node: SyntaxNode, source: ByteString): ByteString | undefined {
  const text = source.slice(node.pos, node.end);
  const at = text.search(SUBSTITUTION);
  if (at < 0 || MAY_INTERFERE.test(text.slice(0, at))) return undefined;
  if (node.type === "ArithmeticCommand" || node.type === "TestCommand") return text.slice(at);
  if (node.type !== "Command") return undefined;
  // Assignments and redirections are expanded after the words, and each sees the ones before it.
  const isInOrder = node.prefix.length === (node.name ? 0 : 1) && !/[<>]/.test(text.slice(0, at));
  return isInOrder ? text.slice(at) : undefined;
}
