/* The power sequence as timing diagrams. Events are evenly spaced, and each row has a lane of its own next
 * to one of its traces, so that no two labels can meet. */
#include "emit/html.h"

#include "emit/power_chart.h"
#include "emit/svg.h"

enum { NAME_GAP = 8, LEAD = 12, TOP = 30, SWING = 15, TRACE_GAP = 9, LANE = 16, LEAST_PITCH = 18 };
enum { MOST_PITCH = 56, LABEL_GAP = 5, LABEL_COLUMNS = 12 };

typedef struct {
    const char *id;
    const char *title;
    const char *sequel; /* heads the events of the other direction */
} ChartName;

static const ChartName NAMES[CHART_COUNT] = {{"power-up", "Power-up", "then down"},
                                             {"power-down", "Power-down", "next up"},
                                             {"power-aside", "No part of power-up or power-down", ""}};

/* The stretch of a guide line, down from a trace or up to one. */
typedef struct {
    int32_t top;
    int32_t bottom;
} Reach;

typedef struct {
    const Chart *chart;
    int32_t left;
    int32_t pitch;
    int32_t width;
    int32_t height;
    int32_t trace_top[SIGNAL_COUNT];
    int32_t *lane_y; /* of each interval */
    Reach *guides;   /* of each event */
} Sheet;

static int32_t event_x(const Sheet *sheet, size_t place) {
    return sheet->left + LEAD + ((int32_t)place * sheet->pitch);
}

static size_t rank_of(const Chart *chart, SignalId signal) {
    size_t rank = 0;
    while (chart->signals.items[rank] != signal)
        rank++;
    return rank;
}

/* The trace that a row's lane lies under: the one above the lower of its two, or its only one. */
static size_t lane_rank(const Chart *chart, const Delay *row) {
    const size_t from = rank_of(chart, row->from.signal);
    const size_t to = rank_of(chart, row->to.signal);
    return from == to ? from : (from > to ? from : to) - 1;
}

static void reach_to(Reach *reach, int32_t y) {
    reach->top = y < reach->top ? y : reach->top;
    reach->bottom = y > reach->bottom ? y : reach->bottom;
}

/* A ramp is measured near its ends, and an edge in its middle. */
static int32_t event_y(const Sheet *sheet, Event event) {
    const int32_t top = sheet->trace_top[event.signal];
    if (!event_exists((Event){event.signal, PHASE_RISING}))
        return top + (SWING / 2);
    return event.phase == PHASE_ON || event.phase == PHASE_FALLING ? top + 2 : top + SWING - 2;
}

static void stack_lanes(Sheet *sheet) {
    const Chart *chart = sheet->chart;
    int32_t y = TOP;
    for (size_t rank = 0; rank < chart->signals.count; rank++) {
        sheet->trace_top[chart->signals.items[rank]] = y;
        y += SWING + (TRACE_GAP / 2);
        for (int pass = 0; pass < 2; pass++) { /* rows within the trace come nearest to it */
            for (size_t at = 0; at < chart->intervals.count; at++) {
                const Delay *row = chart->intervals.items[at].row;
                if (lane_rank(chart, row) != rank || (row->from.signal == row->to.signal) != (pass == 0))
                    continue;
                sheet->lane_y[at] = y + (LANE / 2);
                y += LANE;
            }
        }
        y += TRACE_GAP / 2;
    }
    sheet->height = y + 2;
}

