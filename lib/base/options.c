#include "base/options.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

/* Read a finite number from the start of text. Returns what follows it, or NULL. */
static const char *read_number(const char *text, double *value)
{
    char *end = NULL;

    *value = strtod(text, &end);
    return end != text && isfinite(*value) ? end : NULL;
}

static sp_status misuse(const sp_option *option, const char *text, const char *wanted,
                        sp_error *err)
{
    return sp_fail(err, SP_EINPUT, "--%s takes %s, not '%s'", option->name, wanted, text);
}

static sp_status set_number(const sp_option *option, const char *text, sp_error *err)
{
    bool whole = option->kind == SP_OPTION_INT, fraction = option->kind == SP_OPTION_FRACTION;
    double value = 0;
    char wanted[128];
    const char *rest = read_number(text, &value);

    if (rest && fraction && *rest == '%') {
        value /= 100;
        rest++;
    }
    if (fraction)
        snprintf(wanted, sizeof wanted, "a fraction from %g%% to %g%%, written as 1%% or 0.01",
                 100 * option->low, 100 * option->high);
    else
        snprintf(wanted, sizeof wanted, "a %snumber from %.10g to %.10g", whole ? "whole " : "",
                 option->low, option->high);
    if (!rest || *rest || value < option->low || value > option->high ||
        (whole && value != floor(value)))
        return misuse(option, text, wanted, err);
    if (whole)
        *(int *)option->value = (int)value;
    else
        *(double *)option->value = value;
    return SP_OK;
}

static sp_status set_bytes(const sp_option *option, const char *text, sp_error *err)
{
    static const char units[] = "KMGT";
    double value = 0;
    const char *rest = read_number(text, &value);
    const char *unit = rest && *rest ? strchr(units, toupper((unsigned char)*rest)) : NULL;

    if (!unit || value <= 0 || (rest[1] && strcmp(rest + 1, "B") != 0))
        return misuse(option, text, "a size such as 500M or 8G", err);
    *(double *)option->value = ldexp(value, 10 * (int)(unit - units + 1));
    return SP_OK;
}

static sp_status set_point(const sp_option *option, const char *text, sp_error *err)
{
    sp_point_option *point = option->value;

    if (sp_text_numbers(text, point->x, 3) != 3)
        return misuse(option, text, "three numbers X,Y,Z", err);
    point->given = true;
    return SP_OK;
}

static sp_status set_choice(const sp_option *option, const char *text, sp_error *err)
{
    int position = sp_text_word_position(option->argument, '|', text);

    if (position < 0)
        return misuse(option, text, option->argument, err);
    *(int *)option->value = position;
    return SP_OK;
}

static sp_status set_value(const sp_option *option, const char *text, sp_error *err)
{
    if (option->kind == SP_OPTION_FLAG && text)
        return misuse(option, text, "no value", err);
    if (option->kind == SP_OPTION_FLAG) {
        *(bool *)option->value = true;
        return SP_OK;
    }
    if (!text)
        return sp_fail(err, SP_EINPUT, "--%s needs a value: %s", option->name, option->argument);
    switch (option->kind) {
    case SP_OPTION_BYTES:
        return set_bytes(option, text, err);
    case SP_OPTION_POINT:
        return set_point(option, text, err);
    case SP_OPTION_CHOICE:
        return set_choice(option, text, err);
    case SP_OPTION_TEXT:
        *(const char **)option->value = text;
        return SP_OK;
    case SP_OPTION_STEP:
        return SP_PUSH((sp_steps *)option->value, err, (sp_step){ option, text });
    default:
        return set_number(option, text, err);
    }
}

/* The option of a word such as name or name=value, and that value. */
static const sp_option *find_name(const sp_option *const tables[], const char *word,
                                  const char **attached)
{
    size_t length = strcspn(word, "=");

    *attached = word[length] ? word + length + 1 : NULL;
    for (; *tables; tables++)
        for (const sp_option *option = *tables; option->name; option++)
            if (strncmp(option->name, word, length) == 0 && !option->name[length])
                return option;
    return NULL;
}

/* The option of the first letter, and what follows it. */
static const sp_option *find_letter(const sp_option *const tables[], const char *word,
                                    const char **attached)
{
    *attached = word[1] ? word + 1 : NULL;
    for (; *tables; tables++)
        for (const sp_option *option = *tables; option->name; option++)
            if (option->letter == word[0])
                return option;
    return NULL;
}

sp_status sp_options_parse(const sp_option *const tables[], int argc, char **argv, int *operands,
                           sp_error *err)
{
    bool ended = false;

    *operands = 0;
    for (int i = 1; i < argc; i++) {
        char *word = argv[i];
        const char *text = NULL;
        if (ended || word[0] != '-' || !word[1]) {
            argv[++*operands] = word;
            continue;
        }
        ended = strcmp(word, "--") == 0;
        if (ended)
            continue;
        const sp_option *option = word[1] == '-' ? find_name(tables, word + 2, &text)
                                                 : find_letter(tables, word + 1, &text);
        /* Flags may share one dash, as in -qv. */
        while (option && word[1] != '-' && text && option->kind == SP_OPTION_FLAG) {
            set_value(option, NULL, err);
            option = find_letter(tables, text, &text);
        }
        if (!option)
            return sp_fail(err, SP_EINPUT, "unknown option '%s'; see --help", word);
        if (!text && option->kind != SP_OPTION_FLAG && i + 1 < argc)
            text = argv[++i];
        if (set_value(option, text, err) != SP_OK)
            return err->status;
    }
    return SP_OK;
}

void sp_options_print(const sp_option *table, FILE *out)
{
    enum { HELP_COLUMN = 26 };

    for (const sp_option *option = table; option->name; option++) {
        int width =
            option->letter ? fprintf(out, "  -%c, ", option->letter) : fprintf(out, "      ");
        width += fprintf(out, "--%s %s", option->name, option->argument ? option->argument : "");
        if (width >= HELP_COLUMN) {
            fputc('\n', out);
            width = 0;
        }
        fprintf(out, "%*s%s\n", HELP_COLUMN - width, "", option->help);
    }
}
