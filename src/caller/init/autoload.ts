import bash from "../../../shell/init/autoload.bash?raw";
import common from "../../../shell/init/autoload.sh?raw";
import zsh from "../../../shell/init/autoload.zsh?raw";

/** The hooks that load signed project files. They call `__fnsh_node`, so they follow the core script. */
export function autoloadScript(shell: "bash" | "zsh"): string {
  return common + { bash, zsh }[shell];
}
