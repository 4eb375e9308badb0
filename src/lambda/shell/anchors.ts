import type { SyntaxNode } from "unbash";
import type { ByteString } from "../../base/bytes.js";
import { findCaptures } from "../captures.js";
import type { Edit } from "../edits.js";
import type { Lambda } from "../lambda.js";
import type { Scope } from "../scope.js";
import type { Anchor } from "./context.js";
import { hasArrays } from "./modifiers.js";

/** Puts our own commands round the lambda's, so that it cannot tell. */
export class AnchorWriter {
  private functionsText: ByteString | undefined;

  constructor(
    private readonly lambda: Lambda,
    private readonly scope: Scope,
    private readonly failureStatus: number,
  ) {}

  /** After a command, the statuses of its pipeline cannot be put back. */
  canListenAfter(node: SyntaxNode): boolean {
    return node.type !== "Statement" && !/pipestatus/i.test(this.lambda.source);
  }

  /** One that the lambda and its functions do not name. */
  freeDescriptor(): number {
    return freeDescriptors(this.lambda.source + this.functions())[0] ?? 9;
  }

  /** The edits for one anchor: the first opens it. Braces keep all of it one command. */
  editsFor(node: SyntaxNode, { before, listensOn }: Anchor, source: ByteString): Edit[] {
    if (before.size === 0 && listensOn === undefined) return [];
    let [opening, closing] = before.size === 0 ? ["", ""] : this.unseen([...before].join("; "), node, source);
    if (node.type === "Statement") return [{ pos: node.pos, end: node.pos, text: opening }];
    if (listensOn !== undefined) {
      // Subshells share the offset in an open file. A check that fails in one reads the file to its end.
      const heard = `read -r __fnsh_line <&${listensOn} || return ${this.failureStatus}`;
      opening = `{ ${opening}`;
      closing += `; ${SAVE}; ${heard}; ${RESTORE}; } ${listensOn}${hasArrays(this.scope.dialect) ? "<<<x" : "</bin/sh"}`;
    }
    return [
      { pos: node.pos, end: node.pos, text: `{ ${opening}` },
      { pos: node.end, end: node.end, text: `${closing}; }` },
    ];
  }

  /** The text before and after a command, with `$?`, `$_` and PIPESTATUS put back wherever they may be read. */
  private unseen(commands: ByteString, node: SyntaxNode, source: ByteString): [ByteString, ByteString] {
    const text = source.slice(node.pos, node.end);
    const everything = this.lambda.source + this.functions();
    const { dialect } = this.scope;
    if (/pipestatus/i.test(everything) && (dialect === "bash" || dialect === "zsh") && node.type !== "Statement") {
      const [array, first] = dialect === "zsh" ? ["pipestatus", 1] : ["PIPESTATUS", 0];
      const plan = `__fnsh_plan_statuses ${array} ${first} "\${__fnsh_pipes[@]}"`;
      // Any command would set the array anew, but the word of a `case` is none.
      return [
        `${SAVE} __fnsh_pipes=("\${${array}[@]}"); ${commands}; ${plan}; ${RESTORE}; case $((__fnsh_plan)) in *) `,
        " ;; esac",
      ];
    }
    const readsStatus = /\$\{?(?:\?|status\b)/.test(text + this.functions()) || /^(?:return|exit)$/.test(text);
    if (readsStatus || /\$\{?_(?!\w)/.test(everything)) return [`${SAVE}; ${commands}; ${RESTORE}; `, ""];
    return [`${commands}; `, ""];
  }

  private functions(): ByteString {
    const { lambda, scope } = this;
    this.functionsText ??= findCaptures(lambda, scope)
      .functions.map((name) => scope.functions.get(name))
      .join("\n");
    return this.functionsText;
  }
}

const SAVE = "__fnsh_status=$? __fnsh_underscore=${_-}";
/** `$_` is the last word of the last command. The `&&` keeps `set -e` out of it. */
const RESTORE = '__fnsh_restore_status "$__fnsh_status" "$__fnsh_underscore" && : "$__fnsh_underscore"';

/** The descriptors of one digit that this code does not name, highest first. */
export function freeDescriptors(code: ByteString): number[] {
  const used = code.match(/\d(?=[<>])|(?<=[<>]&\s*|\/fd\/|-u\s*)\d/g);
  return [9, 8, 7, 6, 5, 4, 3].filter((descriptor) => !used?.includes(String(descriptor)));
}
