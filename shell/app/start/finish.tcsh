# Read by an app shell after the user's own file.

unset __fnsh_app_file

# The commands go after the system's, but before those of an enclosing app shell.
set __fnsh_app_system = () __fnsh_app_outer = ()
if (! $?path) set path = ()
foreach __fnsh_app_entry ($path:q)
  if ($__fnsh_app_entry:q =~ */fnsh-*/commands) then
    set __fnsh_app_outer = ($__fnsh_app_outer:q $__fnsh_app_entry:q)
  else
    set __fnsh_app_system = ($__fnsh_app_system:q $__fnsh_app_entry:q)
  endif
end
set -f path = ($__fnsh_app_folder:q/bin $__fnsh_app_system:q $__fnsh_app_folder:q/commands $__fnsh_app_outer:q)
unset __fnsh_app_system __fnsh_app_outer __fnsh_app_entry

if ($?prompt) then
  set __fnsh_app_precmd = "`alias precmd`"
  if ($%__fnsh_app_precmd == 0) then
    alias precmd 'source $__fnsh_app_folder:q/start/prompt.tcsh'
  else
    alias __fnsh_app_user_precmd $__fnsh_app_precmd:q
    alias precmd '__fnsh_app_user_precmd; source $__fnsh_app_folder:q/start/prompt.tcsh'
  endif
  unset __fnsh_app_precmd
endif
