/* The mode that outputs use. */
#ifndef PANELC_MODEL_PREFERRED_H
#define PANELC_MODEL_PREFERRED_H

#include "model/panel.h"

/* Sets panel->preferred and panel->timing.preferred. */
void preferred_mode_choose(Panel *panel);

#endif
