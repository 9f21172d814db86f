#include "exchange/deck_entry.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* digits x 10^exponent */
typedef struct {
    uint64_t digits;
    int exponent;
} decimal;

static bool is_digit(const char *at, const char *end)
{
    return at < end && *at >= '0' && *at <= '9';
}

/* Step over a sign, if there is one, and return it. */
static int take_sign(const char **at, const char *end)
{
    if (*at == end || (**at != '+' && **at != '-'))
        return 1;
    return *(*at)++ == '-' ? -1 : 1;
}

/* Append digits, of the whole part or of the fraction. Returns where they end. */
static const char *take_digits(const char *at, const char *end, bool fraction, decimal *value)
{
    for (; is_digit(at, end); at++) {
        bool fits = value->digits < UINT64_C(1000000000000000000);
        if (fits)
            value->digits = 10 * value->digits + (unsigned)(*at - '0');
        value->exponent += !fits - fraction;
    }
    return at;
}

/* All the text is an exponent: E3, D-3, or a bare +3 or -3. */
static bool take_exponent(const char *at, const char *end, decimal *value)
{
    int size = 0;

    if (sp_fold(*at) == 'E' || sp_fold(*at) == 'D')
        at++;
    int sign = take_sign(&at, end);
    if (at == end)
        return false;
    for (; is_digit(at, end) && size < 1000; at++)
        size = 10 * size + (*at - '0');
    value->exponent += sign * size;
    return at == end;
}

/* When both factors are exact doubles, one operation rounds correctly (Clinger, 1990). */
static double to_double(decimal value)
{
    static const double power[] = { 1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22 };
    char text[48];

    if (value.digits <= UINT64_C(1) << 53 && abs(value.exponent) <= 22)
        return value.exponent < 0 ? (double)value.digits / power[-value.exponent]
                                  : (double)value.digits * power[value.exponent];
    snprintf(text, sizeof text, "%" PRIu64 "e%d", value.digits, value.exponent);
    return strtod(text, NULL);
}

static sp_entry_kind parse_number(const char *start, const char *end, double *number)
{
    decimal value = { 0 };
    int sign = take_sign(&start, end);
    const char *at = take_digits(start, end, false, &value);
    bool whole = at == end, point = !whole && *at == '.';

    if (point)
        at = take_digits(at + 1, end, true, &value);
    if (at - start == point || (at < end && !take_exponent(at, end, &value)))
        return SP_ENTRY_WORD;
    *number = sign * to_double(value);
    return !isfinite(*number) ? SP_ENTRY_WORD : whole ? SP_ENTRY_INTEGER : SP_ENTRY_REAL;
}

/* What follows the star of *x or *(x). */
static sp_entry_kind parse_step(const char *start, const char *end, double *number)
{
    bool bracketed = end - start > 2 && *start == '(' && end[-1] == ')';
    sp_entry_kind kind = parse_number(start + bracketed, end - bracketed, number);

    if (kind == SP_ENTRY_WORD)
        return kind;
    return kind == SP_ENTRY_INTEGER ? SP_ENTRY_INTEGER_STEP : SP_ENTRY_REAL_STEP;
}

/* Most fields are a few digits and nothing else. */
static bool parse_plain_integer(const char *start, const char *end, double *number)
{
    int value = 0;

    if (end - start > 9)
        return false;
    for (; is_digit(start, end); start++)
        value = 10 * value + (*start - '0');
    *number = value;
    return start == end;
}

sp_entry sp_entry_parse(const char *start, const char *end, int place)
{
    sp_entry field = { .place = place };

    while (start < end && (*start == ' ' || *start == '\t'))
        start++;
    while (start < end && (end[-1] == ' ' || end[-1] == '\t'))
        end--;
    if (start == end)
        return field;
    if (parse_plain_integer(start, end, &field.number))
        field.kind = SP_ENTRY_INTEGER;
    else if (*start == '=' && end[-1] == '=' && end - start <= 2)
        field.kind = end - start == 1 ? SP_ENTRY_SAME : SP_ENTRY_REST;
    else if (*start == '*')
        field.kind = parse_step(start + 1, end, &field.number);
    else
        field.kind = parse_number(start, end, &field.number);
    for (int i = 0; field.kind == SP_ENTRY_WORD && i < (int)sizeof field.word; i++)
        field.word[i] = (char)(i < end - start ? sp_fold(start[i]) : '\0');
    return field;
}

sp_entry_text sp_entry_show(const sp_entry *field)
{
    sp_entry_text shown = { "" };

    if (field->kind == SP_ENTRY_WORD)
        memcpy(shown.text, field->word, sizeof field->word);
    else if (field->kind != SP_ENTRY_BLANK)
        snprintf(shown.text, sizeof shown.text, "%.15g", field->number);
    if (field->kind == SP_ENTRY_REAL && !strpbrk(shown.text, ".e"))
        shown.text[strlen(shown.text)] = '.';
    return shown;
}

bool sp_entry_equals(const sp_entry *a, const sp_entry *b)
{
    if (a->kind != b->kind)
        return false;
    return a->kind == SP_ENTRY_WORD ? memcmp(a->word, b->word, sizeof a->word) == 0
                                    : a->number == b->number;
}
