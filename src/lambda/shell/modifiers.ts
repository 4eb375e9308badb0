import { singleQuote } from "../../argv/posix-word.js";
import type { ByteString } from "../../base/bytes.js";
import type { ModifiedParameter, Modifier } from "../lambda.js";
import type { Dialect } from "../scope.js";

export function hasArrays(dialect: Dialect): boolean {
  return dialect === "bash" || dialect === "zsh" || dialect === "ksh";
}

export function isList({ parameter }: ModifiedParameter): boolean {
  return parameter === "@" || parameter === "*";
}

/**
 * Commands that leave a modified parameter's value in the variable `name`. For a list that is an array; in a shell
 * with none, it is the words joined, and `NAME_words` is code that expands to the words one by one.
 */
export function computeModified(name: string, modified: ModifiedParameter, dialect: Dialect, orFail = ""): ByteString {
  if (!isList(modified))
    return `${applyChain(`"\${${modified.parameter}-}"`, modified.modifiers, orFail)}; ${name}=$__fnsh_result`;
  const chain = applyChain('"$__fnsh_each"', modified.modifiers, orFail);
  if (hasArrays(dialect)) return `${name}=(); for __fnsh_each in "$@"; do ${chain}; ${name}+=("$__fnsh_result"); done`;
  return [
    `${name}= ${name}_words= __fnsh_count=0`,
    `for __fnsh_each in "$@"; do ${chain}`,
    `__fnsh_count=$((__fnsh_count + 1))`,
    `eval "${name}_$__fnsh_count=\\$__fnsh_result"`,
    `${name}="$${name}\${${name}_words:+ }$__fnsh_result"`,
    `${name}_words="\${${name}_words:+$${name}_words }\\"\\\${${name}_$__fnsh_count}\\""`,
    "done",
  ].join("; ");
}

function applyChain(value: ByteString, modifiers: readonly Modifier[], orFail: string): ByteString {
  return modifiers
    .map((modifier, position) => {
      const subject = position === 0 ? value : '"$__fnsh_result"';
      if (modifier.kind === "escape") return `__fnsh_${modifier.name} ${subject}${orFail}`;
      const call = `__fnsh_${modifier.kind} ${subject}`;
      if (modifier.kind !== "substitute") return call;
      const to = modifier.to.map((piece) => (typeof piece === "string" ? singleQuote(piece) : `"\${${piece.name}-}"`));
      return `${call} ${singleQuote(modifier.from)} ${to.join("") || "''"}${modifier.all ? " all" : ""}`;
    })
    .join("; ");
}
