/* panelc mode: checks a mode against a panel, or fits one to a clock, with the runtime's own functions. */
#include "cli/findings_json.h"
#include "cli/input.h"
#include "emit/describe.h"
#include "emit/modeline.h"
#include "import/modeline.h"
#include "model/runtime_view.h"
#include "model/verdict.h"

#include <string.h>

/* A figure that was not asked for is 0. */
typedef struct {
    uint32_t pixel_clock_hz;
    uint32_t rate_millihz;
    const char *modeline;
} Request;

typedef struct {
    const Panel *panel;
    Diagnostics *diagnostics;
    bool found;
    Mode mode;
    const char *account;     /* where the mode comes from */
    uint32_t lane_rate_kbps; /* eDP; 0 when unknown */
    uint16_t load_permille;
} Answer;

/* Reads a frequency as a whole number of 10^-shift Hz. A bare number below `least_bare_hz` is ambiguous. */
static Status read_frequency(const Call *call, OptionId option, int32_t shift, int64_t least_bare_hz,
                             const char *example, uint32_t *value) {
    const char *text = call->options[option];
    if (text == NULL)
        return STATUS_OK;
    const size_t digits = strspn(text, "0123456789.");
    const char *unit_name = text + digits + strspn(text + digits, " ");
    const Unit *hertz = unit_find("Hz");
    const Unit *unit = unit_name[0] != '\0' ? unit_find(unit_name) : hertz;
    Decimal number;
    int64_t whole = 0;
    if (!decimal_parse(text, digits, &number) || unit == NULL || !unit_converts(unit, hertz) ||
        (unit_name[0] == '\0' && decimal_compare(number, decimal_of(least_bare_hz)) < 0))
        return console_trouble("%s takes a frequency such as %s, not '%s'", option_of(option)->name, example,
                               text);
    if (!decimal_to_integer(decimal_shift(unit_convert(number, unit, hertz), shift), ROUND_NEAREST, &whole) ||
        whole < 1 || whole > UINT32_MAX)
        return console_trouble("%s %s is too %s", option_of(option)->name, text,
                               whole == 0 && number.exponent <= 0 ? "small" : "large");
    *value = (uint32_t)whole;
    return STATUS_OK;
}

static Status read_request(const Call *call, Request *request) {
    request->modeline = call->options[OPTION_MODELINE];
    if (request->modeline != NULL &&
        (call->options[OPTION_PIXEL_CLOCK] != NULL || call->options[OPTION_RATE] != NULL))
        return console_trouble(
            "--modeline checks a mode, and --pixel-clock and --rate fit one; give one or the other");
    const Status status =
        read_frequency(call, OPTION_PIXEL_CLOCK, 0, 1000000, "74.25MHz", &request->pixel_clock_hz);
    return status_worse(status,
                        read_frequency(call, OPTION_RATE, 3, 0, "60 or 59.94Hz", &request->rate_millihz));
}

static Span whole_input(const Answer *answer) {
    return (Span){.source = answer->panel->source};
}

/* Reports at the row or requirement that has the limit. */
static void report_limit(Answer *answer, bool broken, KeyId key, const Requirement *requirement,
                         const char *message) {
    const Panel *panel = answer->panel;
    Span span = whole_input(answer);
    const char *path = key != KEY_COUNT ? key_path(panel->arena, key) : "timing";
    if (requirement != NULL) {
        span = requirement->origin.span;
        path = requirement_path(panel->arena, requirement);
    } else if (key != KEY_COUNT && panel_has(panel, key)) {
        span = panel_value(panel, key)->origin.span;
    }
    report(answer->diagnostics, broken ? SEVERITY_ERROR : SEVERITY_WARNING,
           broken ? "mode_limit" : "mode_unstated", span, "%s", message)
        ->path = path;
}

static void report_verdict(Answer *answer, const struct panelrt_verdict *verdict, const char *lead) {
    const Panel *panel = answer->panel;
    report_limit(answer, verdict->breach != PANELRT_NO_LIMIT, figure_key(verdict->figure),
                 verdict->requirement != NULL ? clause_requirement(panel, verdict->requirement) : NULL,
                 arena_printf(panel->arena, "%s%s", lead, verdict_text(panel, verdict)));
}

static bool has_limits(const Panel *panel) {
    for (int figure = PANELRT_H_ACTIVE; figure < PANELRT_TIMING_FIGURES; figure++)
        if (figure != PANELRT_H_ACTIVE && figure != PANELRT_V_ACTIVE &&
            panel->timing.limits[figure].known != 0)
            return true;
    return panel->timing.requirement_count > 0;
}

