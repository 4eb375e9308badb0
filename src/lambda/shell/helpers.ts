import escapes from "../../../shell/lambda/escapes.sh?raw";
import bashHelpers from "../../../shell/lambda/helpers.bash?raw";
import posixHelpers from "../../../shell/lambda/helpers.sh?raw";
import zshHelpers from "../../../shell/lambda/helpers.zsh?raw";
import { visibleRanges } from "../../argv/targets/hidden.js";
import type { ByteString } from "../../base/bytes.js";
import type { Dialect } from "../scope.js";

const OVERRIDES: Partial<Record<Dialect, string>> = { bash: bashHelpers, zsh: zshHelpers };

/** The definitions from shell/lambda/ that `code` calls, directly or not. */
export function helpersFor(code: ByteString, dialect: Dialect): string {
  const definitions = new Map<string, string>();
  for (const match of `${posixHelpers}${escapes}${OVERRIDES[dialect] ?? ""}`.matchAll(
    /^(__fnsh_\w+)\(\) \{\n.*?^\}\n/gms,
  )) {
    definitions.set(match[1], match[0]);
  }
  const needed = new Set(code.match(/__fnsh_\w+/g));
  let helpers = "";
  for (const name of needed) {
    const definition =
      name === "__fnsh_visible_ranges"
        ? `${name}() { __fnsh_result='${visibleRanges().join(" ")}'; }\n`
        : (definitions.get(name) ?? "");
    helpers += definition;
    for (const called of definition.match(/__fnsh_\w+/g) ?? []) needed.add(called);
  }
  return helpers;
}
