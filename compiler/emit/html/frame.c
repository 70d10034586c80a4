/* The line and the frame of the preferred mode, each as its four parts with data enable and sync. */
#include "emit/html/html.h"

#include "emit/html/svg.h"
#include "model/runtime_view.h"

enum { HEIGHT = 196, LEFT = 42, ACTIVE_WIDTH = 90, PART_WIDTH = 68, PART_COUNT = AXIS_BACK + 1 };
enum {
    BAR_TOP = 44,
    BAR_BOTTOM = 84,
    ENABLE_TOP = 96,
    SYNC_TOP = 122,
    SWING = 15,
    BLANK_Y = 163,
    TOTAL_Y = 187
};

typedef struct {
    const char *id;
    const char *title;
    const char *unit;
    const char *sync_name;
    enum panelrt_figure active;
    uint16_t positive;
    uint16_t negative;
} AxisName;

static const AxisName LINE = {"line",
                              "One line",
                              "px",
                              "hsync",
                              PANELRT_H_ACTIVE,
                              PANELRT_MODE_H_SYNC_POSITIVE,
                              PANELRT_MODE_H_SYNC_NEGATIVE};
static const AxisName FRAME = {"frame",
                               "One frame",
                               "lines",
                               "vsync",
                               PANELRT_V_ACTIVE,
                               PANELRT_MODE_V_SYNC_POSITIVE,
                               PANELRT_MODE_V_SYNC_NEGATIVE};

static const char *const PART_NAMES[PART_COUNT] = {"active", "front porch", "sync", "back porch"};

static double part_x(int part) {
    return part == AXIS_ACTIVE ? LEFT : LEFT + ACTIVE_WIDTH + ((part - 1) * PART_WIDTH);
}

/* Leaves its resting level during one part, if that has any length. */
static void draw_pulse(Text *out, const char *name, double top, int part, bool present, bool rests_high,
                       const char *style) {
    const double rest = rests_high ? top : top + SWING;
    const double pulse = rests_high == present ? top + SWING : top;
    const Point points[] = {{LEFT - 4, rest},          {part_x(part), rest},     {part_x(part), pulse},
                            {part_x(part + 1), pulse}, {part_x(part + 1), rest}, {HTML_SVG_WIDTH, rest}};
    svg_text(out, "strong", (Point){0, top + (SWING / 2.0)}, ANCHOR_START, name);
    svg_shape(out, "polyline", style, points, COUNT_OF(points));
}

static void draw_span(Text *out, int first_part, double y, const char *label) {
    const double right = part_x(PART_COUNT);
    svg_arrow(out, "by-host", part_x(first_part), right, y);
    svg_text(out, "over", (Point){(part_x(first_part) + right) / 2, y - 9}, ANCHOR_MIDDLE, label);
}

/* " · 14.92 µs", or nothing without a clock. */
static const char *duration_text(Arena *arena, Decimal pixels, int64_t clock_hz) {
    if (clock_hz <= 0)
        return "";
    const Decimal us = decimal_divide(decimal_shift(pixels, 6), decimal_of(clock_hz));
    const bool is_long = decimal_compare(us, decimal_of(1000)) >= 0;
    const Decimal shown = decimal_round(is_long ? decimal_shift(us, -3) : us, 2, ROUND_NEAREST);
    return arena_printf(arena, " · %s %s", decimal_text(arena, shown), is_long ? "ms" : "µs");
}

static void draw_parts(Text *out, const Panel *panel, const AxisName *name, ModeAxis axis, bool split) {
    const int32_t sizes[PART_COUNT] = {axis.active, axis.front, axis.sync, axis.back};
    for (int part = 0; part < PART_COUNT; part++) {
        const struct panelrt_range *range = &panel->timing.limits[(int)name->active + part];
        const bool stated = (range->known & PANELRT_HAS_TYP) && range->typ == (uint32_t)sizes[part];
        const bool derived = split && part != AXIS_ACTIVE && !stated;
        const char *colour = sizes[part] < 0 ? "at-fault" : (part == AXIS_ACTIVE ? "by-host" : "faint");
        const double middle = (part_x(part) + part_x(part + 1)) / 2;
        text_add(out, "<g class=\"portion\">\n");
        svg_box(out, arena_printf(out->arena, "part %s%s", colour, derived ? " inferred" : ""),
                (Point){part_x(part), BAR_TOP}, (Point){part_x(part + 1), BAR_BOTTOM});
        svg_text(out, "faint", (Point){middle, BAR_TOP - 10}, ANCHOR_MIDDLE, PART_NAMES[part]);
        svg_text(out, "heading", (Point){middle, BAR_TOP + (derived ? 13 : 20)}, ANCHOR_MIDDLE,
                 arena_printf(out->arena, "%d", sizes[part]));
        if (derived)
            svg_text(out, "inferred teal", (Point){middle, BAR_TOP + 28}, ANCHOR_MIDDLE, "derived");
        text_add(out, "</g>\n");
    }
}

