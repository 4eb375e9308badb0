# What `fnsh init fish` defines. __fnsh_rows comes from src/caller/init/completion/table.ts.

function __fnsh_offer -a name code
    if not type -q $name; and not abbr -q $name
        eval "function $name; $code \$argv; end"
        __fnsh_register $name
    end
end

# As a function, fnsh would have its output buffered in a pipeline. So the program answers `fnsh init --check` itself,
# from this shell's id and the names that were left out. They are looked at again before such a command line.
function __fnsh_note_names --on-event fish_preexec
    set -q argv[1]; and not string match -q -- '*--check*' $argv[1]; and return
    set -l notes $fish_pid
    for name in $__fnsh_short_names
        if abbr -q $name
            set -a notes "$name:an abbreviation has the name"
        else if functions -q $name
            functions $name | string match -qr 'command fnsh |__fnsh_test'
            or set -a notes "$name:a function has the name ("(functions -D $name)")"
        else if command -q $name
            set -a notes "$name:a program has the name ("(command -s $name)")"
        else
            set -a notes "$name:it was removed"
        end
    end
    set -gx __fnsh_fish_names (string join \t -- $notes)
end

function __fnsh_test
    set -l __fnsh_line TEST:
    for __fnsh_word in $argv
        # The closing quote is in place before the substitution, which would drop a final newline.
        set -a __fnsh_line "'"(string replace -ar -- "'(?!\z)" "'\\\\''" "$__fnsh_word'" | string collect)
    end
    printf '%s\n' "$__fnsh_line"
    if set -q argv[1]
        $argv
    end
end

function __fnsh_register -a name
    complete -c $name -e
    complete -c $name -f -a '(__fnsh_complete)'
    complete -c $name -F -n 'contains @files (__fnsh_classify)'
end

# WORD ROW…
function __fnsh_kind -a word
    string match -rg -- '^'(string escape --style=regex -- $word)':([^:]+)' $argv[2..] ''
end

# Prints what the word at the cursor may be, then the rows that apply.
function __fnsh_classify
    set -l words (commandline -opc)
    set -l current (commandline -ct)
    set -l command (string replace -r '.*/' '' -- $words[1])
    set -e words[1]
    if test "$command" = fnsh; and set -q words[1]
        set command $words[1]
        set -e words[1]
    end
    set -l rows (__fnsh_rows $command)
    set -l open 1
    set -l kind
    while set -q open[1]; and string match -qr -- '^-[^$]+$' "$words[1]"
        test "$words[1]" = --; and set open
        set kind (__fnsh_kind (string replace -r -- '^-[^-].*(.)$' '-$1' $words[1])[1] $rows)
        set -e words[1]
        if set -q kind[1]; and set -q words[1]
            set -e words[1]
            set kind
        end
    end
    if set -q kind[1]
    else if set -q words[1]
        set kind (__fnsh_kind @rest $rows)
    else if set -q open[1]; and string match -q -- '--*=*' "$current"
        set kind (__fnsh_kind (string split -f1 = -- $current[1]) $rows)
    else if set -q open[1]; and string match -q -- '-*' "$current"
        set kind @options
    else if test "$command" = fnsh
        set kind @commands
    else
        set kind (__fnsh_kind @first $rows)
    end
    printf '%s\n' "$kind" $rows
end

function __fnsh_complete
    set -l rows (__fnsh_classify)
    set -l option (string match -r -- '^--[^=]*=' (commandline -ct))
    switch $rows[1]
        case @options
            string replace -rf -- '^(-[^:]*):[^:]*:' '$1'\t $rows[2..]
        case @commands
            string replace -rf -- '^([a-z][^:]*):[^:]*:' '$1'\t $rows[2..]
        case @programs
            __fish_complete_command
        case '@*' ''
        case '*'
            printf '%s\n' "$option"(string split ' ' -- $rows[1])
    end
end
