# The .tcshrc of an app shell. tcsh has no option that names one, so HOME leads here and is given back at once.

set __fnsh_app_folder = $__fnsh_app_folder:q
if ($?__fnsh_app_borrowed) then
  setenv HOME $__fnsh_app_borrowed:q
else
  unsetenv HOME
  unset home
endif
unsetenv __fnsh_app_folder __fnsh_app_name __fnsh_app_commands __fnsh_app_borrowed

set __fnsh_app_file = /dev/null
if ($?home) then
  if (-r $home:q/.cshrc) set __fnsh_app_file = $home:q/.cshrc
  if (-r $home:q/.tcshrc) set __fnsh_app_file = $home:q/.tcshrc
endif
# An error in the user's file ends this one too, but not before the end of the line.
source $__fnsh_app_file:q; source $__fnsh_app_folder:q/start/finish.tcsh
