/* The frame rate of a mode: its pixel clock over the pixels of a frame. */
#include "internal.h"

enum { MILLIHZ_PER_HZ = 1000 };

uint32_t panelrt_mode_rate_millihz(const struct panelrt_mode *mode) {
    if (mode == NULL)
        return 0;
    uint32_t h_total = (uint32_t)mode->h_active + mode->h_front + mode->h_sync + mode->h_back;
    uint32_t v_total = (uint32_t)mode->v_active + mode->v_front + mode->v_sync + mode->v_back;
    if (v_total == 0 || h_total == 0)
        return 0;

    /* A field of an interlaced mode lasts half a line longer than its whole lines. */
    uint32_t half_lines = 2 * v_total + ((mode->flags & PANELRT_MODE_INTERLACED) != 0);
    uint64_t half_pixels = (uint64_t)h_total * half_lines;
    return panelrt_divide((uint64_t)mode->pixel_clock_hz * 2 * MILLIHZ_PER_HZ + half_pixels / 2, half_pixels);
}
