/* X11 modelines: bare, as cvt and gtf print them, as in xorg.conf, or as arguments of `xrandr --newmode`. */
#ifndef PANELC_IMPORT_MODELINE_H
#define PANELC_IMPORT_MODELINE_H

#include "base/diagnostics.h"
#include "edid/mode.h"

typedef struct {
    Mode mode;
    const char *label; /* or NULL */
    Span span;
} Modeline;

typedef LIST(Modeline) ModelineList;

/* Whether the first line that is no comment starts as a modeline does, or a later one has the keyword. */
bool modeline_recognise(const Source *source);

/* Every modeline in the text. A wrong one is reported under the rule `modeline`, and left out; so is a text
 * that has none. */
ModelineList modeline_read(const Source *source, Diagnostics *diagnostics);

#endif
