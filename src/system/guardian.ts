import { closeSync, constants, openSync, unlinkSync } from "node:fs";
import endTreesScript from "../../shell/worker/end-trees.sh?raw";
import guardianScript from "../../shell/worker/guardian.sh?raw";
import processTreeScript from "../../shell/worker/process-tree.sh?raw";
import { singleQuote } from "../argv/posix-word.js";
import { describeError, FnshError } from "../base/errors.js";
import type { Child, Pipe, Processes } from "./processes.js";
import { randomName, temporaryFolders } from "./temporary.js";

export const USUAL_GRACE_MS = 500;
/** With a long grace, this many end one by one, so that none waits for the grace of another. */
const FEW_TREES = 8;
const DONE = "__fnsh_done";
const ENDED = "__fnsh_ended ";

/** Our side of shell/worker/guardian.sh, which ends process trees even after we have been killed, and makes pipes where Node cannot. */
export class Guardian {
  private readonly child: Child;
  private readonly waiting: ((reply: string) => void)[] = [];
  /** By tree: who waits for its end. */
  private readonly endings = new Map<string, () => void>();
  /** By tree: the number of the variable in which the guardian has it. */
  private readonly watched = new Map<string, number>();
  private readonly spareNumbers: number[] = [];
  private readonly toEnd: string[] = [];
  private isInterrupted = false;
  private unsent = "";
  private reply: string[] = [];
  private gone: string | undefined;
  private lastPipes: Promise<unknown> = Promise.resolve();

