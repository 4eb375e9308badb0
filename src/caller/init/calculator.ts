import bashScript from "../../../shell/init/calculator.bash?raw";
import sharedScript from "../../../shell/init/calculator.sh?raw";
import zshScript from "../../../shell/init/calculator.zsh?raw";

/** What `init --calc` adds. It needs `__fnsh_node` and `__fnsh_is_free` from the core script. */
export function calculatorScript(shell: "bash" | "zsh"): string {
  return sharedScript + (shell === "bash" ? bashScript : zshScript);
}
