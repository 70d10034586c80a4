/* The figures of a detailed timing as they are stored: table 3.21. */
#ifndef PANELC_EDID_CONFORM_TIMING_H
#define PANELC_EDID_CONFORM_TIMING_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    int32_t active;
    int32_t blank; /* with both borders */
    int32_t front;
    int32_t sync;
    int32_t border;
    int32_t size_mm;
} StoredAxis;

typedef struct {
    int32_t clock_khz;
    StoredAxis h;
    StoredAxis v;
    bool interlaced;
} StoredTiming;

StoredTiming stored_timing(const uint8_t *bytes);

#endif
