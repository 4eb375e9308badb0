import { didYouMean } from "../argv/suggest.js";
import { HELP_OPTION, type Option } from "../argv/usage.js";
import { show } from "../argv/visible.js";
import type { ByteString } from "../base/bytes.js";
import { UsageError } from "../base/errors.js";

export class UnknownOption extends UsageError {
  /** `rest` is what follows a short option in its word. */
  constructor(
    readonly spelling: ByteString,
    readonly rest: ByteString,
    advice: string,
  ) {
    super(`unknown option ${show(spelling)}${advice}`);
  }
}

export class ParsedOptions {
  /** In the order given. A flag's value is empty. */
  readonly given: { readonly name: string; readonly value: ByteString }[] = [];
  /** The words after the options. */
  operands: readonly ByteString[] = [];

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  get(name: string): ByteString | undefined {
    return this.given.findLast((option) => option.name === name)?.value;
  }

  all(name: string): ByteString[] {
    return this.given.filter((option) => option.name === name).map((option) => option.value);
  }
}

/**
 * Reads options up to the first operand; all that follows is left alone. A word that starts with a dash is an
 * operand all the same if `isOperand` says so.
 */
export function parseOptions(
  words: readonly ByteString[],
  table: readonly Option[],
  isOperand?: (word: ByteString) => boolean,
): ParsedOptions {
  const options = [...table, HELP_OPTION];
  const parsed = new ParsedOptions();
  let at = 0;
  const take = (option: Option, spelling: string, attached: ByteString | undefined): void => {
    if (!option.value && attached !== undefined) throw new UsageError(`${spelling} takes no value`);
    const value = option.value ? (attached ?? words[at++]) : "";
    if (value === undefined) throw new UsageError(`${spelling} needs a value: ${spelling} ${option.value}`);
    parsed.given.push({ name: option.name, value });
  };
  while (at < words.length && /^-./s.test(words[at]) && !isOperand?.(words[at])) {
    const word = words[at++];
    if (word === "--") break;
    if (word.startsWith("--")) {
      const [, name, attached] = /^--([^=]*)(?:=(.*))?$/s.exec(word) as string[];
      take(options.find((option) => option.name === name) ?? refuse(`--${name}`, options), `--${name}`, attached);
      continue;
    }
    for (let letter = 1; letter < word.length; letter++) {
      const option = options.find(({ short }) => short === word[letter]);
      if (!option) throw new UnknownOption(`-${word[letter]}`, word.slice(letter + 1), "");
      take(option, `-${option.short}`, (option.value && word.slice(letter + 1)) || undefined);
      if (option.value) break;
    }
  }
  parsed.operands = words.slice(at);
  return parsed;
}

function refuse(spelling: ByteString, options: readonly Option[]): never {
  const known = options.map(({ name }) => `--${name}`);
  throw new UnknownOption(spelling, "", didYouMean(spelling, known));
}
