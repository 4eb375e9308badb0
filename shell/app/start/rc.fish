# Read by an app shell after the user's own configuration.

set -gu __fnsh_app_folder $__fnsh_app_folder
set -gu __fnsh_app_name $__fnsh_app_name
set -l commands (string split -n ' ' -- $__fnsh_app_commands)
set -e __fnsh_app_commands

# The commands go after the system's, but before those of an enclosing app shell.
set -l system
set -l outer
for entry in $PATH
    if contains -- $entry $__fnsh_app_folder/bin $__fnsh_app_folder/commands
        continue
    else if string match -q -- '*/fnsh-*/commands' $entry
        set -a outer $entry
    else
        set -a system $entry
    end
end
set -gx PATH $__fnsh_app_folder/bin $system $__fnsh_app_folder/commands $outer

status is-interactive; or exit 0

# Checked before each prompt, because a theme may define fish_prompt again.
function __fnsh_app_wrap_prompt --on-event fish_prompt
    functions -q fish_prompt; or return
    functions fish_prompt | string match -q '*__fnsh_app_user_prompt*'; and return
    functions -e __fnsh_app_user_prompt
    functions -c fish_prompt __fnsh_app_user_prompt
    function fish_prompt
        # The user's prompt runs first, while $status and $pipestatus are still those of the command.
        set -l lines (__fnsh_app_user_prompt $argv)
        set -l depth $__fnsh_app_name
        test -r $__fnsh_app_folder/prompt; and read depth <$__fnsh_app_folder/prompt
        printf '(%s) ' $depth
        printf '%s\n' $lines
    end
end

# Fails when there are no candidates, and fish then offers files.
function __fnsh_app_ask
    set -l words (commandline -opc)
    set words[1] (string replace -r '.*/' '' -- $words[1])
    test "$words[1]" = $__fnsh_app_name; and set -e words[1]
    set -l current (commandline -ct | string unescape)
    set -g __fnsh_app_candidates ($__fnsh_app_folder/bin/$__fnsh_app_name --complete $words "$current" </dev/null 2>/dev/null)
    set -q __fnsh_app_candidates[1]
end

for name in $__fnsh_app_name $commands
    functions -q $name; or builtin -q $name; and continue
    contains -- (command -s $name) $__fnsh_app_folder/bin/$name $__fnsh_app_folder/commands/$name; or continue
    complete -c $name -n __fnsh_app_ask -f -a '$__fnsh_app_candidates'
end
true