static void judge_mode(Answer *answer) {
    const Panel *panel = answer->panel;
    struct panelrt_mode narrow;
    struct panelrt_verdict verdict;
    if (!mode_to_runtime(&answer->mode, &narrow)) {
        report_limit(answer, true, KEY_COUNT, NULL,
                     "the mode cannot be checked: its clock is above 4294 MHz, or a porch is negative");
        return;
    }
    const ModeBreaches breaches = mode_breaches(panel, &answer->mode);
    LIST_EACH (const ModeBreach, breach, breaches)
        report_limit(answer, true, breach->key, breach->requirement, breach->text);
    if (panelrt_mode_check(&panel->timing, &narrow, &verdict) == PANELRT_UNSTATED)
        report_verdict(answer, &verdict, "");
    else if (!has_limits(panel) &&
             (panel->timing.preferred == NULL ||
              memcmp(&answer->mode.h, &panel->preferred.mode.h, sizeof(ModeAxis)) != 0 ||
              memcmp(&answer->mode.v, &panel->preferred.mode.v, sizeof(ModeAxis)) != 0 ||
              answer->mode.pixel_clock_hz != panel->preferred.mode.pixel_clock_hz))
        report_limit(answer, false, KEY_COUNT, NULL,
                     "the input states no timing limits, so nothing says that the panel takes this mode");

    if (panel->link.kind == PANELRT_LINK_EDP &&
        panelrt_edp_rate(&panel->link, narrow.pixel_clock_hz, false, &answer->lane_rate_kbps,
                         &answer->load_permille) == PANELRT_OUT_OF_LIMITS)
        report_limit(answer, true, KEY_LINK_LANES, NULL,
                     "no rate that the panel takes carries this pixel clock on its lanes");
}

static void take_modeline(Answer *answer, const char *text) {
    const Source *source = source_from_bytes(answer->panel->arena, "--modeline", text, strlen(text));
    const ModelineList list = modeline_read(source, answer->diagnostics);
    if (list.count > 1)
        report_error(answer->diagnostics, "modeline", list.items[1].span, "give one modeline at a time");
    answer->found = list.count == 1;
    answer->account = "The mode that was given.";
    if (answer->found)
        answer->mode = list.items[0].mode;
}

static void take_preferred(Answer *answer) {
    const PreferredMode *preferred = &answer->panel->preferred;
    answer->found = preferred->source != MODE_NONE;
    answer->mode = preferred->mode;
    if (answer->found)
        answer->account = describe_preferred_mode(answer->panel);
    else
        report_error(answer->diagnostics, "missing", whole_input(answer),
                     "there is no preferred mode without %s", preferred->missing);
}

/* The clock that gives the rate with the preferred mode's totals, or the nearest legal one. */
static uint32_t clock_for_rate(const Panel *panel, uint32_t rate_millihz) {
    const Mode *mode = &panel->preferred.mode;
    const struct panelrt_range *limits = &panel->timing.limits[PANELRT_PIXEL_CLOCK_HZ];
    const Decimal pixels = decimal_of((int64_t)axis_total(mode->h) * axis_total(mode->v));
    const int64_t greatest = limits->known & PANELRT_HAS_MAX ? limits->max : UINT32_MAX;
    const int64_t least = limits->known & PANELRT_HAS_MIN ? limits->min : 1;
    int64_t clock_hz = 0;
    decimal_to_integer(decimal_multiply(pixels, (Decimal){rate_millihz, -3}), ROUND_NEAREST, &clock_hz);
    return (uint32_t)(clock_hz < least ? least : clock_hz > greatest ? greatest : clock_hz);
}

static void warn_of_other_rate(Answer *answer, uint32_t rate_millihz) {
    Arena *arena = answer->panel->arena;
    const Decimal wanted = {rate_millihz, -3};
    const Decimal rate = mode_rate_hz(&answer->mode);
    if (rate_millihz != 0 && decimal_compare(decimal_multiply(decimal_abs(decimal_subtract(rate, wanted)),
                                                              decimal_of(PANELRT_FRAME_RATE_SLACK)),
                                             wanted) > 0)
        report(answer->diagnostics, SEVERITY_WARNING, "mode_rate", whole_input(answer),
               "no legal mode at this clock is nearer to %s Hz than %s Hz",
               decimal_text(arena, decimal_trim(wanted)),
               decimal_text(arena, decimal_round(rate, 2, ROUND_NEAREST)))
            ->path = "timing.frame_rate";
}

static void fit_mode(Answer *answer, Request request) {
    const Panel *panel = answer->panel;
    if (request.pixel_clock_hz == 0) {
        take_preferred(answer);
        if (!answer->found)
            return;
        request.pixel_clock_hz = clock_for_rate(panel, request.rate_millihz);
    }
    struct panelrt_mode narrow;
    struct panelrt_verdict verdict;
    const enum panelrt_status status =
        panelrt_mode_fit(&panel->timing, request.pixel_clock_hz, request.rate_millihz, &narrow, &verdict);
    answer->found = status == PANELRT_OK || status == PANELRT_UNSTATED;
    if (answer->found) {
        answer->mode = mode_from_runtime(&narrow);
        answer->account = narrow.flags & PANELRT_MODE_DERIVED
                              ? "Derived: the blanking is fitted to the clock."
                              : describe_preferred_mode(panel);
        warn_of_other_rate(answer, request.rate_millihz != 0
                                       ? request.rate_millihz
                                       : panel->timing.limits[PANELRT_FRAME_RATE_MILLIHZ].typ);
    } else if (status == PANELRT_OUT_OF_LIMITS) {
        report_verdict(answer, &verdict, "no mode fits: ");
    } else {
        report_error(answer->diagnostics, "missing", whole_input(answer),
                     "fitting needs timing.h_active and timing.v_active, and timing.frame_rate or --rate");
    }
}