static Sheet lay_out(Arena *arena, const Chart *chart) {
    Sheet sheet = {.chart = chart,
                   .lane_y = arena_alloc(arena, chart->intervals.count * sizeof(int32_t)),
                   .guides = arena_alloc(arena, chart->events.count * sizeof(Reach))};
    LIST_EACH (const SignalId, signal, chart->signals) {
        const int32_t left = svg_text_width(signal_of(*signal)->name) + NAME_GAP;
        sheet.left = left > sheet.left ? left : sheet.left;
    }
    const int32_t gaps = chart->events.count > 1 ? (int32_t)chart->events.count - 1 : 1;
    const int32_t margins = sheet.left + (2 * LEAD);
    const int32_t pitch = (HTML_SVG_WIDTH - margins) / gaps;
    sheet.pitch = pitch < LEAST_PITCH ? LEAST_PITCH : (pitch > MOST_PITCH ? MOST_PITCH : pitch);
    sheet.width = pitch < LEAST_PITCH ? margins + (gaps * sheet.pitch) : HTML_SVG_WIDTH;
    stack_lanes(&sheet);
    for (size_t place = 0; place < chart->events.count; place++) {
        const int32_t y = event_y(&sheet, chart->events.items[place]);
        sheet.guides[place] = (Reach){y, y};
    }
    for (size_t at = 0; at < chart->intervals.count; at++) {
        const Interval *interval = &chart->intervals.items[at];
        reach_to(&sheet.guides[interval->from], sheet.lane_y[at]);
        reach_to(&sheet.guides[interval->to], sheet.lane_y[at] - 4);
        reach_to(&sheet.guides[interval->to], sheet.lane_y[at] + 4);
    }
    return sheet;
}

static void draw_trace(Text *out, const Sheet *sheet, SignalId signal) {
    const Chart *chart = sheet->chart;
    const double high = sheet->trace_top[signal];
    const double low = high + SWING;
    const bool ramps = event_exists((Event){signal, PHASE_RISING});
    LIST(Point) points = {0};
    double level = low;
    for (size_t place = 0; place < chart->events.count; place++) {
        Event event = chart->events.items[place];
        if (signal == SIGNAL_BLACK && points.count > 0 &&
            event_equal(event, (Event){SIGNAL_PICTURE, PHASE_ON}))
            event = (Event){signal, PHASE_OFF}; /* the picture takes its place */
        if (event.signal != signal)
            continue;
        const double x = event_x(sheet, place);
        const double target = event.phase <= PHASE_ON ? high : low;
        const bool starts = !ramps || event.phase == PHASE_RISING || event.phase == PHASE_FALLING;
        const double run = ramps ? 4 : 1.5;
        if (points.count == 0) {
            level = high + low - target;
            *LIST_ADD(out->arena, points) = (Point){sheet->left, level};
        }
        if (starts)
            *LIST_ADD(out->arena, points) = (Point){x - run, level};
        if (ramps)
            *LIST_ADD(out->arena, points) = (Point){x, event_y(sheet, event)};
        if (!ramps || !starts) {
            level = target;
            *LIST_ADD(out->arena, points) = (Point){x + run, level};
        }
    }
    *LIST_ADD(out->arena, points) = (Point){sheet->width, level};
    *LIST_ADD(out->arena, points) = (Point){sheet->width, low};
    *LIST_ADD(out->arena, points) = (Point){sheet->left, low};

    const Signal *about = signal_of(signal);
    text_printf(out, "<g class=\"signal%s\"><title>%s</title>\n",
                about->kind == SIGNAL_KIND_SINK ? " by-sink" : "", html_text(out->arena, about->description));
    svg_text(out, "strong", (Point){0, (high + low) / 2}, ANCHOR_START, about->name);
    svg_shape(out, "polygon", "wash", points.items, points.count);
    svg_shape(out, "polyline", "trace", points.items, points.count - 2);
    text_add(out, "</g>\n");
}

static const char *bound_text(Arena *arena, const Cell *cell, const char *sign, const char *strict_sign) {
    if (!cell_known(cell))
        return arena_printf(arena, "%s TBD", sign);
    Cell plain = *cell;
    plain.strict = false;
    return arena_printf(arena, "%s %s", cell->strict ? strict_sign : sign,
                        cell_text(arena, &plain, TYP, MEASURE_DELAY));
}

