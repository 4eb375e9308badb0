# Read before each prompt of an app shell, after the user's own precmd.

set __fnsh_app_depth = `/bin/cat $__fnsh_app_folder:q/prompt`
if ($prompt:q !~ *__fnsh_app_depth*) set prompt = '(%$__fnsh_app_depth) '$prompt:q
