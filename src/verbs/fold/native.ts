import type { ByteString } from "../../base/bytes.js";
import { GrowingBuffer } from "../../base/growing-buffer.js";
import { type ItemBlock, indexAt } from "../../base/item-block.js";
import type { Kernel } from "../../base/outcomes.js";

/** Folds with a kernel. The accumulator stays in a buffer, so that a step costs no string and no promise. */
export class KernelFolding {
  /** The accumulator, and then the parameters of the item in hand. */
  private readonly memory = new GrowingBuffer();
  private accumulatorLength = 0;
  private starts = new Int32Array(2);
  private ends = new Int32Array(2);
  private readonly firsts = new Int32Array(2);

  constructor(
    private readonly kernel: Kernel,
    private readonly isAccumulatorFirst: boolean,
  ) {}

  get accumulator(): ByteString {
    return this.memory.bytes.toString("latin1", 0, this.accumulatorLength);
  }

  set accumulator(text: ByteString) {
    this.memory.length = 0;
    this.memory.reserve(text.length);
    this.accumulatorLength = this.memory.bytes.write(text, "latin1");
  }

  /** Takes in one item. If it fails, is in doubt or prints on stderr, nothing changes, and the answer is false. */
  step(block: ItemBlock, position: number): boolean {
    const { statuses, values, messages } = this.kernel.run(this.withAccumulator(block, position), 0);
    if (statuses[0] !== 0 || !values || messages?.length) return false;
    const { memory } = this;
    memory.length = 0;
    memory.append(values.bytes, values.starts[0], values.ends[0]);
    this.accumulatorLength = memory.length;
    return true;
  }

  private withAccumulator(block: ItemBlock, position: number): ItemBlock {
    const source = block.parameters?.list ?? block.items;
    const first = block.parameters ? block.parameters.firsts[position] : position;
    const own = block.parameters ? block.parameters.firsts[position + 1] - first : 1;
    if (own >= this.starts.length) {
      this.starts = new Int32Array(2 * own);
      this.ends = new Int32Array(2 * own);
    }
    const { memory, starts, ends, firsts } = this;
    const [accumulatorEntry, firstEntry] = this.isAccumulatorFirst ? [0, 1] : [own, 0];
    starts[accumulatorEntry] = 0;
    ends[accumulatorEntry] = memory.length = this.accumulatorLength;
    for (let offset = 0; offset < own; offset++) {
      starts[firstEntry + offset] = memory.length;
      memory.append(source.bytes, source.starts[first + offset], source.ends[first + offset]);
      ends[firstEntry + offset] = memory.length;
    }
    firsts[1] = own + 1;
    const { bytes } = memory;
    return {
      // Of an item that has parameters, a kernel reads only those.
      items: { bytes, starts, ends, count: 1 },
      parameters: { list: { bytes, starts, ends, count: own + 1 }, firsts },
      firstIndex: indexAt(block, position),
    };
  }
}
