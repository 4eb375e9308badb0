import bashHelpers from "../../../shell/lambda/helpers.bash?raw";
import posixHelpers from "../../../shell/lambda/helpers.sh?raw";
import zshHelpers from "../../../shell/lambda/helpers.zsh?raw";
import type { ByteString } from "../../base/bytes.js";
import type { Dialect } from "../scope.js";

const OVERRIDES: Partial<Record<Dialect, string>> = { bash: bashHelpers, zsh: zshHelpers };

/** The definitions from shell/lambda/ that `code` calls, directly or not. */
export function helpersFor(code: ByteString, dialect: Dialect): string {
  const definitions = new Map<string, string>();
  for (const match of `${posixHelpers}${OVERRIDES[dialect] ?? ""}`.matchAll(/^(__fnsh_\w+)\(\) \{\n.*?^\}\n/gms)) {
    definitions.set(match[1], match[0]);
  }
  const needed = new Set(code.match(/__fnsh_\w+/g));
  let helpers = "";
  for (const name of needed) {
    const definition = definitions.get(name) ?? "";
    helpers += definition;
    for (const called of definition.match(/__fnsh_\w+/g) ?? []) needed.add(called);
  }
  return helpers;
}
