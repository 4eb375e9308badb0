import { asciiQuote, singleQuote } from "../../../argv/posix-word.js";
import { type ByteList, entryAt } from "../../../base/byte-list.js";
import type { ByteString } from "../../../base/bytes.js";
import { type GroupStdin, type ItemBlock, indexAt, itemAt } from "../../../base/item-block.js";
import type { Dialect } from "../../../lambda/scope.js";

interface Recipient {
  readonly dialect: Dialect;
  readonly hasKey?: boolean;
  readonly groupStdin?: GroupStdin;
}

/** Below this, reading a script byte by byte is quicker than the call that reads it whole. */
const BULK_BYTES = 200;
const MANY_PARAMETERS = 50;
/** One word on each line: bash and zsh take quadratic time over a long line. */
export const SEPARATOR = " \\\n";

/** The commands that run the items `from .. to` of a block, with a look at the gate between groups of so many. */
export function batchCommands(
  script: Recipient,
  block: ItemBlock,
  from: number,
  to: number,
  groupItems = to - from,
): ByteString {
  const groups: ByteString[] = [];
  for (let start = from; start < to; start += groupItems)
    groups.push(groupCommands(script, block, start, Math.min(start + groupItems, to)));
  return `${inBulk(`{ ${groups.join("\n__fnsh_check_gate\n")}\n} </dev/null\n`)}__fnsh_end_batch\n`;
}

function groupCommands(script: Recipient, block: ItemBlock, from: number, to: number): ByteString {
  const { dialect } = script;
  const quote = quoteFor(dialect);
  const lines: ByteString[] = [];
  if (!block.parameters && !block.indexes) {
    const { bytes, starts, ends } = block.items;
    const texts = bytes.toString("latin1", starts[from], ends[to - 1]);
    for (let position = from; position < to; position++)
      lines.push(quote(texts.slice(starts[position] - starts[from], ends[position] - starts[from])));
    return `FNSH_INDEX=${block.firstIndex + from}; __fnsh_run_each ${lines.join(SEPARATOR)}`;
  }
  for (let position = from; position < to; position++)
    lines.push(keyCommand(script, block, position) + callFor(dialect, block, position));
  return lines.join("\n");
}

function callFor(dialect: Dialect, block: ItemBlock, position: number): ByteString {
  const index = indexAt(block, position);
  const joined = parametersAsLines(dialect, block, position);
  if (joined !== undefined) return `__fnsh_lines=${singleQuote(joined)}; __fnsh_run_lines ${index}`;
  const { parameters } = itemAt(block, position);
  // zsh takes quadratic time to parse many words, and its variables can hold the NULs that part them.
  if (dialect === "zsh" && parameters.length >= MANY_PARAMETERS)
    return `__fnsh_lines=${asciiQuote(parameters.join("\0"))}; __fnsh_run_one ${index} "\${(@0)__fnsh_lines}"`;
  return [`__fnsh_run_one ${index}`, ...parameters.map(quoteFor(dialect))].join(SEPARATOR);
}

export function quoteFor(dialect: Dialect): (text: ByteString) => ByteString {
  return dialect === "bash" || dialect === "zsh" || dialect === "ksh" ? asciiQuote : singleQuote;
}

/** The command that runs one item with its text on stdin. It is one line, since a shell reads ahead. */
export function fedCommands(script: Recipient, block: ItemBlock, position: number): ByteString {
  const { list, firsts = [] } = block.parameters ?? {};
  let words = "";
  for (let entry = firsts[position]; list && entry < firsts[position + 1]; entry++)
    words += ` ${singleQuote(entryAt(list, entry))}`;
  const { length } = stdinOf(script, block, position);
  return `${keyCommand(script, block, position)}__fnsh_run_fed ${indexAt(block, position)} ${length}${words}; __fnsh_end_batch\n`;
}

export function stdinOf({ groupStdin }: Recipient, block: ItemBlock, position: number): ReturnType<GroupStdin> {
  if (groupStdin) return groupStdin(indexAt(block, position));
  const bytes = block.items.bytes.subarray(block.items.starts[position], block.items.ends[position]);
  return { length: bytes.length, pieces: () => [bytes] };
}

/** What stands before the call of an item that is a group. */
export function keyCommand({ dialect, hasKey }: Recipient, { items }: ItemBlock, position: number): ByteString {
  return hasKey ? `FNSH_KEY=${quoteFor(dialect)(entryAt(items, position))}; ` : "";
}

/** Runs these commands, which must follow its line, without reading them byte by byte. */
export function readCommand(commands: ByteString): ByteString {
  return `__fnsh_read ${commands.length}; eval "$__fnsh_text"`;
}

function inBulk(commands: ByteString): ByteString {
  return commands.length < BULK_BYTES ? commands : `${readCommand(commands)}\n${commands}`;
}

/** An item's parameters, one on each line, if there are many and the shell would split them back exactly. */
function parametersAsLines(dialect: Dialect, { parameters }: ItemBlock, position: number): ByteString | undefined {
  if (!parameters || (dialect !== "dash" && dialect !== "bash")) return undefined;
  const [first, last] = [parameters.firsts[position], parameters.firsts[position + 1]];
  if (last - first < MANY_PARAMETERS) return undefined;
  const text = joinLines(parameters.list, first, last);
  // bash splits by characters, and is slow over a word with many quotes.
  return text && dialect === "bash" && /[^\n -&(-~]/.test(text) ? undefined : text;
}

/** The entries as lines, unless one is empty or holds a newline. */
function joinLines({ bytes, starts, ends }: ByteList, first: number, last: number): ByteString | undefined {
  const offset = starts[first];
  const text = bytes.toString("latin1", offset, ends[last - 1]);
  let areLinesAlready = true;
  for (let entry = first; entry < last; entry++) {
    const end = ends[entry] - offset;
    if (starts[entry] === ends[entry]) return undefined;
    if (!areLinesAlready) continue;
    const newline = text.indexOf("\n", starts[entry] - offset);
    areLinesAlready = entry + 1 < last ? newline === end && starts[entry + 1] === ends[entry] + 1 : newline < 0;
  }
  if (areLinesAlready) return text;
  const lines: ByteString[] = [];
  for (let entry = first; entry < last; entry++) lines.push(text.slice(starts[entry] - offset, ends[entry] - offset));
  return lines.some((line) => line.includes("\n")) ? undefined : lines.join("\n");
}
