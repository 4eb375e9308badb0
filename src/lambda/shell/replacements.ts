import type { Word, WordPart } from "unbash";
import { singleQuote } from "../../argv/posix-word.js";
import type { ByteString } from "../../base/bytes.js";
import { partsOf } from "../syntax.js";
import type { Context } from "./context.js";

/** Text that means the same in a replacement with or without quotes. */
const INERT = /^[^$`"'\\&{}~<>()\n]*$/;
/** Expansions that give a number, and that another command before them could change. */
const NUMBER = /^\$(?:[?#$!]|\(\()/;

/**
 * Writes the replacement of bash's `${x/pattern/replacement}` without quotes. Inside double quotes, bash before 4.3
 * keeps them as text, while from 5.2 on an unquoted `&` or backslash is special. So what would need quotes is put in a
 * variable beforehand, and escaped there if the running bash needs that.
 */
export class ReplacementWriter {
  private readonly variables = new Map<ByteString, string>();

  /** `rewrite` gives a part as it would stand in any other word. */
  write(word: Word, context: Context, rewrite: (part: WordPart, context: Context) => ByteString): ByteString {
    const quotedContext: Context = { ...context, quoting: "none", inQuotes: true, inAddedQuotes: false };
    const text = (value: ByteString): ByteString =>
      INERT.test(value) ? value : this.hold(singleQuote(value), context);
    const expansion = (part: WordPart): ByteString => {
      const rewritten = rewrite(part, context);
      const hasOurQuotes = (context.inAddedQuotes || rewritten !== part.text) && hasQuotedValue(part, rewritten);
      // What follows may lose its quotes, and must not become part of the name.
      return hasOurQuotes ? this.hold(rewritten, context) : rewritten.replace(/^\$(\w+)$/, "${$1}");
    };
    const write = (part: WordPart): ByteString => {
      if (part.type === "SimpleExpansion" || part.type === "ParameterExpansion") return expansion(part);
      // The lambda's own quotes, within its own quotes, mean what they would in a loop.
      if (!context.inAddedQuotes) return rewrite(part, context);
      switch (part.type) {
        case "Literal":
          return part.text.replace(/\\(.)|^~[\w-]*(?=\/|$)|~/gs, (found, escaped, at) => {
            if (escaped !== undefined) return escaped === "\n" ? "" : text(escaped);
            const isHome = part.pos + at === word.pos && /^~[\w-]*(?:\/|$)/.test(word.text);
            return isHome ? this.hold(found, context) : text(found);
          });
        case "SingleQuoted":
          return text(part.value);
        case "AnsiCQuoted":
          return this.hold(part.text, context);
        case "DoubleQuoted":
        case "LocaleString":
          return part.parts
            .map((inner) => {
              if (inner.type === "Literal") return text(inner.value);
              const rewritten = rewrite(inner, quotedContext);
              return NUMBER.test(inner.text) ? rewritten : this.hold(`"${rewritten}"`, context);
            })
            .join("");
        default:
          return rewrite(part, context);
      }
    };
    return partsOf(word).map(write).join("");
  }

  /** An expansion that stands for the word's value, as text. */
  private hold(word: ByteString, { anchor, conditions = [] }: Context): ByteString {
    const variable = this.variables.get(word) ?? `__fnsh_r${this.variables.size + 1}`;
    this.variables.set(word, variable);
    const escaping = `__fnsh_replacement "$${variable}"; ${variable}=$__fnsh_result`;
    const commands = `${variable}=${word}; case $${variable} in *[\\&\\\\]*) ${escaping} ;; esac`;
    anchor.before.add(conditions.length === 0 ? commands : `if ${conditions.join(" && ")}; then ${commands}; fi`);
    return `\${${variable}}`;
  }
}

/** Whether it is in quotes as a whole, or has a default that is. */
function hasQuotedValue(part: WordPart, text: ByteString): boolean {
  const hasDefault = part.type === "ParameterExpansion" && part.operation?.type === "Default";
  return hasDefault ? /["'\\]/.test(text) : text.startsWith('"');
}
