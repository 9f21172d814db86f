#include "adapt/causes.h"

const sp_cause_words sp_causes[SP_CAUSE_COUNT] = {
    [SP_SMOOTH] = { "smooth", "" },
    [SP_REENTRANT] = { "re-entrant-edge", "model the fillet that the real part has" },
    [SP_CLAMPED_EDGE] = { "clamped-edge", "model some of what holds the part, with its fillet" },
    [SP_SUPPORT_CHANGE] = { "support-change", "model some of what holds the part" },
    [SP_MATERIAL_JUNCTION] = { "material-junction", "model the real shape of the joint" },
    [SP_LOAD_EDGE] = { "load-edge", "let the load fade out toward its edge" },
    [SP_TOUCHING] = { "touching-parts", "join the parts over an area" },
    [SP_POINT_LOAD] = { "point-load", "spread the force over its real area" },
    [SP_LINE_LOAD] = { "line-load", "spread the force over its real area" },
    [SP_POINT_SUPPORT] = { "point-support", "hold the part over an area" },
    [SP_LINE_SUPPORT] = { "line-support", "hold the part over an area" },
    [SP_CUT] = { "cut", "cut out more elements" },
};
