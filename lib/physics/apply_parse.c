/* From options to instructions: all that can be checked without the model. */
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "physics/apply_job.h"

/* Bit n: the action takes n numbers. */
static const unsigned char arity[] = {
    [SP_APPLY_SUBCASE] = 1 << 1,   [SP_APPLY_MATERIAL] = 1 << 2,
    [SP_APPLY_DENSITY] = 1 << 1,   [SP_APPLY_EXPANSION] = 1 << 1,
    [SP_APPLY_REFERENCE] = 1 << 1, [SP_APPLY_PRESSURE] = 1 << 1,
    [SP_APPLY_TRACTION] = 1 << 3,  [SP_APPLY_FORCE] = 1 << 3,
    [SP_APPLY_GRAVITY] = 1 << 3,   [SP_APPLY_TEMPERATURE] = 1 << 1 | 1 << 4,
};

/* Terms such as xy or z=0.1, parted by commas. */
static bool parse_support(sp_instruction *fix)
{
    for (const char *at = fix->text;; at++) {
        size_t letters = strspn(at, "xyz");
        const char *rest = at + letters;
        double value = 0;
        if (*rest == '=') {
            char *end = NULL;
            value = strtod(rest + 1, &end);
            rest = end == rest + 1 ? rest : end;
        }
        if (letters == 0 || !isfinite(value) || (*rest && *rest != ','))
            return false;
        for (size_t i = 0; i < letters; i++) {
            int axis = at[i] - 'x';
            if (fix->components >> axis & 1)
                return false;
            fix->components |= 1 << axis;
            fix->value[axis] = value;
        }
        at = rest;
        if (!*at)
            return true;
    }
}

/* What is wrong with the values, or NULL. */
static const char *fault_of(const sp_instruction *given)
{
    const double *value = given->value;

    if (given->action == SP_APPLY_MATERIAL && value[0] <= 0)
        return "Young's modulus must be positive";
    if (given->action == SP_APPLY_MATERIAL && (value[1] <= -1 || value[1] >= 0.5))
        return "Poisson's ratio must be above -1 and below 0.5";
    if (given->action == SP_APPLY_DENSITY && value[0] < 0)
        return "a density cannot be negative";
    if (given->action == SP_APPLY_SUBCASE &&
        (value[0] < 1 || value[0] > INT_MAX || value[0] != floor(value[0])))
        return "an id is a whole number from 1";
    if (given->action == SP_APPLY_LABEL && strlen(given->text) >= SP_LABEL_SIZE)
        return "a label has at most 127 bytes";
    if (sp_changes_material(given) && given->subcase >= 0)
        return "materials are the same in all subcases; give them before the first --subcase";
    return NULL;
}

static void parse_values(const sp_option *option, sp_instruction *given, sp_error *err)
{
    int count = sp_text_numbers(given->text, given->value, SP_COUNT(given->value));

    if (arity[given->action] && !(arity[given->action] >> count & 1))
        sp_fail(err, SP_EINPUT, "--%s takes %s, not '%s'", option->name, option->argument,
                given->text);
    if (given->action == SP_APPLY_FIX && !parse_support(given))
        sp_instruction_fail(given, err,
                            "a solid is held along x, y and z; name each at most once, as in xyz "
                            "or xy,z=0.1");
    const char *fault = fault_of(given);
    if (fault)
        sp_instruction_fail(given, err, "%s", fault);
}

/* A selection that nothing uses is a slip, such as a load put before its --on. */
static void check_selections_are_used(const sp_instructions *list, sp_error *err)
{
    for (int i = 0; i < list->count; i++) {
        bool used = list->at[i].action != SP_APPLY_ON;
        for (int k = i + 1; !used && k < list->count && list->at[k].on == i; k++)
            used = list->at[k].action != SP_APPLY_LABEL;
        if (!used)
            sp_instruction_fail(&list->at[i], err,
                                "nothing is applied there; follow it with --fix, --pressure or "
                                "the like");
    }
}

sp_status sp_instructions_parse(const sp_steps *steps, sp_instructions *list, sp_error *err)
{
    int on = -1, subcase = -1;

    if (steps->count == 0)
        return sp_fail(err, SP_EINPUT, "nothing to apply; see --help");
    for (int i = 0; i < steps->count; i++) {
        const sp_option *option = steps->at[i].option;
        sp_instruction given = { (sp_apply_action)option->low, option->name, steps->at[i].text,
                                 .subcase = subcase };
        parse_values(option, &given, err);
        if (err->status != SP_OK)
            return err->status;
        if (given.action == SP_APPLY_SUBCASE) {
            given.subcase = subcase = (int)given.value[0];
            on = -1;
        }
        given.on = on = given.action == SP_APPLY_ON ? i : on;
        SP_PUSH(list, err, given);
    }
    check_selections_are_used(list, err);
    return err->status;
}
