/* What `panelc mode` finds, apart from how it is asked and shown. */
#ifndef PANELC_CLI_MODE_ANSWER_H
#define PANELC_CLI_MODE_ANSWER_H

#include "model/panel.h"

/* A figure that was not asked for is 0. */
typedef struct {
    uint32_t pixel_clock_hz;
    uint32_t rate_millihz;
    const char *modeline;
} ModeRequest;

typedef struct {
    const Panel *panel;
    Diagnostics *diagnostics;
    bool found;
    Mode mode;
    const char *account;     /* where the mode comes from */
    uint32_t lane_rate_kbps; /* eDP; 0 when unknown */
    uint16_t load_permille;
} ModeAnswer;

/* Fills in an answer whose panel and diagnostics are set. */
void mode_answer(ModeAnswer *answer, ModeRequest request);

#endif
