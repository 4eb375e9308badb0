import { show } from "../../argv/visible.js";
import { type ByteList, packByteList } from "../../base/byte-list.js";
import { type ByteString, toBuffer, viewOf } from "../../base/bytes.js";
import { FnshError } from "../../base/errors.js";
import type { GroupStdin, ItemBlock } from "../../base/item-block.js";
import { KeySet } from "../../verbs/keys/set.js";
import { EntryList } from "./entries.js";
import { GroupStore } from "./store.js";

export interface GroupOptions {
  readonly memory?: number;
  readonly terminator: number;
  /** The records go to the lambda's stdin, and not into `$@`. */
  readonly feedsStdin: boolean;
  /** Items have parameters other than their text. */
  readonly hasRecords: boolean;
  readonly printsItems: boolean;
  readonly runsInShell: boolean;
}

const MIB = 1024 * 1024;
const USUAL_MEMORY = 256 * MIB;
/** With the longest item beyond it, every offset is still a 32-bit integer. */
const MAX_MEMORY = 1800 * MIB;
/** What `$@` may hold, and what each parameter counts for beyond its own bytes. */
const PARAMETER_LIMITS = {
  /** A kernel may join them into one string, and V8 has none of 512 MiB. */
  native: { mebibytes: 400, overhead: 1 },
  /** bash needs some eleven times as much memory, so this keeps it under 1 GB. */
  shell: { mebibytes: 80, overhead: 40 },
} as const;
const BLOCK_BYTES = 64 * 1024;
const BLOCK_GROUPS = 2048;
const [LF, CR] = [10, 13];

/** Items by key. To a back end each group is an item whose text is the key, and whose index is the key's number from 1. */
export class KeyedGroups {
  /** What stands before each group's records on stdin. */
  header: ByteString | undefined;
  private readonly keys = new KeySet();
  private readonly texts: GroupStore | undefined;
  /** The same store as that of the texts, if each item is its own parameter. */
  private readonly parameters: GroupStore | undefined;
  private hasCarriageReturns: boolean | undefined;

  constructor(private readonly options: GroupOptions) {
    const { feedsStdin, hasRecords, printsItems } = options;
    const memory = Math.min(options.memory ?? USUAL_MEMORY, MAX_MEMORY);
    const keepsBoth = hasRecords && printsItems && !feedsStdin;
    const store = new GroupStore(keepsBoth ? Math.ceil(memory / 2) : memory);
    this.parameters = feedsStdin ? undefined : store;
    if (keepsBoth) this.texts = new GroupStore(Math.ceil(memory / 2));
    else if (feedsStdin || !hasRecords) this.texts = store;
  }

  /** Adds the items whose keys are the entries `from .. to`. Each stands `shift` positions later in the block. */
  add(block: ItemBlock, keys: ByteList, from: number, to: number, shift: number): void {
    const groups = this.keys.numbersOf(keys, from, to).subarray(from, to);
    const { texts, parameters } = this;
    if (texts) this.addTexts(texts, groups, block.items, from + shift);
    if (parameters && parameters !== texts) addParameters(parameters, groups, block, from + shift);
  }

  /** The groups in order of first sight, once all items have been added. */
  *blocks(): Generator<ItemBlock> {
    const { keys, parameters } = this;
    for (const store of new Set([this.texts, parameters])) store?.finish();
    const { mebibytes, overhead } = PARAMETER_LIMITS[this.options.runsInShell ? "shell" : "native"];
    for (let group = 0; parameters && group < keys.size; group++)
      if (parameters.bytesOf(group) + overhead * parameters.countOf(group) > mebibytes * MIB)
        throw new FnshError(
          `the group ${show(keys.keyAt(group))}, with ${parameters.countOf(group)} parameters, is over the limit of ${mebibytes} MiB for $@; --pipe takes any size`,
        );
    for (let from = 0; from < keys.size; ) {
      const block = this.blockFrom(from);
      from += block.items.count;
      yield block;
    }
  }

  readonly stdin: GroupStdin = (index) => {
    const { texts, header, options } = this;
    const ending = (this.hasCarriageReturns ? "\r" : "") + String.fromCharCode(options.terminator);
    const first = header === undefined ? [] : [toBuffer(header + ending)];
    const members = (): Iterable<ByteList> => this.members(index - 1);
    return {
      length: (first[0]?.length ?? 0) + (texts ? texts.bytesOf(index - 1) + texts.countOf(index - 1) : 0),
      *pieces() {
        yield* first;
        for (const { bytes } of members()) yield bytes;
      },
    };
  };

  /** The items of the groups with the keys `from .. to`, as they were read. */
  *membersOf(keys: ByteList, from: number, to: number): Generator<ByteList> {
    for (const group of this.keys.numbersOf(keys, from, to).slice(from, to)) yield* this.members(group);
  }

  close(): void {
    this.texts?.close();
    this.parameters?.close();
  }

  private *members(group: number): Generator<ByteList> {
    for (const piece of this.texts?.piecesOf(group) ?? []) yield EntryList.of(piece, this.options.terminator);
  }

  /** On stdin, line ends keep their kind. */
  private addTexts(store: GroupStore, groups: Int32Array, { bytes, starts, ends }: ByteList, first: number): void {
    const view = viewOf(bytes);
    const { feedsStdin, printsItems, terminator } = this.options;
    const keepsEnds = feedsStdin && !printsItems && terminator === LF;
    for (let at = 0; at < groups.length; at++) {
      const end = ends[first + at];
      const hasCarriageReturn = keepsEnds && bytes[end] === CR && bytes[end + 1] === LF;
      this.hasCarriageReturns ??= hasCarriageReturn;
      store.add(groups[at], view, starts[first + at], hasCarriageReturn ? end + 1 : end);
    }
  }

  private blockFrom(from: number): ItemBlock {
    const { parameters } = this;
    const keys: ByteString[] = [];
    let [entries, bytes, keyBytes] = [0, 0, 0];
    for (let group = from; group < this.keys.size && keys.length < BLOCK_GROUPS; group++) {
      const key = this.keys.keyAt(group);
      keys.push(key);
      keyBytes += key.length;
      entries += parameters?.countOf(group) ?? 0;
      bytes += parameters?.bytesOf(group) ?? 0;
      if (keyBytes + entries + bytes >= BLOCK_BYTES) break;
    }
    // As lines, many parameters reach a shell soonest.
    const list = new EntryList(entries, bytes, LF);
    const firsts = new Int32Array(keys.length + 1);
    for (let position = 0; parameters && position < keys.length; position++) {
      for (const piece of parameters.piecesOf(from + position)) list.add(piece);
      firsts[position + 1] = list.count;
    }
    return { items: packByteList(keys), parameters: { list, firsts }, firstIndex: from + 1 };
  }
}

function addParameters(store: GroupStore, groups: Int32Array, { items, parameters }: ItemBlock, first: number): void {
  const { bytes, starts, ends } = parameters?.list ?? items;
  const view = viewOf(bytes);
  for (let at = 0, position = first; at < groups.length; at++, position++) {
    const last = parameters ? parameters.firsts[position + 1] : position + 1;
    for (let entry = parameters ? parameters.firsts[position] : position; entry < last; entry++)
      store.add(groups[at], view, starts[entry], ends[entry]);
  }
}
