/* The pins of two connectors that stand for each other. */
#ifndef PANELC_DIFF_PINS_H
#define PANELC_DIFF_PINS_H

#include "diff/judge.h"

typedef struct {
    const Connector *sides[SIDE_COUNT];
    const Connector *named; /* the one whose name the paths take */
    const char *heading;
} ConnectorPair;

typedef LIST(ConnectorPair) ConnectorPairs;

/* NULL when the connector has no such pin. */
const Pin *connector_pin(const Connector *connector, uint32_t number);
/* `all` tells what else the board connects. */
void diff_pins(Diff *diff, const ConnectorPair *pair, const ConnectorPairs *all);

#endif
