/* The table of bulk data cards. To support one more, give it a kind and a stage that reads it. */
#ifndef SP_EXCHANGE_DECK_KINDS_H
#define SP_EXCHANGE_DECK_KINDS_H

typedef enum {
    SP_CARD_GRID,
    SP_CARD_SOLID,
    SP_CARD_GRDSET,
    SP_CARD_CORD1,
    SP_CARD_CORD2,
    SP_CARD_PSOLID,
    SP_CARD_MATERIAL,
    SP_CARD_PARAM,
    SP_CARD_SPC,
    SP_CARD_SPC1,
    SP_CARD_SPCADD,
    SP_CARD_SPCD,
    SP_CARD_RBE,
    SP_CARD_MPC,
    SP_CARD_MPCADD,
    SP_CARD_FORCE,
    SP_CARD_FORCE1,
    SP_CARD_FORCE2,
    SP_CARD_PLOAD,
    SP_CARD_PLOAD4,
    SP_CARD_GRAV,
    SP_CARD_RFORCE,
    SP_CARD_LOAD,
    SP_CARD_CONM2,
    SP_CARD_TEMP,
    SP_CARD_TEMPD,
    SP_CARD_CONTACT,
    /* The rest are not read. These matter if a subcase selects their set: */
    SP_CARD_OTHER_SUPPORT,
    SP_CARD_OTHER_LOAD,
    SP_CARD_OTHER_TEMPERATURE,
    /* These, if any subcase has a body load, or temperatures: */
    SP_CARD_MASS,
    SP_CARD_THERMAL_MATERIAL,
    /* Never, and always: */
    SP_CARD_HARMLESS,
    SP_CARD_UNSUPPORTED,
    SP_CARD_UNKNOWN,
    SP_CARD_FIRST_UNREAD = SP_CARD_OTHER_SUPPORT
} sp_card_kind;

/* Each family numbers its sets apart from the others. */
typedef enum {
    SP_NO_SET,
    SP_SUPPORT_SET,
    SP_EQUATION_SET,
    SP_LOAD_SET,
    SP_TEMPERATURE_SET,
    SP_SET_FAMILIES
} sp_set_family;

typedef struct {
    const char *names;    /* blank-separated */
    int fields;           /* the most it may have; 0 for any number */
    sp_set_family family; /* of the set whose id is its first field */
} sp_card_type;

extern const sp_card_type sp_card_types[SP_CARD_UNKNOWN + 1];

sp_card_kind sp_card_kind_of(const char *name);

#endif
