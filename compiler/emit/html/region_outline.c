/* The region is cut at many frame rates. A cut is a few runs of legal clocks, whose ends are found by
 * halving, and neighbouring cuts with as many runs are joined. Where that number changes, the cuts come
 * closer. */
#include "emit/html/region_outline.h"

enum { CUTS = 64, CELLS = 32, PARTS_OF_PLOT = 2048 };

typedef struct {
    int64_t rate_millihz;
    LIST(Bounds) runs;
} Cut;

typedef struct {
    Arena *arena;
    const struct panelrt_timing *timing;
    Region region;
    int64_t rate_grain;
    int64_t clock_grain;
    LIST(Cut) cuts;
} Survey;

static bool has_mode(const struct panelrt_timing *timing, Region region, enum panelrt_figure figure,
                     Bounds bounds) {
    region.of[figure] = bounds;
    return !region_is_plainly_empty(timing, region);
}

static int64_t outermost(const struct panelrt_timing *timing, Region region, enum panelrt_figure figure,
                         bool highest, int64_t grain) {
    Bounds bounds = region.of[figure];
    while (bounds.high - bounds.low >= grain) {
        const int64_t middle = bounds.low + ((bounds.high - bounds.low) / 2);
        const Bounds halves[] = {{bounds.low, middle}, {middle + 1, bounds.high}};
        bounds = halves[has_mode(timing, region, figure, halves[highest]) ? highest : !highest];
    }
    return highest ? bounds.high : bounds.low;
}

Bounds region_extent(const struct panelrt_timing *timing, Region region, enum panelrt_figure figure) {
    return (Bounds){outermost(timing, region, figure, false, 1), outermost(timing, region, figure, true, 1)};
}

static Cut cut_at(const Survey *survey, int64_t rate_millihz) {
    Cut cut = {.rate_millihz = rate_millihz};
    Region region = survey->region;
    region.of[PANELRT_FRAME_RATE_MILLIHZ] = (Bounds){rate_millihz, rate_millihz};
    const Bounds all = region.of[PANELRT_PIXEL_CLOCK_HZ];
    const int64_t size = ((all.high - all.low) / CELLS) + 1;
    bool in_run = false;
    for (int64_t low = all.low; low <= all.high; low += size) {
        const Bounds cell = {low, low + size <= all.high ? low + size - 1 : all.high};
        const bool legal = has_mode(survey->timing, region, PANELRT_PIXEL_CLOCK_HZ, cell);
        if (legal && in_run)
            cut.runs.items[cut.runs.count - 1].high = cell.high;
        else if (legal)
            *LIST_ADD(survey->arena, cut.runs) = cell;
        in_run = legal;
    }
    LIST_EACH (Bounds, run, cut.runs) {
        region.of[PANELRT_PIXEL_CLOCK_HZ] = *run;
        run->low = outermost(survey->timing, region, PANELRT_PIXEL_CLOCK_HZ, false, survey->clock_grain);
        run->high = outermost(survey->timing, region, PANELRT_PIXEL_CLOCK_HZ, true, survey->clock_grain);
    }
    return cut;
}

static void advance_to(Survey *survey, Cut cut) {
    if (survey->cuts.count > 0) {
        const Cut last = survey->cuts.items[survey->cuts.count - 1];
        const int64_t gap = cut.rate_millihz - last.rate_millihz;
        if (gap == 0)
            return;
        if (last.runs.count != cut.runs.count && gap > survey->rate_grain) {
            advance_to(survey, cut_at(survey, last.rate_millihz + (gap / 2)));
            advance_to(survey, cut);
            return;
        }
    }
    *LIST_ADD(survey->arena, survey->cuts) = cut;
}

/* There along the lower ends of a run, and back along the upper. */
static void draw_band(Text *out, const char *style, const Cut *cuts, size_t count, size_t run,
                      const Scale *rate, const Scale *clock) {
    Point *points = arena_alloc(out->arena, 2 * count * sizeof *points);
    for (size_t at = 0; at < count; at++) {
        const double x = scale_position(rate, cuts[at].rate_millihz);
        points[at] = (Point){x, scale_position(clock, cuts[at].runs.items[run].low)};
        points[(2 * count) - 1 - at] = (Point){x, scale_position(clock, cuts[at].runs.items[run].high)};
    }
    svg_shape(out, "polygon", style, points, 2 * count);
}

static void draw_bands(Text *out, const char *style, const Survey *survey, const Scale *rate,
                       const Scale *clock) {
    const Cut *cuts = survey->cuts.items;
    for (size_t first = 0, end = 0; first < survey->cuts.count; first = end) {
        while (end < survey->cuts.count && cuts[end].runs.count == cuts[first].runs.count)
            end++;
        for (size_t run = 0; run < cuts[first].runs.count; run++)
            draw_band(out, style, &cuts[first], end - first, run, rate, clock);
    }
}

static void clip(Bounds *bounds, const Scale *scale) {
    bounds->low = bounds->low > scale->low ? bounds->low : scale->low;
    bounds->high = bounds->high < scale->high ? bounds->high : scale->high;
}

void region_outline(Text *out, const char *style, const char *rim, const struct panelrt_timing *timing,
                    Region region, const Scale *rate, const Scale *clock) {
    clip(&region.of[PANELRT_FRAME_RATE_MILLIHZ], rate);
    clip(&region.of[PANELRT_PIXEL_CLOCK_HZ], clock);
    if (region_is_empty(timing, region))
        return;
    Survey survey = {.arena = out->arena,
                     .timing = timing,
                     .region = region,
                     .rate_grain = ((rate->high - rate->low) / PARTS_OF_PLOT) + 1,
                     .clock_grain = ((clock->high - clock->low) / PARTS_OF_PLOT) + 1};
    const Bounds rates = region_extent(timing, region, PANELRT_FRAME_RATE_MILLIHZ);
    for (int64_t cut = 0; cut <= CUTS; cut++)
        advance_to(&survey, cut_at(&survey, rates.low + ((rates.high - rates.low) * cut / CUTS)));
    if (rim != NULL)
        draw_bands(out, rim, &survey, rate, clock);
    draw_bands(out, style, &survey, rate, clock);
}