static void draw_axis(Text *out, const Panel *panel, const AxisName *name) {
    Arena *arena = out->arena;
    const Mode *mode = &panel->preferred.mode;
    const bool vertical = name == &FRAME;
    const bool is_field = vertical && (mode->flags & PANELRT_MODE_INTERLACED);
    const ModeAxis axis = vertical ? mode->v : mode->h;
    const char *title = is_field ? "One field" : name->title;
    svg_open(out, name->id, title, HTML_SVG_WIDTH, HEIGHT);
    svg_text(out, "heading", (Point){0, 9}, ANCHOR_START,
             arena_printf(arena, "%s, in %s", title, name->unit));
    for (int part = 0; part <= PART_COUNT; part++) {
        const int32_t inner_end = part == AXIS_FRONT ? BLANK_Y : SYNC_TOP + SWING;
        svg_line(out, "guide", (Point){part_x(part), BAR_BOTTOM},
                 (Point){part_x(part), part % PART_COUNT == 0 ? TOTAL_Y + 4 : inner_end});
    }
    draw_parts(out, panel, name, axis, vertical ? panel->preferred.v_derived : panel->preferred.h_derived);
    const bool has_polarity = mode->flags & (name->positive | name->negative);
    draw_pulse(out, "video", ENABLE_TOP, AXIS_ACTIVE, true, false, "trace");
    draw_pulse(out, name->sync_name, SYNC_TOP, AXIS_SYNC, axis.sync > 0, mode->flags & name->negative,
               has_polarity ? "trace" : "trace dotted");
    if (!has_polarity)
        svg_text(out, "over faint", (Point){LEFT + 4, SYNC_TOP + 5}, ANCHOR_START, "polarity not stated");

    const Decimal pixels = decimal_of(vertical ? axis_total(mode->h) : 1);
    const Decimal half_line = is_field ? (Decimal){5, -1} : decimal_of(0);
    const int32_t spans[] = {axis_total(axis), axis_blank(axis)};
    for (int first = AXIS_ACTIVE; first <= AXIS_FRONT; first++) {
        const Decimal length = decimal_add(decimal_of(spans[first]), half_line);
        draw_span(out, first, first == AXIS_ACTIVE ? TOTAL_Y : BLANK_Y,
                  arena_printf(arena, "%s %s%s", first == AXIS_ACTIVE ? "total" : "blanking",
                               decimal_text(arena, length),
                               duration_text(arena, decimal_multiply(length, pixels), mode->pixel_clock_hz)));
    }
    svg_close(out);
}

void html_frame(Text *out, const Panel *panel) {
    const PreferredMode *preferred = &panel->preferred;
    html_section_open(out, "line-and-frame", "Line and frame");
    if (preferred->source == MODE_NONE) {
        html_missing(
            out, arena_printf(out->arena, "There is no preferred mode. It needs %s.", preferred->missing));
        html_section_close(out);
        return;
    }
    html_figure_open(out);
    draw_axis(out, panel, &LINE);
    draw_axis(out, panel, &FRAME);
    html_figure_close(
        out,
        arena_printf(
            out->arena, "Not to scale. The preferred mode, from %s.%s%s%s",
            preferred->source == MODE_FROM_EDID ? "the EDID's first timing" : "the timing table",
            preferred->h_derived || preferred->v_derived
                ? " A derived part is not stated: it is split from the total blanking."
                : "",
            preferred->clock_derived ? " The clock, and so every duration, is derived from the frame rate."
                                     : "",
            preferred->mode.flags & PANELRT_MODE_INTERLACED ? " Interlacing adds half a line to a field."
                                                            : ""));
    html_section_close(out);
}
