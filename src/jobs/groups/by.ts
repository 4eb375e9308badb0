import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { FnshError, UsageError } from "../../base/errors.js";
import { type Blocks, type GroupStdin, type ItemBlock, itemAt } from "../../base/item-block.js";
import { analyse } from "../../lambda/analysis/analyse.js";
import type { Lambda } from "../../lambda/lambda.js";
import { splitNames } from "../../lambda/parse.js";
import { isPrinted, STDERR } from "../../run/events.js";
import type { OptionLambda, Placed } from "../../run/option-lambda.js";
import type { Plan } from "../../run/plan.js";
import { type Failure, sortOut, type VerbEvent } from "../../verbs/events.js";
import { VERBS, type Verb } from "../../verbs/table.js";
import type { Description } from "../description.js";
import { openInput } from "../input/open.js";
import type { Consumer, Reading } from "../input/source.js";
import type { OptionLambdas } from "../option-lambdas.js";
import { KeyedGroups } from "./groups.js";

/** What `--by` adds to a run: the whole input is gathered first, and the verb then gets groups for its items. */
export class GroupingByKey {
  readonly stdin: GroupStdin | undefined;
  private readonly groups: KeyedGroups;
  private readonly key: OptionLambda;
  private readonly printsItems: boolean;

  constructor(
    private readonly description: Description,
    private readonly options: OptionLambdas,
    plan: Plan,
  ) {
    const { input, memory, verb, lambda, files } = description;
    const { printsItems = false }: Verb = VERBS[verb];
    const feedsStdin = input.grouping !== undefined;
    const names = splitNames(lambda.source).names.filter((name) => name !== "_");
    if (feedsStdin && names.length > files.writes.length)
      throw new UsageError(
        `a group on stdin has no parameters, so $${names[0]} would be empty: write --by '|${names[0]}| $${names[0]}', and $FNSH_KEY in the lambda`,
      );
    const runsInShell = plan.backEnd === "processes";
    const hasRecords = input.records !== undefined || input.lists.length > 0 || input.source.kind === "blocks";
    this.groups = new KeyedGroups({
      memory,
      terminator: input.terminator,
      feedsStdin,
      hasRecords,
      printsItems,
      runsInShell,
    });
    this.stdin = feedsStdin ? this.groups.stdin : undefined;
    this.printsItems = printsItems;
    [this.key] = options.lambdas;
    refuseNamesOfKey(this.key, plan.lambda);
  }

  /** Reads all items. One whose key fails is in no group, since a part of a key would put it among strangers. */
  async *gather(reading: Reading, consumer: Consumer): AsyncGenerator<VerbEvent> {
    for await (const block of await this.open(reading, consumer)) {
      reading.signal.throwIfAborted();
      for await (const event of this.key.run(block)) {
        if (isPrinted(event)) yield { kind: "output", stream: STDERR, bytes: event.bytes };
        else yield* this.add(block, event);
      }
    }
    // A stop ends the reading early, and a group that lacks items must not run.
    reading.signal.throwIfAborted();
  }

  blocks(): Blocks {
    return this.groups.blocks();
  }

  /** `filter` chooses groups, and prints their items. */
  async *withMembers(events: AsyncIterable<VerbEvent>): AsyncGenerator<VerbEvent> {
    for await (const event of events) {
      if (event.kind !== "results" || !this.printsItems) yield event;
      else
        for (const list of this.groups.membersOf(event.list, event.from, event.to))
          yield { kind: "results", list, from: 0, to: list.count, isTerminated: true };
    }
  }

  close(): void {
    this.groups.close();
  }

  private open(reading: Reading, consumer: Consumer): Promise<Blocks> {
    const { description, stdin } = this;
    const items = { ...description, input: { ...description.input, grouping: undefined } };
    if (!stdin) return openInput(items, reading, consumer);
    const onHeader = (text: ByteString): void => {
      consumer.onHeader?.(text);
      this.noteHeader(text);
    };
    // Only the key needs columns.
    const names = consumer.leadingNames?.length ? ["_"] : splitNames(this.key.job.lambda.source).names;
    return openInput(items, reading, { ...consumer, names, needsText: true, onHeader });
  }

  private noteHeader(text: ByteString): void {
    this.groups.header ??= text;
    const first = this.groups.header;
    if (text !== first)
      throw new FnshError(`a group on stdin needs one header for all files, and ${show(text)} is not ${show(first)}`);
  }

  private async *add(block: ItemBlock, { outcomes, shift }: Placed): AsyncGenerator<Failure> {
    for await (const event of sortOut([outcomes], false)) {
      if (event.kind === "successes" && event.values)
        this.groups.add(this.options.forMain(block), event.values, event.from, event.to, shift);
      if (event.kind !== "failure") continue;
      const item = itemAt(block, event.outcomes.from + shift);
      yield {
        ...event,
        item,
        fault: `it is in no group, since its key failed: ${event.fault || `status ${event.status}`}`,
      };
    }
  }
}

/** In `--by '|k| $k' 'cat > $k.csv'` the second `$k` is empty, so each group would overwrite the one before it. */
function refuseNamesOfKey({ job, plan }: OptionLambda, lambda: Lambda): void {
  const { reads, assignments, assignsUnnamed } = analyse(lambda, job.scope);
  const isRead = (name: string): boolean =>
    reads.some((read) => read.place.isOwn && (lambda.modified.get(read.name)?.parameter ?? read.name) === name);
  const isSet = (name: string): boolean =>
    lambda.names.includes(name) || job.scope.variables.has(name) || assignments.some((made) => made.name === name);
  const name = plan.lambda.names.find((own) => own !== "_" && isRead(own) && !isSet(own));
  if (name !== undefined && !assignsUnnamed)
    throw new UsageError(`$${name} is a name of --by alone, and is empty in the lambda: write $FNSH_KEY for the key`);
}
