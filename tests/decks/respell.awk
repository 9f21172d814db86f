# Write a deck whose cards are each on one free-field line again, in spellings chosen at random.
# Usage: awk -v seed=N -f respell.awk DECK

function pick(n) { return int(rand() * n) }

function blanks(n) { return n > 0 ? sprintf("%" n "s", "") : "" }

function respell_real(text, width,    forms) {
    if (text !~ /^-?[0-9]*\.[0-9]*$/ || length(text) + 3 > width)
        return text
    split(",+0,E0,D-0,0", forms, ",")
    return text forms[1 + pick(5)]
}

function in_columns(text, width,    left) {
    left = pick(width - length(text) + 1)
    return blanks(left) text blanks(width - length(text) - left)
}

# Fields from `first` on, as one line. `head` is the card's name, or a marker without its sign.
function write_line(head, is_name, first, count, tail,    form, width, text, i, value) {
    form = pick(count == 8 ? 3 : 2) # free, fixed or tabs
    width = count == 8 ? 8 : 16
    if (is_name)
        text = head (count == 4 ? "*" : "")
    else
        text = (count == 4 ? "*" : head != "" || pick(2) ? "+" : "") head
    if (form == 1)
        text = sprintf("%-8s", text)
    for (i = first; i < first + count; i++) {
        value = respell_real($i, form == 2 ? 7 : width)
        text = text (form == 0 ? "," blanks(pick(2)) value : \
                     form == 1 ? in_columns(value, width) : "\t" value)
    }
    if (tail != "")
        text = text (form == 0 ? "," : form == 1 ? "" : "\t") "+" tail
    if (!pick(5))
        text = text " $ remark, with a comma"
    return (pick(3) ? text : tolower(text)) "\n" (pick(6) ? "" : pick(2) ? "\n" : "$ comment\n")
}

BEGIN { FS = ","; srand(seed) }

/^ENDDATA/ { next }

!bulk { print; bulk = /^BEGIN BULK/; next }

{
    head = $1
    for (first = 2; first <= NF; first += 8) {
        tail = first + 8 <= NF && pick(2) ? "M" ++markers : ""
        if (first == 2 || (head != "" && pick(2)))
            pieces++ # a continuation with a marker may be parted from its parent
        if (pick(3))
            text = write_line(head, first == 2, first, 8, tail)
        else
            text = write_line(head, first == 2, first, 4, "") write_line("", 0, first + 4, 4, tail)
        piece[pieces] = piece[pieces] text
        head = tail
    }
}

END {
    for (; pieces > 0; pieces--) {
        chosen = 1 + pick(pieces)
        printf "%s", piece[chosen]
        piece[chosen] = piece[pieces]
    }
    print "ENDDATA"
}
