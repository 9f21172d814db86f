# What the scripts share: options, messages, a scratch folder, signals and atomic output.
# A script sets $name, defines usage, set_flag and set_value, and sources this.
# shellcheck shell=sh disable=SC2034,SC2154,SC2317 # the script sets, reads and calls the rest

threads='' output='' quiet='' verbose='' input='' work='' draft='' job=''

die() {
    printf '%s: %s\n' "$name" "$*" >&2
    exit 2
}

set_option() {
    case $1 in
    --threads) threads=$2 ;;
    -o | --output) output=$2 ;;
    *) set_value "$1" "$2" || die "unknown option '$1'; see --help" ;;
    esac
    [ -n "$2" ] || die "$1 needs a value; see --help"
}

set_input() {
    [ -z "$input" ] || die "one input file at most, but '$1' follows '$input'; see --help"
    input=$1
}

parse() {
    while [ $# -gt 0 ]; do
        case $1 in
        -h | --help) usage && exit 0 ;;
        --version) solve --version | sed "s/^solve/$name/" && exit 0 ;;
        -q | --quiet) quiet=-q ;;
        -v | --verbose) verbose=-v ;;
        --) shift && break ;;
        --*=*) set_option "${1%%=*}" "${1#*=}" ;;
        -[!-]?*) set_option "${1%"${1#??}"}" "${1#??}" ;;
        -?*) set_flag "$1" || { set_option "$1" "${2-}" && shift; } ;;
        *) set_input "$1" ;;
        esac
        shift
    done
    for word; do set_input "$word"; done
    [ "$output" != - ] || output=''
    : "${input:=-}"
}

# check_count OPTION VALUE MOST
check_count() {
    case $2 in
    *[!0-9]* | 0* | ??????????*) ;;
    *) [ "$2" -gt "$3" ] || return 0 ;;
    esac
    die "$1 takes a whole number from 1 to $3, not '$2'"
}

# Each argument runs a filter with its options. A mistyped one is refused before any work is done.
check_stages() {
    for stage; do
        message=$("$stage" --version 2>&1) || die "${message#*: }"
    done
    [ -z "$threads" ] || export OMP_NUM_THREADS="$threads" # for the filters without the option
    [ "$input" != - ] || [ ! -t 0 ] || die 'name a deck or a model, or pipe one in; see --help'
}

filter() {
    tool=$1 && shift
    "$tool" ${quiet:+-q} ${verbose:+-v} "$@"
}

clean_up() {
    [ -z "$work" ] || rm -rf -- "$work"
    [ -z "$draft" ] || rm -f -- "$draft"
}

# End a process and all that it started.
end_job() {
    # shellcheck disable=SC2046 # the ids are words
    set -- "$1" $(cat "/proc/$1/task/$1/children" 2>/dev/null)
    kill "$1" 2>/dev/null
    shift
    for child; do end_job "$child"; done
}

interrupted() {
    [ -z "$job" ] || end_job "$job"
    clean_up
    trap - EXIT "$1"
    kill -s "$1" $$
}

# A shell sees a signal at once only while it waits for a job in the background.
interruptibly() {
    { "$@" <&3 3<&- & } 3<&0
    job=$!
    wait "$job"
    set -- $?
    job=''
    return "$1"
}

open_work() {
    trap clean_up EXIT
    for signal in HUP INT QUIT PIPE TERM ALRM USR1 USR2 XCPU; do
        # shellcheck disable=SC2064 # each trap is given its own name now
        trap "interrupted $signal" $signal
    done
    trap '' XFSZ # the write fails instead, and is reported
    [ ! -t 2 ] || { exec 9>&2 && export STRESSPIPE_PROGRESS=9; } # the filters' stderr is kept
    work=$(mktemp -d "${TMPDIR:-/tmp}/$name.XXXXXX") ||
        die 'cannot make a scratch folder; set TMPDIR'
    [ -n "$output" ] || return 0
    [ ! -d "$output" ] || die "cannot write $output: it is a folder"
    if [ -f "$output" ] || [ ! -e "$output" ]; then
        target=$(readlink -f -- "$output") || die "cannot write $output: its folder is missing"
        draft=$target.$$.$name
        true 2>/dev/null >"$draft" || die "cannot write $output: its folder is read-only"
    fi
}

is_model() {
    [ "$(od -A n -N 4 -t x1 <"$1" | tr -d ' ')" = 8953504d ]
}

# read_input FILE [OPTION...]: leave the model there; the options are for bdf2mesh. A pipe can be
# read only once, so it is copied.
read_input() {
    if [ "$input" != - ] && [ -f "$input" ] && [ -r "$input" ] && ! is_model "$input"; then
        filter bdf2mesh -o "$@" -- "$input"
        return
    fi
    [ ! -d "$input" ] || die "$input is a folder; name a deck or a model"
    [ "$input" = - ] || [ -r "$input" ] || die "cannot open $input: it is missing or unreadable"
    cat -- "$input" >"$work/input" || die "cannot write in $work; set TMPDIR"
    if is_model "$work/input"; then
        mv -- "$work/input" "$1"
    else
        filter bdf2mesh -o "$@" <"$work/input"
    fi
}

# The singularities of a model that have the highest computed stress.
report_singularities() {
    [ -n "$quiet" ] || mesh-dump singularities "$1" | LC_ALL=C awk -F '\t' '
        NR > 1 && $6 != "cut" && ++count <= 5 {
            printf "%s: %s at (%.6g, %.6g, %.6g), element %d, subcase %d, stress %.4g here\n",
                $9 ? "singular" : "maybe singular", $6, $3, $4, $5, $2, $1, $8
        }
        END { if (count > 5) printf "and %d more; see mesh-dump singularities\n", count - 5 }' >&2
}

write_output() {
    if [ -n "$draft" ]; then
        cat -- "$1" >"$draft" && mv -f -- "$draft" "$target"
    elif [ -n "$output" ]; then
        cat -- "$1" >"$output"
    else
        cat -- "$1"
    fi || die "cannot write ${output:-standard output}"
}