  constructor(
    readonly processes: Processes,
    private readonly graceMs: number = USUAL_GRACE_MS,
  ) {
    this.child = processes.spawn({
      words: ["/bin/sh"],
      environment: { PATH: `/usr/bin:/bin:${process.env.PATH ?? ""}`, LC_ALL: "C" },
      stdio: ["input", "output", "ignore"],
      hasOwnSession: true,
    });
    let unread = "";
    this.child.outputs[0]?.on("data", (chunk: Buffer) => {
      const lines = (unread + chunk.toString()).split("\n");
      unread = lines.pop() ?? "";
      for (const line of lines) this.hear(line);
    });
    this.child.exit.then(({ problem = "the guardian process has gone" }) => {
      this.gone = problem;
      for (const resolve of this.waiting.splice(0)) resolve(problem);
      for (const resolve of this.endings.values()) resolve();
    });
    this.child.inputs[0]?.on("error", () => {});
    this.tell(`cd /\n${processTreeScript}${endTreesScript}${guardianScript}__fnsh_grace=${Math.ceil(graceMs)}`);
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  /** Pipes that have no name. */
  async makePipes(count = 2): Promise<Pipe[]> {
    if (this.processes.calls) return this.processes.calls.makePipes(count);
    const pipes = this.lastPipes.then(() => this.makePipesSomewhere(count));
    this.lastPipes = pipes.catch(() => {});
    return pipes;
  }

  watch(tree: string): void {
    const number = this.spareNumbers.pop() ?? this.watched.size + 1;
    this.watched.set(tree, number);
    this.tell(`__fnsh_tree_${number}=${tree} __fnsh_trees=${this.watched.size + this.spareNumbers.length}`);
  }

  release(tree: string): void {
    const number = this.watched.get(tree);
    if (number === undefined) return;
    this.watched.delete(tree);
    this.spareNumbers.push(number);
    this.tellSoon(`__fnsh_tree_${number}=`);
  }

  removeAtEnd(folder: string): void {
    this.tell(`__fnsh_folder=${singleQuote(folder)}`);
  }

  /** It sees the variables that are set then. */
  runAtEnd(command: readonly string[]): void {
    this.tell(`__fnsh_exit_command=${singleQuote(command.map(singleQuote).join(" "))}`);
  }

  setVariable(name: string, value: string | undefined): void {
    this.tell(value === undefined ? `unset ${name}` : `export ${name}=${singleQuote(value)}`);
  }

  setVariableSoon(name: string, value: string): void {
    this.tellSoon(`export ${name}=${singleQuote(value)}`);
  }

  hangUpAtEnd(pid: number | undefined): void {
    this.tell(`__fnsh_shell=${pid ?? ""}`);
  }

  /** A key has sent us a signal, and so also to the workers, which share our terminal. */
  noteInterrupt(): void {
    this.isInterrupted = true;
  }

  /** Trees that are to end at the same moment go together, since a look at all processes is costly. */
  end(tree: string): Promise<void> {
    // A worker that never started has no name.
    if (tree === "" || this.gone !== undefined) return Promise.resolve();
    if (this.toEnd.push(tree) === 1) {
      setImmediate(() => {
        const how = this.isInterrupted ? "__fnsh_end_interrupted_trees" : "__fnsh_end_trees";
        const trees = this.toEnd.splice(0);
        for (const group of this.graceMs > USUAL_GRACE_MS && trees.length <= FEW_TREES ? trees : [trees.join(" ")])
          this.tell(`__fnsh_end_meanwhile ${how} ${group}`);
        for (const ended of trees) this.release(ended);
      });
    }
    return new Promise((resolve) => this.endings.set(tree, resolve));
  }

  async signalAll(signal: "STOP" | "CONT"): Promise<void> {
    await this.ask(`__fnsh_list_watched; __fnsh_signal_trees ${signal} $__fnsh_watched`);
  }

  /** Lets the guardian go. It ends whatever it still watches. */
  async dismiss(): Promise<void> {
    this.tell("");
    this.child.inputs[0]?.end();
    await this.child.exit;
  }

  private async makePipesSomewhere(count: number): Promise<Pipe[]> {
    let firstProblem: string | undefined;
    for (const folder of temporaryFolders()) {
      const stem = `${folder}/fnsh-${randomName()}`;
      const paths = Array.from({ length: count }, (_, place) => `${stem}.${place + 1}`);
      const problem = await this.ask(`__fnsh_make_pipes ${paths.map(singleQuote).join(" ")}`);
      if (problem === "") return openPipes(paths);
      firstProblem ??= problem.split("\n")[0];
    }
    throw new FnshError(`cannot make a pipe for a worker: ${firstProblem}`);
  }

  private hear(line: string): void {
    if (line === DONE) this.waiting.shift()?.(this.reply.splice(0).join("\n").trim());
    else if (!line.startsWith(ENDED)) this.reply.push(line);
    else {
      for (const tree of line.slice(ENDED.length).split(" ")) {
        this.endings.get(tree)?.();
        this.endings.delete(tree);
      }
    }
  }

  private ask(command: string): Promise<string> {
    if (this.gone !== undefined) return Promise.resolve(this.gone);
    this.tell(`${command}; echo ${DONE}`);
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  /** It goes with the next message, which is often the next program's, so that the guardian wakes only once. */
  private tellSoon(command: string): void {
    if (this.unsent === "") setImmediate(() => this.unsent && this.tell(""));
    this.unsent += `${command}\n`;
  }

  private tell(command: string): void {
    const [stdin] = this.child.inputs;
    if (stdin?.writable) stdin.write(`${this.unsent}${command}\n`);
    this.unsent = "";
  }
}

function openPipes(paths: readonly string[]): Pipe[] {
  const opened: number[] = [];
  try {
    for (const name of paths) {
      opened.push(openSync(name, constants.O_RDONLY | constants.O_NONBLOCK));
      opened.push(openSync(name, constants.O_WRONLY));
    }
  } catch (error) {
    opened.forEach(closeSync);
    throw new FnshError(`cannot open a pipe for a worker: ${describeError(error)}`);
  } finally {
    for (const name of paths.toReversed()) unlinkSync(name);
  }
  return paths.map((_, place) => ({ reader: opened[2 * place], writer: opened[2 * place + 1] }));
}
