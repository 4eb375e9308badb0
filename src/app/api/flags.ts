import { didYouMean } from "../../argv/suggest.js";
import { UsageError } from "../../base/errors.js";
import { valuesOf } from "./complete.js";
import type { Row } from "./help.js";
import { isSwitch, type Schema } from "./schema.js";

/** A flag that stands for a parameter of an operation, or an argument of a tool. */
export interface ApiFlag {
  /** In kebab-case, without the dashes. */
  readonly flag: string;
  /** As the API spells it, which works too. */
  readonly name: string;
  readonly schema: Schema;
}

/** A flag that fnsh itself obeys. */
export interface OwnFlag {
  readonly name: string;
  readonly summary: string;
  /** What its value is called. Without this it takes none. */
  readonly value?: string;
  readonly choices?: readonly string[];
  readonly repeats?: boolean;
  /** Its spelling where the API has a flag of this name; `fnsh-NAME` by default. */
  readonly whenTaken?: string;
}

export interface CommandLine<Flag> {
  /** In the order given. A plain word has no flag. */
  readonly words: readonly { readonly flag?: Flag; readonly text: string }[];
  /** The values of our own flags, by name. */
  readonly own: ReadonlyMap<string, readonly string[]>;
}

/** A word, or a flag with its value. A value that is still to come is undefined. */
type Token<Flag> =
  | { readonly kind: "plain"; readonly text: string }
  | { readonly kind: "unknown"; readonly spelling: string }
  | { readonly kind: "api"; readonly spelling: string; readonly flag: Flag; readonly text?: string }
  | { readonly kind: "own"; readonly spelling: string; readonly flag: OwnFlag; readonly text?: string };

const LONG_FLAG = /^--([^=]+)(?:=(.*))?$/s;

/** The flags of one command: it reads them, completes them and lists ours. */
export class Flags<Flag extends ApiFlag> {
  /** By spelling. */
  private readonly own: ReadonlyMap<string, OwnFlag>;

  constructor(
    private readonly ofApi: readonly Flag[],
    own: readonly OwnFlag[],
  ) {
    const spell = ({ name, whenTaken = `fnsh-${name}` }: OwnFlag): string => (this.find(name) ? whenTaken : name);
    this.own = new Map(own.map((flag) => [spell(flag), flag]));
  }

  parse(args: readonly string[]): CommandLine<Flag> | "help" {
    const words: { flag?: Flag; text: string }[] = [];
    const own = new Map<string, string[]>();
    for (const token of this.scan(args)) {
      if (token.kind === "plain") words.push({ text: token.text });
      else if (token.kind === "unknown") {
        if (/^-(?:h|help|\?)$/.test(token.spelling)) return "help";
        throw new UsageError(`unknown option ${token.spelling}${this.adviceFor(token.spelling)}`);
      } else if (token.kind === "own" && !token.flag.value) {
        if (token.text !== undefined) throw new UsageError(`${token.spelling} takes no value`);
        own.set(token.flag.name, []);
      } else if (token.text === undefined) throw new UsageError(`${token.spelling} needs a value`);
      else if (token.kind === "api") words.push({ flag: token.flag, text: token.text });
      else {
        const earlier = own.get(token.flag.name);
        if (earlier && !token.flag.repeats) throw new UsageError(`${token.spelling} is given twice`);
        own.set(token.flag.name, [...(earlier ?? []), token.text]);
      }
    }
    return { words, own };
  }

  /** `plainWords` gives the candidates for a word that follows this many plain ones. */
  complete(args: readonly string[], word: string, plainWords: (position: number) => string[] | undefined): string[] {
    const tokens = [...this.scan(args)];
    const last = tokens.at(-1);
    if (last && awaitsValue(last)) return candidatesFor(last);
    const [, name, attached] = LONG_FLAG.exec(word) ?? [];
    if (attached !== undefined) return [...this.scan([word])].flatMap(candidatesFor).map((text) => `--${name}=${text}`);
    const position = tokens.filter(({ kind }) => kind === "plain").length;
    return (word.startsWith("-") ? undefined : plainWords(position)) ?? [...this.spellings(), "--help"];
  }

  ownRows(): Row[] {
    return [...this.own].map(([spelling, { value, summary }]) => [`--${spelling}${value ? ` ${value}` : ""}`, summary]);
  }

  private *scan(args: readonly string[]): Generator<Token<Flag>> {
    for (let index = 0; index < args.length; index++) {
      const word = args[index];
      if (word === "--") return yield* args.slice(index + 1).map((text) => ({ kind: "plain", text }) as const);
      const [, name, attached] = LONG_FLAG.exec(word) ?? [];
      if (name === undefined) {
        yield /^-(?:[A-Za-z?]|help)$/.test(word) ? { kind: "unknown", spelling: word } : { kind: "plain", text: word };
        continue;
      }
      const [spelling, own, flag] = [`--${name}`, this.own.get(name), this.find(name)];
      if (own) yield { kind: "own", spelling, flag: own, text: attached ?? (own.value && args[++index]) };
      else if (flag) {
        const isBare = isSwitch(flag.schema) && !/^(?:true|false)$/.test(args[index + 1] ?? "");
        yield { kind: "api", spelling, flag, text: attached ?? (isBare ? "true" : args[++index]) };
      } else yield { kind: "unknown", spelling };
    }
  }

  private find(word: string): Flag | undefined {
    return this.ofApi.find(({ flag }) => flag === word) ?? this.ofApi.find(({ name }) => name === word);
  }

  private spellings(): string[] {
    return [...this.ofApi.map(({ flag }) => flag), ...this.own.keys()].map((flag) => `--${flag}`);
  }

  private adviceFor(spelling: string): string {
    if (!spelling.startsWith("--")) return "; if it is a value, put -- before it";
    return didYouMean(spelling, this.spellings()) || "; see --help";
  }
}

function awaitsValue(token: Token<ApiFlag>): boolean {
  return (token.kind === "api" || (token.kind === "own" && token.flag.value !== undefined)) && token.text === undefined;
}

function candidatesFor(token: Token<ApiFlag>): string[] {
  if (token.kind === "api") return valuesOf(token.flag.schema);
  return token.kind === "own" ? [...(token.flag.choices ?? [])] : [];
}
