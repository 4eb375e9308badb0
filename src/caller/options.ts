import type { Caller } from "./message.js";

const words = (text: string): string[] => text.split(/\s+/);

/** The options that change what a lambda means. errexit is not among them: one item's failure never ends the rest. */
const BASH_SET = words("noclobber noglob nounset pipefail");
const BASH_SHOPT =
  words(`compat31 compat32 compat40 compat41 compat42 compat43 compat44 dotglob extglob failglob globstar
  lastpipe nocaseglob nocasematch nullglob xpg_echo`);
const NO_PATSUB = "shopt -u patsub_replacement";
const ZSH_OFF_BY_DEFAULT = words(`bashrematch braceccl bsdecho cbases cprecedences cshnullglob extendedglob forcefloat
  globdots globstarshort globsubst ksharrays kshglob magicequalsubst markdirs nullglob numericglobsort octalzeroes pipefail
  rcexpandparam rematchpcre shwordsplit typesettounset`);
const ZSH_ON_BY_DEFAULT = words("bareglobqual caseglob casematch clobber equals glob multibyte multios nomatch unset");

/** Commands that give a fresh shell the caller's options. */
export function optionCommands({ dialect, records }: Caller): string[] {
  const [, , first = "", second = ""] = records.find(([kind]) => kind === "options") ?? [];
  if (dialect === "bash") {
    return [
      ...BASH_SET.filter((name) => first.split(":").includes(name)).map((name) => `set -o ${name}`),
      ...BASH_SHOPT.filter((name) => second.split(/[:\s]+/).includes(name)).map((name) => `shopt -s ${name}`),
      ...(second.includes(NO_PATSUB) ? [NO_PATSUB] : []),
    ];
  }
  return [
    ...ZSH_OFF_BY_DEFAULT.filter((name) => ` ${first}`.includes(` ${name} on`)).map((name) => `setopt ${name}`),
    ...ZSH_ON_BY_DEFAULT.filter((name) => ` ${first}`.includes(` ${name} off`)).map((name) => `unsetopt ${name}`),
  ];
}
