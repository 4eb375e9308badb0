import { scripts } from "../../../support/index.js";

const TERMINAL = `
term() { tmux -S "$PWD/socket" -f /dev/null "$@"; }
trap 'term kill-session' EXIT
screen() { term capture-pane -p | grep .; }
ready() { until_true "screen | tail -n 1 | grep -qx '$prompt'"; }
shows() { until_true "screen | grep -qx -e '$1'"; ready; }
`;

const atShell = (shell: string, command: string) => `
prompt='go>'; term new-session -d "PS1='go> ' HISTFILE= HISTCONTROL=ignoreboth ${command}"; ready
term send-keys 'eval "$(fnsh init ${shell} --calc)"; echo loaded' Enter; shows loaded
term send-keys ', 2*(3+4)' Enter; shows 14
term send-keys '* (1 + 2)' Enter; shows 42
term send-keys Up Enter; shows 126
screen | tail -n 3`;

for (const [shell, command] of [
  ["bash", "bash --norc"],
  ["zsh", "zsh -f"],
]) {
  scripts([[`${shell}: a recalled line counts again`, atShell(shell, command), "go> * (1 + 2)\n126\ngo>"]], {
    before: TERMINAL,
    programs: ["tmux", shell],
  });
}

const AT_CALC = `
prompt='calc>'; term new-session -d 'fnsh calc; echo $? >status; cat'; ready
term send-keys 'x = 3' Enter; shows 3
term send-keys '1/0' Enter; shows 'fnsh: division by zero.*'
term send-keys 'z*x' Enter; shows 9
term send-keys junk C-c Up Enter; shows 27
screen | tail -n 3
term send-keys C-d; until_true 'grep . status'`;

scripts([["calc's prompt has history, and outlives errors and Ctrl-C", AT_CALC, "calc> z*x\n27\ncalc>\n0"]], {
  before: TERMINAL,
  programs: ["tmux"],
});
