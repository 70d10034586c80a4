/* The EDID as the model holds it: raw, or as the plain hex that edid-decode and `xxd -r -p` read. */
#include "emit/writers.h"

enum { BYTES_PER_LINE = 16 };

const char *lacks_edid(const Panel *panel) {
    if (panel->edid.size > 0)
        return NULL;
    return panel->edid_tbd ? "`edid` is TBD" : "the spec has no `edid` block";
}

void write_edid(Text *out, const EmitJob *job) {
    text_add_bytes(out, job->panel->edid.bytes, job->panel->edid.size);
}

void write_edid_hex(Text *out, const EmitJob *job) {
    const Edid edid = job->panel->edid;
    for (size_t at = 0; at < edid.size; at++) {
        if (at > 0 && at % PANELRT_EDID_BLOCK_SIZE == 0)
            text_add_char(out, '\n');
        text_printf(out, "%02x%c", edid.bytes[at], (at + 1) % BYTES_PER_LINE == 0 ? '\n' : ' ');
    }
}