/* "0.5–10 ms", "≥ 200 ms", "not stated". A typical value is shown only for want of a limit. */
static const char *limits_text(Arena *arena, const Cell *cells) {
    const Cell *min = &cells[MIN];
    const Cell *max = &cells[MAX];
    const char *least = bound_text(arena, min, "≥", ">");
    const char *most = bound_text(arena, max, "≤", "<");
    if (!cell_known(min) && !cell_known(max)) {
        if (cell_known(&cells[TYP]))
            return bound_text(arena, &cells[TYP], "typ.", "typ.");
        const bool promised =
            min->state == CELL_TBD || cells[TYP].state == CELL_TBD || max->state == CELL_TBD;
        return promised ? "TBD" : "not stated";
    }
    if (min->state == CELL_BLANK || max->state == CELL_BLANK)
        return cell_known(min) ? least : most;
    if (!cell_known(min) || !cell_known(max) || min->strict || max->strict)
        return arena_printf(arena, "%s, %s", least, most);
    const char *end = cell_text(arena, max, MAX, MEASURE_DELAY);
    if (decimal_compare(min->value, max->value) == 0)
        return end;
    return arena_printf(arena, "%s–%s", decimal_text(arena, decimal_trim(min->value)), end);
}

static bool has_limit(const Delay *row) {
    return cell_known(&row->fact.value.cells[MIN]) || cell_known(&row->fact.value.cells[MAX]);
}

static size_t guides_crossed(const Sheet *sheet, int32_t left, int32_t width, int32_t y) {
    size_t crossed = 0;
    for (size_t place = 0; place < sheet->chart->events.count; place++)
        crossed += event_x(sheet, place) >= left && event_x(sheet, place) <= left + width &&
                   sheet->guides[place].top < y + (LANE / 2) && sheet->guides[place].bottom > y - (LANE / 2);
    return crossed;
}

/* Beside the arrow, where the fewest guides cross it; or in the arrow, for want of room. */
static void draw_label(Text *out, const Sheet *sheet, size_t at, const char *label) {
    const Interval *interval = &sheet->chart->intervals.items[at];
    const bool forward = interval->from < interval->to;
    const int32_t start = event_x(sheet, forward ? interval->from : interval->to) - LABEL_GAP;
    const int32_t end = event_x(sheet, forward ? interval->to : interval->from) + LABEL_GAP;
    const int32_t width = svg_text_width(label);
    const int32_t y = sheet->lane_y[at];
    const char *style = interval->row->fact.value.origin.assumed != NULL ? "over inferred" : "over";
    const size_t after = end + width <= sheet->width ? guides_crossed(sheet, end, width, y) : SIZE_MAX;
    const size_t before = start >= width ? guides_crossed(sheet, start - width, width, y) : SIZE_MAX;
    if (after != SIZE_MAX && after <= before)
        svg_text(out, style, (Point){end, y}, ANCHOR_START, label);
    else if (before != SIZE_MAX)
        svg_text(out, style, (Point){start, y}, ANCHOR_END, label);
    else {
        const double middle =
            width + (4 * LABEL_GAP) < end - start ? (start + end) / 2.0 : sheet->width / 2.0;
        svg_box(out, "paper", (Point){middle - (width / 2.0), y - 2}, (Point){middle + (width / 2.0), y + 2});
        svg_text(out, style, (Point){middle, y}, ANCHOR_MIDDLE, label);
    }
}

static void draw_interval(Text *out, const Sheet *sheet, size_t at) {
    Arena *arena = out->arena;
    const Interval *interval = &sheet->chart->intervals.items[at];
    const Delay *row = interval->row;
    const Statement *value = &row->fact.value;
    const char *colour = row->by_sink ? "by-sink" : (has_limit(row) ? "by-host" : "faint");
    const char *about = arena_printf(arena, "%s: %s from %s to %s", row->label,
                                     statement_text(arena, value, TYPE_RANGE, MEASURE_DELAY),
                                     event_name(arena, row->from), event_name(arena, row->to));
    text_printf(out, "<g class=\"interval %s\"><title>%s</title>\n",
                interval->conflicts ? "at-fault" : colour, html_text(arena, about));
    svg_arrow(out,
              arena_printf(arena, "arrow%s%s", value->origin.assumed != NULL ? " inferred" : "",
                           has_limit(row) ? "" : " no-limit"),
              event_x(sheet, interval->from), event_x(sheet, interval->to), sheet->lane_y[at]);
    draw_label(out, sheet, at,
               arena_printf(arena, "%s\u2002%s%s%s", html_shorten(arena, row->label, LABEL_COLUMNS),
                            limits_text(arena, value->cells), row->by_sink ? " (sink)" : "",
                            interval->conflicts ? " (!)" : ""));
    text_add(out, "</g>\n");
}

