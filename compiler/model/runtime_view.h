/* The panel in the runtime's own structures. */
#ifndef PANELC_MODEL_RUNTIME_VIEW_H
#define PANELC_MODEL_RUNTIME_VIEW_H

#include "model/panel.h"

/* Fills the panel's link, supply, backlight and timing, all but the preferred mode. */
void runtime_view_fill(Panel *panel, Diagnostics *diagnostics);

/* The row of the timing table behind one of the first PANELRT_TIMING_FIGURES, and back. */
KeyId figure_key(enum panelrt_figure figure);
enum panelrt_figure key_figure(KeyId key); /* PANELRT_FIGURE_NONE for any other key */

/* Where each figure of an axis stands, counted from its active size. */
enum { AXIS_ACTIVE, AXIS_FRONT, AXIS_SYNC, AXIS_BACK, AXIS_BLANK, AXIS_TOTAL, AXIS_FIGURES };

/* Fills `bounded` from the limits and requirements. */
void timing_mark_bounds(struct panelrt_timing *timing);

#endif
