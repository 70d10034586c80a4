/* The mode that outputs use. */
#ifndef PANELC_MODEL_PREFERRED_H
#define PANELC_MODEL_PREFERRED_H

#include "model/panel.h"

/* The mode of the timing table's typical values, whatever the EDID says. */
PreferredMode typical_mode(const Panel *panel);

/* Sets panel->preferred and panel->timing.preferred. */
void preferred_mode_choose(Panel *panel);

#endif
