import type { Command, SyntaxNode, Word } from "unbash";
import type { ByteString } from "../../base/bytes.js";
import type { EffectWord } from "../analysis/facts.js";
import { commandWords, partsOf } from "../syntax.js";

/** A word as fixed texts and the expansions between them. */
export type Piece = ByteString | SyntaxNode;

/** Expansions with no text between them. Only if all are empty is anything gone from the word. */
export interface Gap {
  readonly expansions: readonly SyntaxNode[];
  readonly isBesideSlash: boolean;
  readonly isWholeWord: boolean;
}

const TAKES_SCRIPT = /^(?:g?sed|perl|p?rename)$/;
const SUBSTITUTION = /(?:^|[^A-Za-z/])[sy]\/.*\/.*\//s;
const TAKES_URL = /^(?:curl|wget|https?|xh)$/;
const FILE_OPTION = /^(?:-\w*[oOPT]|--(?:output|directory|upload)[\w-]*)$/;
/** For these, a URL that has lost its last part names the whole collection. */
const CHANGING_METHOD = /(?:^|-X|=)["']?(?:DELETE|PUT|PATCH)["']?$/i;

/** `textOf` gives a stand-in for an expansion that is not of interest. */
export function piecesOf(word: Word, textOf: (expansion: SyntaxNode) => ByteString | undefined): Piece[] {
  const read = (part: SyntaxNode): Piece[] => {
    if (part.type === "DoubleQuoted") return part.parts.flatMap(read);
    if (part.type === "Literal" || part.type === "SingleQuoted" || part.type === "AnsiCQuoted") return [part.value];
    if (/^(?:Simple|Parameter|Command)Expansion$/.test(part.type)) return [textOf(part) ?? part];
    return ["text" in part ? part.text : "?"];
  };
  return partsOf(word)
    .flatMap(read)
    .filter((piece) => piece !== "");
}

export function gapsIn(pieces: readonly Piece[]): Gap[] {
  const gaps: Gap[] = [];
  let [before, expansions] = ["", [] as SyntaxNode[]];
  for (const piece of [...pieces, ""]) {
    if (typeof piece !== "string") {
      expansions.push(piece);
      continue;
    }
    const isBesideSlash = before.endsWith("/") || piece.startsWith("/");
    if (expansions.length > 0) gaps.push({ expansions, isBesideSlash, isWholeWord: before + piece === "" });
    [before, expansions] = [piece, []];
  }
  return gaps;
}

/** Whether the slashes are those of a substitution, or of a URL in which a part may well be optional. */
export function isNoPath(pieces: readonly Piece[], { word, command }: EffectWord): boolean {
  if (!command) return false;
  const shape = pieces.map((piece) => (typeof piece === "string" ? piece : "\0")).join("");
  const texts = [command.name, ...command.args].map((each) => each?.text ?? "");
  if (texts.some((text) => TAKES_SCRIPT.test(text)) && SUBSTITUTION.test(shape)) return true;
  if (texts.some((text) => CHANGING_METHOD.test(text))) return false;
  return /^(?:[\w-]+=)?https?:\/\//.test(shape) || isUrlArgument(word, command);
}

function isUrlArgument(word: Word, command: Command): boolean {
  const { name = "", words } = commandWords(command);
  return (
    TAKES_URL.test(name) && /^"?\$/.test(word.text) && !FILE_OPTION.test(words[words.indexOf(word) - 1]?.text ?? "")
  );
}
