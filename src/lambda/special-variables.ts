/** Lower-case variables that mean something to a shell, so that setting one cannot be undone with `unset`. */
export const SPECIAL_VARIABLES: ReadonlySet<string> = new Set(
  `_ aliases argv cdpath commands dirstack fignore fpath functions histchars mailpath
  manpath module_path options path pipestatus prompt psvar signals status watch auto_resume`.split(/\s+/),
);

/** The same in upper case. */
export const SPECIAL_CAPITALS = new RegExp(
  `^(?:${`(?:BASH|ZSH|ZLE|KSH|SH|LC|COMP|READLINE|FNSH|TRY_BLOCK|(?:DY)?LD|BB|AST)_.* BASH(?:OPTS|PID)? HIST.* EPOCH.*
  R?PS\\d R?PROMPT.* LANGUAGE LOCPATH CSWIDTH BAUD PERIOD
  MAIL(?:CHECK|PATH)? (?:CD|F|MAN|MODULE_|NLS)?PATH (?:OLD)?PWD E?[UG]ID OPT(?:ARG|ERR|IND) S?RANDOM TERM(?:CAP|INFO.*)?
  (?:CPU|HOST|MACH|OS)TYPE (?:EXEC|F|GLOB)IGNORE (?:READ)?NULLCMD TIME(?:FMT|FORMAT) TMP(?:DIR|PREFIX|SUFFIX) TTY(?:IDLE)?
  ARGC ARGV0 CHILD_MAX COLUMNS COPROC DIRSTACK(?:SIZE)? ENV ERRNO FCEDIT FUNCNAME FUNCNEST GLOBSORT GROUPS HOME HOST(?:FILE|NAME)?
  IGNOREEOF JOBMAX KEYBOARD_HACK KEYTIMEOUT LANG LINENO LINES LISTMAX LOGCHECK LOGNAME PIPESTATUS POSIXLY_CORRECT POSTEDIT PPID
  PSVAR REPORT(?:MEMORY|TIME) SAVEHIST SECONDS SHELL SHELLOPTS SHLVL SPROMPT STTY TEXTDOMAIN(?:DIR)? TMOUT TZ USERNAME VENDOR
  WATCH(?:FMT)? WORDCHARS`.replace(/\s+/g, "|")})$`,
);

/** What matches, `read` and traps fill unasked. */
const RESULTS = /^(?:REPLY|reply|MAPFILE|M(?:ATCH|BEGIN|END)|m(?:atch|begin|end)|func\w+|parameters)$/;

/** Whether a shell may have set this by itself. Without `HOME` or `TMPDIR`, it has not. */
export function isShellsOwn(name: string): boolean {
  if (name === "HOME" || name.startsWith("TMP")) return false;
  return SPECIAL_VARIABLES.has(name) || SPECIAL_CAPITALS.test(name) || RESULTS.test(name);
}
