const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

/** Builtins that neither change the shell nor touch anything outside it. */
export const HARMLESS_BUILTINS = words("echo printf test [ true false : pwd type command return shift whence");

/** Builtins that print nothing on stdout. */
export const SILENT_BUILTINS = words("test [ true false : return shift local exit break continue");

/** Builtins that run code which cannot be seen from here. */
export const DYNAMIC_BUILTINS = words("eval source . trap autoload emulate compgen fc");

/** Builtins that change variables, and nothing else. */
export const VARIABLE_BUILTINS =
  words(`compound declare export float getopts integer let local mapfile nameref private read
  readarray readonly typeset unset`);

/** The other builtins of bash, zsh, ksh and ash that can change the shell's state. */
export const STATEFUL_BUILTINS =
  words(`- alias bg bind bindkey builtin bye cd chdir complete compopt dirs disable disown enable
  enum exec exit fg functions getln hash history limit logout popd print pushd pushln r redirect rehash repeat sched set
  setopt shopt suspend sysopen sysread ulimit umask unalias unfunction unhash unlimit unsetopt vared wait zformat zle
  zmodload zparseopts zpty zregexparse zstyle`);

/** Lower-case variables that mean something to a shell, so that setting one cannot be undone with `unset`. */
export const SPECIAL_VARIABLES =
  words(`_ aliases argv cdpath commands dirstack fignore fpath functions histchars mailpath
  manpath module_path options path pipestatus prompt psvar signals status watch auto_resume`);

/** The same in upper case. */
export const SPECIAL_CAPITALS = new RegExp(
  `^(?:${`(?:BASH|ZSH|ZLE|KSH|SH|LC|COMP|READLINE|FNSH|TRY_BLOCK)_.* BASH(?:OPTS|PID)? HIST.* EPOCH.* R?PS\\d R?PROMPT.*
  MAIL(?:CHECK|PATH)? (?:CD|F|MAN|MODULE_|NLS)?PATH (?:OLD)?PWD E?[UG]ID OPT(?:ARG|ERR|IND) S?RANDOM TERM(?:CAP|INFO.*)?
  (?:CPU|HOST|MACH|OS)TYPE (?:EXEC|F|GLOB)IGNORE (?:READ)?NULLCMD TIME(?:FMT|FORMAT) TMP(?:DIR|PREFIX|SUFFIX) TTY(?:IDLE)?
  ARGC ARGV0 CHILD_MAX COLUMNS COPROC DIRSTACK(?:SIZE)? ENV ERRNO FCEDIT FUNCNAME FUNCNEST GLOBSORT GROUPS HOME HOST(?:FILE|NAME)?
  IGNOREEOF JOBMAX KEYBOARD_HACK KEYTIMEOUT LANG LINENO LINES LISTMAX LOGCHECK LOGNAME PIPESTATUS POSIXLY_CORRECT POSTEDIT PPID
  PSVAR REPORT(?:MEMORY|TIME) SAVEHIST SECONDS SHELL SHELLOPTS SHLVL SPROMPT STTY TEXTDOMAIN(?:DIR)? TMOUT TZ USERNAME VENDOR
  WATCH(?:FMT)? WORDCHARS`.replace(/\s+/g, "|")})$`,
);
