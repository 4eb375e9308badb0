import { entryAt, packByteList } from "../../../base/byte-list.js";
import type { ByteString } from "../../../base/bytes.js";
import { blockOf, type Item, itemAt } from "../../../base/item-block.js";
import type { Attempt, Outcomes } from "../../../base/outcomes.js";
import { isPrinted, type RunEvent, type Stream } from "../../events.js";

/** `length` bytes of output follow. The item is given only where it changes. */
type PackedOutput = { stream: Stream; length: number; item?: Item };

interface PackedOutcomes {
  items: Item[];
  statuses: number[];
  values?: ByteString[];
  /** What follows each value. */
  terminator?: ByteString;
  faults: [position: number, fault: string][];
  attempt?: Attempt;
}

const LENGTH_BYTES = 4;

/** Events as bytes for the spool: the length of a list in JSON, that list, and then all the output. */
export function packEvents(events: readonly RunEvent[]): Buffer[] {
  const output: Buffer[] = [];
  let named: Item | undefined;
  const list = events.map((event): PackedOutput | PackedOutcomes => {
    if (!isPrinted(event)) return packOutcomes(event);
    const item = event.item === named ? undefined : event.item;
    named = event.item;
    output.push(event.bytes);
    return { stream: event.stream, length: event.bytes.length, item };
  });
  const text = Buffer.from(JSON.stringify(list));
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32LE(text.length);
  return [length, text, ...output];
}

export function unpackEvents(packed: Buffer): RunEvent[] {
  let at = LENGTH_BYTES + packed.readUInt32LE();
  let item: Item | undefined;
  const list: (PackedOutput | PackedOutcomes)[] = JSON.parse(packed.toString("utf8", LENGTH_BYTES, at));
  return list.map((entry) => {
    if (!("stream" in entry)) return unpackOutcomes(entry);
    item = entry.item ?? item;
    at += entry.length;
    return { stream: entry.stream, bytes: packed.subarray(at - entry.length, at), item };
  });
}

function packOutcomes({ block, from, to, statuses, values, faults, attempt }: Outcomes): PackedOutcomes {
  const positions = Array.from({ length: to - from }, (_, offset) => from + offset);
  return {
    items: positions.map((position) => itemAt(block, position)),
    statuses: [...statuses.subarray(from, to)],
    values: values && positions.map((position) => entryAt(values, position)),
    terminator: values?.bytes.toString("latin1", values.ends[to - 1]),
    faults: [...(faults ?? [])].map(([position, fault]) => [position - from, fault]),
    attempt,
  };
}

function unpackOutcomes({ items, statuses, values, terminator, faults, attempt }: PackedOutcomes): Outcomes {
  return {
    block: blockOf(items),
    from: 0,
    to: items.length,
    statuses: Int16Array.from(statuses),
    values: values && packByteList(values, terminator),
    faults: faults.length > 0 ? new Map(faults) : undefined,
    attempt,
  };
}
