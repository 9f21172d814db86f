# Write a deck whose cards are each on one free-field line again, in spellings chosen at random.
# Usage: awk -v seed=N -f respell.awk DECK

function pick(n) { return int(rand() * n) }

function blanks(n) { return n > 0 ? sprintf("%" n "s", "") : "" }

# The same digits with the point moved left, and an exponent to make up for it.
function shift_point(text,    sign, point, letters) {
    sign = sub(/^-/, "", text) ? "-" : pick(2) ? "+" : ""
    point = index(text, ".")
    split("+,E,E+,D,E+0", letters, ",")
    sub(/\./, "", text)
    return sign "." text letters[1 + pick(5)] point - 1
}

function respell_real(text, width,    forms, other) {
    if (text !~ /^-?[0-9]*\.[0-9]*$/)
        return text
    split(",+0,E0,D-0,0", forms, ",")
    other = pick(3) ? text forms[1 + pick(5)] : shift_point(text)
    return length(other) <= width ? other : text
}

# Write runs of ids, from field `first` on, with THRU.
function use_thru(first,    text, i, last) {
    text = $1
    for (i = 2; i <= NF; i++) {
        text = text "," $i
        for (last = i; i >= first && $(last + 1) == $last + 1 && pick(8);)
            last++
        if (last > i)
            text = text ",THRU," $(i = last)
    }
    $0 = text
}

# A field as a change to the one before. Whole numbers add without rounding.
function as_change(now, before) {
    if (now "" == before "")
        return now == "" ? "" : "="
    if (now ~ /^-?[0-9]+$/ && before ~ /^-?[0-9]+$/)
        return "*(" now - before ")"
    return now ~ /^-?[0-9]+\.$/ && before ~ /^-?[0-9]+\.$/ ? "*" now - before "." : now
}

# Write the card as changes to the card `text`.
function replicate(text,    before, changes, i) {
    split(text, before, ",")
    for (i = 2; i <= NF; i++)
        changes = changes "," as_change($i, before[i])
    if (changes == last_changes && pick(4)) {
        $0 = pick(2) ? "=1" : "=(1)"
        return
    }
    last_changes = changes
    if (pick(2) && split(text, before, ",") == NF)
        sub(/(,=)+$/, ",==", changes)
    $0 = (pick(2) ? "=" : $1) changes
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

!bulk { print (pick(2) || /LABEL|TITLE/ ? $0 : tolower($0)); bulk = /^BEGIN BULK/; next }

$1 == "SPC1" && !/THRU/ { use_thru(4) }

$1 == "RBE2" { use_thru(5) }

# A replica stays in one piece with the card before it.
{
    card = $0
    is_simple = NF <= 9 && !/THRU/
    if (is_simple && index(last_card, $1 ",") == 1 && pick(4)) {
        replicate(last_card)
        piece[pieces] = piece[pieces] write_line($1, 1, 2, 8, "")
        last_card = card
        next
    }
    last_card = is_simple ? card : ""
    last_changes = ""
}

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
