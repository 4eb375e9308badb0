import { toBuffer } from "../../base/bytes.js";
import { itemAt } from "../../base/item-block.js";
import type { Output } from "../../items/output.js";
import type { Lambda } from "../../lambda/lambda.js";
import { commandPrinter } from "../../run/dry-run/command.js";
import { type Blocks, STDOUT } from "../../run/events.js";
import type { Job } from "../../run/plan.js";

export async function printCommands(lambda: Lambda, job: Job, blocks: Blocks, output: Output): Promise<void> {
  const commandFor = commandPrinter(lambda, job);
  try {
    for await (const block of blocks) {
      for (let position = 0; position < block.items.count; position++) {
        await output.write(STDOUT, toBuffer(`${commandFor(itemAt(block, position)).replace(/\n$/, "")}\n`));
      }
    }
  } finally {
    await output.flush();
  }
}
