/* The rules that are applied while an input is read or an output written, listed so that each has its line
 * of explanation. --force gets past none of their errors. */
#include "check/rule.h"

const Rule reading_rules[] = {
    {"input", SEVERITY_ERROR, NULL, {NULL}, "The file is of no kind that panelc reads"},
    {"syntax", SEVERITY_ERROR, NULL, {NULL}, "The text does not follow the grammar"},
    {"structure", SEVERITY_ERROR, NULL, {NULL}, "A statement has the wrong form for its place"},
    {"unknown_key", SEVERITY_ERROR, NULL, {NULL}, "A section, key or path does not exist"},
    {"unit", SEVERITY_ERROR, NULL, {NULL}, "A unit is unknown, missing or of the wrong dimension"},
    {"value", SEVERITY_ERROR, NULL, {NULL}, "A value is of the wrong kind, or does not fit its field"},
    {"duplicate", SEVERITY_ERROR, NULL, {NULL}, "A key is given twice from one section"},
    {"limit", SEVERITY_ERROR, NULL, {NULL}, "The input is past one of panelc's own limits"},
    {"revision", SEVERITY_ERROR, NULL, {NULL}, "The revision asked for is not in the spec"},
    {"missing", SEVERITY_ERROR, NULL, {NULL}, "The spec lacks what the format needs; a note in `build`"},
    {"edid_bytes", SEVERITY_ERROR, NULL, {NULL}, "EDID bytes are missing, surplus or at the wrong address"},
    {"edid_checksum", SEVERITY_ERROR, NULL, {NULL}, "An EDID block's checksum is wrong"},
    {"unused_erratum", SEVERITY_WARNING, NULL, {NULL}, "An erratum changes nothing"},
    {"unused_accept", SEVERITY_WARNING, NULL, {NULL}, "A waiver matches nothing"},
    {0},
};
