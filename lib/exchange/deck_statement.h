/* The syntax and vocabulary of the executive and case control sections. */
#ifndef SP_EXCHANGE_DECK_STATEMENT_H
#define SP_EXCHANGE_DECK_STATEMENT_H

#include "exchange/deck_entry.h"

enum { SP_KEYWORD_SIZE = 32 };

typedef enum {
    SP_COMMAND_SUBCASE,
    SP_COMMAND_SUBCOM,
    SP_COMMAND_SUBSEQ,
    SP_COMMAND_SPC,
    SP_COMMAND_MPC,
    SP_COMMAND_GLUE,
    SP_COMMAND_LOAD,
    SP_COMMAND_TEMPERATURE,
    SP_COMMAND_TITLE,
    SP_COMMAND_SUBTITLE,
    SP_COMMAND_LABEL,
    SP_COMMAND_SOLUTION,
    SP_COMMAND_PARAM,
    SP_COMMAND_OUTPUT,
    SP_COMMAND_OTHER_CASE, /* opens a kind of subcase that is unsupported */
    SP_COMMAND_REMARK,     /* free text, which a final comma does not continue */
    SP_COMMAND_HARMLESS,
    SP_COMMAND_UNKNOWN
} sp_command;

/* KEYWORD(OPTION,...) = value */
typedef struct {
    sp_command command;
    char keyword[SP_KEYWORD_SIZE], option[SP_KEYWORD_SIZE]; /* in upper case */
    const char *value;                                      /* points into the line */
} sp_statement;

sp_statement sp_statement_parse(const char *line);

/* Whether a line among the control statements can only be a bulk data card. */
bool sp_statement_is_card(const sp_statement *statement, const char *line);

/* Copy the letters and digits at the start of `text`, in upper case. Returns where they end. */
const char *sp_take_keyword(const char *text, char keyword[SP_KEYWORD_SIZE]);

/* Whether `word` is one of the blank-separated `keywords`, or four or more of its first letters. */
bool sp_abbreviates(const char *word, const char *keywords);

/* The next of the values that commas or blanks separate; blank at the end. Moves `text` past it. */
sp_entry sp_take_value(const char **text, int place);

#endif
