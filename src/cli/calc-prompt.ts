import type { Session } from "../arith/calculator/session.js";
import { fromText } from "../base/bytes.js";
import { itemAt } from "../base/item-block.js";
import { isTerminal } from "../base/terminal.js";
import { readChunks } from "../items/chunks/read.js";
import { splitItems } from "../items/lines/split.js";
import type { CalcHints } from "./calc-hints.js";
import { printEntries, printNote } from "./print.js";

const HISTORY_LINES = 1000;
const MAX_HELD_CHARACTERS = 64 * 1024;

/** Reads expressions from a terminal, with line editing. */
export async function runPrompt(session: Session, hints: CalcHints): Promise<number> {
  const { createInterface } = await import("node:readline");
  const output = (await isTerminal(1)) ? process.stdout : process.stderr;
  const editor = createInterface({ input: process.stdin, output, prompt: "calc> ", historySize: HISTORY_LINES });
  let isOpen = true;
  editor.on("close", () => {
    isOpen = false;
  });
  // As in a shell, Ctrl-C gives up the line and not the session.
  editor.on("SIGINT", () => {
    editor.write(null, { ctrl: true, name: "e" });
    editor.write(null, { ctrl: true, name: "u" });
  });
  editor.on("SIGCONT", () => editor.prompt(true));
  editor.prompt();
  for await (const line of editor) {
    const reply = session.enter(fromText(line));
    if (reply === "quit") {
      editor.close();
      return 0;
    }
    if (reply.result) await printEntries([reply.result]);
    if (reply.message) await printNote(reply.message);
    await hints.print();
    if (isOpen) editor.prompt();
  }
  output.write("\n");
  return 0;
}

/** Reads expressions from a pipe or a file. The status says whether any failed. */
export async function runLines(session: Session, hints: CalcHints): Promise<number> {
  let held = "";
  const flush = async (): Promise<void> => {
    if (held) await printEntries([held], "");
    held = "";
    await hints.print();
  };
  reading: for await (const block of splitItems(readChunks(0, { blocking: true }), { terminator: 10 })) {
    for (let position = 0; position < block.items.count; position++) {
      const { text, index } = itemAt(block, position);
      const reply = session.enter(text);
      if (reply === "quit") break reading;
      if (reply.result) held += `${reply.result}\n`;
      if (reply.message || held.length > MAX_HELD_CHARACTERS) await flush();
      if (reply.message) await printNote(`line ${index}: ${reply.message}`);
    }
    await flush();
  }
  await flush();
  return session.hasFailed ? 1 : 0;
}
