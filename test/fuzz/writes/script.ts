import { join } from "node:path";
import { ROOT } from "../../support/index.js";
import type { Case, Run } from "./case.js";
import type { Plan } from "./folder.js";

const HALF_WAY = `[ -z "$SLOW" ] || sleep 0.06
  if [ "$FNSH_INDEX" = "$FAILS" ] && [ ! -e "$TRIED" ]; then [ -z "$ONCE" ] || : >"$TRIED"; exit 3; fi`;
const write = (to: string, first = ">") => `echo "begin $line" ${first}"${to}"; ${HALF_WAY}; echo end >>"${to}"`;

/** Each makes $target from $1. A whole result ends in "end". */
const ACTIONS = {
  write: write("$target"),
  append: write("$target", ">>"),
  replace: `new=$TMPDIR/new$$-$FNSH_INDEX; ${write("$new")}; mv -- "$new" "$target"`,
  move: `mv -- "$1" "$target" || exit; ${HALF_WAY}`,
  folder: `mkdir -p -- "$target" || exit; ${write("$target/result")}`,
};

export function codeFor({ action, list }: Case, { items }: Plan) {
  const first = list === "csv" ? 3 : 2;
  const [begin, end] =
    items[0].targets.length > 1 ? [`echo "begin $line" >"$${first + 1}";`, ` && echo end >>"$${first + 1}"`] : ["", ""];
  return `[ -e "$1" ] || exit 4; line=; read -r line <"$1"; target=$${first}; ${begin} ${ACTIONS[action]}${end}`;
}

const quote = (text: string) => `'${text.replaceAll("'", "'\\''")}'`;

function commandFor(shape: Case, plan: Plan, { options, failure, isSlow, ending }: Run) {
  const names = plan.items.map(({ name }) => quote(name)).join(" ");
  const rows = plan.items.map(({ name }) => quote(`"${name.replaceAll('"', '""')}",x`)).join(" ");
  const [before, option, after] = {
    arguments: ["", "", `-- ${names}`],
    file: [`printf '%s\\0' ${names} >$TMPDIR/list$BASHPID; list=$TMPDIR/list$BASHPID;`, "-0 --from $list"],
    pipe: [`printf '%s\\0' ${names} |`, "-0"],
    csv: [`printf '%s\\n' ${rows} |`, "--csv"],
  }[shape.list];
  const places = plan.items[0].targets.length + (shape.list === "csv" ? 2 : 1);
  const signal = ending && { ...ending, signal: ending.how.replace("kill all", "SIGKILL") };
  return [
    before,
    `FNSH_SYSCALLS=${Number(shape.usesSystemCalls)} TRIED=$TMPDIR/tried`,
    isSlow && "SLOW=1",
    failure && `FAILS=${failure.index} ONCE=${failure.isOnce ? 1 : ""}`,
    signal && `ENDING=${quote(JSON.stringify({ ...signal, reachesAll: signal.how === "kill all" }))}`,
    signal ? `node -r ${quote(join(ROOT, "test/fuzz/writes/ending.cjs"))} "$(command -v fnsh)"` : "fnsh",
    `each --writes ${quote(plan.template)}`,
    plan.items[0].targets.length > 1 && "--writes 'maps/$1'",
    shape.copies && shape.action !== "folder" && "--via 'env -C /' --copy",
    option,
    ...options,
    shape.keepsExisting && !options.includes("--force") && "--keep-existing",
    quote(shape.isProgram ? `work ${["$1", "$2", "$3", "$4"].slice(0, places).join(" ")}` : codeFor(shape, plan)),
    after,
  ]
    .filter(Boolean)
    .join(" ");
}

export function undisturbed(options: string[]): Run {
  return { options, failure: undefined, isSlow: false, ending: undefined, rivalAfterMs: undefined };
}

/** It ends with the run's status, once the guardian has done its work. A rival leaves its status, and what it saw at its end. */
export function scriptFor(shape: Case, plan: Plan, run: Run) {
  const rival = `(sleep ${(run.rivalAfterMs ?? 0) / 1000}; ${commandFor(shape, plan, { ...undisturbed([]), isSlow: run.isSlow })}
    echo $? >../rival; cp -a . ../seen 2>/dev/null) &`;
  return `PATH=$TMPDIR:$PATH
${run.rivalAfterMs === undefined ? "" : rival}
(${commandFor(shape, plan, run)}); status=$?
wait
for pid in $(cat ../signalled 2>/dev/null); do
  while grep -qs '^State:.[^ZX]' /proc/$pid/status; do sleep 0.02; done
done
exit $status
`;
}