static bool has_link_clock(const Panel *panel) {
    return panel->link.kind == PANELRT_LINK_LVDS && panel->link.channels > 0;
}

static Decimal link_clock_hz(const Answer *answer) {
    return decimal_divide(decimal_of(answer->mode.pixel_clock_hz), decimal_of(answer->panel->link.channels));
}

static const char *scaled(Arena *arena, Decimal number, int32_t shift) {
    return decimal_text(arena, decimal_trim(decimal_shift(number, shift)));
}

static void write_axis(Text *out, const char *name, ModeAxis axis, const char *unit) {
    text_printf(out, "%-12s %d active + %d front + %d sync + %d back = %d %s\n", name, (int)axis.active,
                (int)axis.front, (int)axis.sync, (int)axis.back, (int)axis_total(axis), unit);
}

static void write_text(Text *out, const Answer *answer) {
    Arena *arena = out->arena;
    const Mode *mode = &answer->mode;
    text_add_visible(out, answer->account);
    text_printf(out, "\npixel clock  %s MHz\n", scaled(arena, decimal_of(mode->pixel_clock_hz), -6));
    if (has_link_clock(answer->panel))
        text_printf(out, "link clock   %s MHz on each LVDS channel\n",
                    scaled(arena, link_clock_hz(answer), -6));
    if (answer->lane_rate_kbps != 0)
        text_printf(out, "link         %u x %s Gbit/s, %s %% used\n", (unsigned)answer->panel->link.lanes,
                    scaled(arena, decimal_of(answer->lane_rate_kbps), -6),
                    scaled(arena, decimal_of(answer->load_permille), -1));
    text_printf(out, "frame rate   %s Hz\n",
                scaled(arena, decimal_round(mode_rate_hz(mode), 3, ROUND_NEAREST), 0));
    write_axis(out, "horizontal", mode->h, "px");
    write_axis(out, "vertical", mode->v, mode->flags & PANELRT_MODE_INTERLACED ? "lines a field" : "lines");
    text_printf(out, "%s\n", modeline_text(arena, mode));
}

static void write_json(Text *out, const Answer *answer) {
    json_t *root = json_pack("{s:o}", "mode", answer->found ? json_mode(&answer->mode) : json_null());
    if (answer->found)
        json_object_set_new(root, "modeline", json_text(modeline_text(out->arena, &answer->mode)));
    if (answer->found && has_link_clock(answer->panel))
        json_object_set_new(root, "link_clock_hz", json_decimal(link_clock_hz(answer)));
    if (answer->lane_rate_kbps != 0) {
        json_object_set_new(root, "lane_rate_kbps", json_integer(answer->lane_rate_kbps));
        json_object_set_new(root, "link_load_percent", json_decimal((Decimal){answer->load_permille, -1}));
    }
    json_t *findings = json_array();
    diagnostics_sort(answer->diagnostics);
    for (const Finding *finding = answer->diagnostics->first; finding != NULL; finding = finding->next)
        json_array_append_new(findings, json_finding(finding));
    json_object_set_new(root, "findings", findings);
    json_write(out, root);
    *answer->diagnostics = (Diagnostics){.arena = out->arena};
}

static void answer_request(Answer *answer, Request request) {
    if (request.modeline != NULL)
        take_modeline(answer, request.modeline);
    else if (request.pixel_clock_hz != 0 || request.rate_millihz != 0)
        fit_mode(answer, request);
    else
        take_preferred(answer);
    if (answer->found)
        judge_mode(answer);
}

Status mode_run(const Call *call) {
    Request request = {0};
    InputNames names = {0};
    Status status = status_worse(read_request(call, &request), input_names(call, 0, &names));
    if (status != STATUS_OK)
        return status;

    Input input;
    status = input_open(&input, call, &names.items[0]);
    Answer answer = {.panel = input.panel, .diagnostics = &input.diagnostics};
    if (status == STATUS_OK) {
        answer_request(&answer, request);
        status = input_judge(call, &input.diagnostics);
    }
    Text out = {.arena = &input.arena};
    if (call->options[OPTION_JSON] != NULL && status != STATUS_TROUBLE)
        write_json(&out, &answer);
    else if (status == STATUS_OK)
        write_text(&out, &answer);
    return input_close(&input, status_worse(status, console_print(&out)));
}
