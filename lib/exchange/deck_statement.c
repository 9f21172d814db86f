#include "exchange/deck_statement.h"

#include <ctype.h>
#include <string.h>

#include "exchange/deck_kinds.h"
#include "exchange/deck_text.h"

static const char harmless[] =
    /* file management and executive control */
    "NASTRAN ASSIGN INIT DBSETDEL ACQUIRE PROJECT TIME DIAG CEND GEOMCHECK DOMAINSOLVER CHKPNT "
    "SYSSETTING "
    /* printing, and checks */
    "ECHO ECHOON ECHOOFF LINES MAXLINES PAGE SET SETS VOLUME SURFACE FORMAT SCREEN POST MAXMIN "
    "AUTOSPC GROUNDCHECK WEIGHTCHECK ELSUM ELDATA RIGID SMETHOD "
    /* output requests */
    "DISPLACEMENTS VECTOR VELOCITY ACCELERATION STRESSES ELSTRESS STRAINS ELSTRAIN FORCES "
    "ELFORCES SPCFORCES MPCFORCES GPFORCES OLOAD ESE EKE EDE GPKE GPSTRESS GPSTRAIN STRFIELD "
    "GPSDCON ELSDCON NLSTRESS BOUTPUT BCRESULTS BGRESULTS THERMAL FLUX MEFFMASS "
    /* read only by other solutions */
    "METHOD CMETHOD NLPARM TSTEP TSTEPNL FREQUENCY DLOAD SDAMPING";

/* Earlier rows win, so SUBC is a SUBCASE. */
static const char *const keywords_of[SP_COMMAND_UNKNOWN] = {
    [SP_COMMAND_SUBCASE] = "SUBCASE",
    [SP_COMMAND_SUBCOM] = "SUBCOM",
    [SP_COMMAND_SUBSEQ] = "SUBSEQ",
    [SP_COMMAND_SPC] = "SPC",
    [SP_COMMAND_MPC] = "MPC",
    [SP_COMMAND_GLUE] = "BGSET BCONTACT",
    [SP_COMMAND_LOAD] = "LOAD",
    [SP_COMMAND_TEMPERATURE] = "TEMPERATURE",
    [SP_COMMAND_TITLE] = "TITLE",
    [SP_COMMAND_SUBTITLE] = "SUBTITLE",
    [SP_COMMAND_LABEL] = "LABEL",
    [SP_COMMAND_SOLUTION] = "SOL SOLUTION APP ANALYSIS",
    [SP_COMMAND_PARAM] = "PARAM",
    [SP_COMMAND_OUTPUT] = "OUTPUT",
    [SP_COMMAND_OTHER_CASE] = "SYM SYMCOM REPCASE",
    [SP_COMMAND_REMARK] = "ID",
    [SP_COMMAND_HARMLESS] = harmless,
};

const char *sp_take_keyword(const char *text, char keyword[SP_KEYWORD_SIZE])
{
    int length = 0;

    for (text = sp_skip_blanks(text); isalnum((unsigned char)*text); text++)
        if (length < SP_KEYWORD_SIZE - 1)
            keyword[length++] = sp_fold(*text);
    keyword[length] = '\0';
    return sp_skip_blanks(text);
}

bool sp_abbreviates(const char *word, const char *keywords)
{
    if (strlen(word) < 4)
        return sp_word_is_listed(word, keywords);
    for (const char *at = keywords; (at = strstr(at, word)); at++)
        if (at == keywords || at[-1] == ' ')
            return true;
    return false;
}

sp_statement sp_statement_parse(const char *line)
{
    sp_statement statement = { 0 };
    const char *at = sp_take_keyword(line, statement.keyword);

    while (statement.command < SP_COMMAND_UNKNOWN &&
           !sp_abbreviates(statement.keyword, keywords_of[statement.command]))
        statement.command++;
    if (*at == '(' && strchr(at, ')')) {
        sp_take_keyword(at + 1, statement.option);
        at = sp_skip_blanks(strchr(at, ')') + 1);
    }
    statement.value = sp_skip_blanks(at + (*at == '='));
    return statement;
}

sp_entry sp_take_value(const char **text, int place)
{
    const char *start = *text + strspn(*text, ",= \t");

    *text = start + strcspn(start, ",= \t");
    return sp_entry_parse(start, *text, place);
}

bool sp_statement_is_card(const sp_statement *statement, const char *line)
{
    const char *rest = statement->value;

    if (sp_card_kind_of(statement->keyword) == SP_CARD_UNKNOWN || strpbrk(line, "=("))
        return false;
    if (statement->command == SP_COMMAND_UNKNOWN || *rest == '*')
        return true;
    /* LOAD, SPC and others are both, but as commands they have one value. */
    sp_take_value(&rest, 0);
    return statement->command != SP_COMMAND_PARAM && *rest != '\0';
}