static void draw_chart(Text *out, const Chart *chart, const ChartName *name) {
    const Sheet sheet = lay_out(out->arena, chart);
    svg_open(out, name->id, name->title, sheet.width, sheet.height);
    svg_text(out, "heading", (Point){0, 9}, ANCHOR_START, name->title);
    if (chart->own_events < chart->events.count) {
        const double x = event_x(&sheet, chart->own_events) - (sheet.pitch / 2.0);
        svg_box(out, "wash faint", (Point){x, 0}, (Point){sheet.width, sheet.height});
        const bool fits = x + svg_text_width(name->sequel) < sheet.width;
        svg_text(out, "faint", (Point){fits ? (x + sheet.width) / 2 : sheet.width - 2, 10},
                 fits ? ANCHOR_MIDDLE : ANCHOR_END, name->sequel);
    }
    for (size_t place = 0; place < chart->events.count; place++) {
        const Reach *guide = &sheet.guides[place];
        const double x = event_x(&sheet, place);
        if (guide->top < guide->bottom)
            svg_line(out, "guide", (Point){x, guide->top}, (Point){x, guide->bottom});
    }
    LIST_EACH (const SignalId, signal, chart->signals)
        draw_trace(out, &sheet, *signal);
    for (size_t at = 0; at < chart->intervals.count; at++)
        draw_interval(out, &sheet, at);
    svg_close(out);
}

static void write_legend(Text *out, const Chart charts[CHART_COUNT]) {
    bool by_sink = false;
    bool assumed = false;
    bool blank = false;
    bool conflicts = false;
    for (ChartId id = CHART_UP; id < CHART_COUNT; id++) {
        LIST_EACH (const Interval, interval, charts[id].intervals) {
            by_sink |= interval->row->by_sink;
            assumed |= interval->row->fact.value.origin.assumed != NULL;
            blank |= !has_limit(interval->row);
            conflicts |= interval->conflicts;
        }
    }
    text_add(out, "<ul class=\"samples\">\n");
    svg_legend_item(out, SAMPLE_ARROW, "by-host", "A limit that the host must keep");
    if (by_sink)
        svg_legend_item(out, SAMPLE_ARROW, "by-sink",
                        "(sink): the panel decides, and the host allows for it");
    if (assumed)
        svg_legend_item(out, SAMPLE_ARROW, "by-host inferred", "Dashed, in italics: the events are assumed");
    if (blank)
        svg_legend_item(out, SAMPLE_ARROW, "faint no-limit", "Hollow head: an order, with no limit stated");
    if (conflicts)
        svg_legend_item(out, SAMPLE_ARROW, "at-fault",
                        "(!): these limits cannot all be met. Do not use them");
    text_add(out, "</ul>\n");
}

void html_power(Text *out, const Panel *panel) {
    html_section_open(out, "power", "Power sequence");
    if (panel->delays.count == 0) {
        html_missing(out, "No power sequence is given.");
        html_section_close(out);
        return;
    }
    Chart charts[CHART_COUNT];
    power_charts(panel, charts);
    html_figure_open(out);
    for (ChartId id = CHART_UP; id < CHART_COUNT; id++)
        if (charts[id].intervals.count > 0)
            draw_chart(out, &charts[id], &NAMES[id]);
    write_legend(out, charts);
    html_figure_close(out, "Not to scale. A trace is high while its signal is on, whatever its voltage or "
                           "polarity. Ramps are measured at 10 % and 90 %. Events that no row joins are in "
                           "the order of the generated schedule.");
    html_section_close(out);
}
