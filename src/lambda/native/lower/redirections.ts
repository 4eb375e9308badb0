import type { Redirection } from "unbash";
import { concat, literal, type Step, type Text, transform } from "../ir.js";
import { type Context, refuse } from "./context.js";
import { lowerFields, lowerText } from "./words.js";

/** `>&2`, `<<<` and `<`: the context for the command, and the text or the file on its stdin. */
export function lowerRedirections(
  redirects: readonly Redirection[],
  context: Context,
): { inner: Context; stdin?: Text; file?: Text } {
  let inner = context;
  let stdin: Text | undefined;
  let file: Text | undefined;
  for (const redirect of redirects) {
    const { descriptor } = redirect;
    const isUsual = (usual: number): boolean =>
      !descriptor || (descriptor.type === "FileDescriptor" && descriptor.value === usual);
    if (redirect.type === "HereString" && redirect.target && isUsual(0) && !stdin && context.traits.has("<<<")) {
      stdin = concat([lowerText(redirect.target, context), literal("\n")]);
    } else if (redirect.type === "Redirect" && redirect.operator === "<" && redirect.target && isUsual(0) && !file) {
      const paths = lowerFields(redirect.target, context);
      file = paths.length === 1 && paths[0].kind !== "list" ? paths[0] : refuse("it has a redirection");
    } else if (redirect.operator === ">&" && redirect.target?.text === "2" && isUsual(1) && !inner.output) {
      // Not where output is captured, since the place of a message among the item's own output is unknown there.
      context.progress.printsOnStderr = true;
      inner = { ...context, output: "stderr" };
    } else refuse("it has a redirection");
  }
  return { inner, stdin, file };
}

/** Sends what the steps print to where the context's output goes. They must not jump. */
export function directed(steps: Step[], { output }: Context): Step[] {
  return output === "stderr" ? [transform("divertToStderr", steps)] : steps;
}
