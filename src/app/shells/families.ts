import bashCompletion from "../../../shell/app/start/completion.bash?raw";
import tcshFinish from "../../../shell/app/start/finish.tcsh?raw";
import tcshPrompt from "../../../shell/app/start/prompt.tcsh?raw";
import bash from "../../../shell/app/start/rc.bash?raw";
import fish from "../../../shell/app/start/rc.fish?raw";
import sh from "../../../shell/app/start/rc.sh?raw";
import tcsh from "../../../shell/app/start/rc.tcsh?raw";
import zsh from "../../../shell/app/start/rc.zsh?raw";

/** Shells that start in the same way. */
export interface Family {
  /** As shell/app/start/launcher.sh knows it. */
  readonly name: string;
  /** The start-up files, by their names under FOLDER/start. */
  readonly files: Readonly<Record<string, string>>;
}

const FAMILIES: readonly (readonly [RegExp, Family])[] = [
  [/^(?:sh|ash|dash|yash|posh)$/, { name: "sh", files: { "start.sh": sh } }],
  [/^busybox/, { name: "busybox", files: { "start.sh": sh } }],
  [/^(?:[mlo]|pd)?ksh/, { name: "ksh", files: { "start.sh": sh } }],
  [/^bash/, { name: "bash", files: { "start.bash": bash, "completion.bash": bashCompletion } }],
  [/^zsh/, { name: "zsh", files: { ".zshenv": zsh } }],
  [/^fish/, { name: "fish", files: { "start.fish": fish } }],
  [/^tcsh/, { name: "tcsh", files: { ".tcshrc": tcsh, "finish.tcsh": tcshFinish, "prompt.tcsh": tcshPrompt } }],
];

/** The name by which a shell is called comes before its name past any link: as `sh`, bash starts like sh. */
export function familyOf(calledName: string, realName: string): Family {
  const find = (name: string): Family | undefined => FAMILIES.find(([pattern]) => pattern.test(name))?.[1];
  return find(calledName) ?? find(realName) ?? { name: "unknown", files: {} };
}
