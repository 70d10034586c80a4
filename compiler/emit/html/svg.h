/* What the drawings of the page are made of. Lengths are CSS pixels. Positions are worked out in whole
 * numbers, so that every machine rounds them alike. Colours and strokes come from the classes of svg_style().
 */
#ifndef PANELC_EMIT_HTML_SVG_H
#define PANELC_EMIT_HTML_SVG_H

#include "base/text.h"

#include <stdint.h>

typedef struct {
    double x;
    double y;
} Point;

typedef enum { ANCHOR_START, ANCHOR_MIDDLE, ANCHOR_END } Anchor;

/* An axis: the values from `low` to `high` lie between two positions. */
typedef struct {
    int64_t low;
    int64_t high;
    int32_t from_px;
    int32_t to_px;
    int64_t tick;     /* `low` is a multiple of it */
    int32_t exponent; /* a tick is labelled with its value times ten to this power */
    const char *title;
} Scale;

/* To a tenth of a pixel. */
double scale_position(const Scale *scale, int64_t value);

void svg_style(Text *out);

/* A drawing within a figure; a broad one scrolls. `id` is for links; `title` names it to a screen reader. */
void svg_open(Text *out, const char *id, const char *title, int32_t width, int32_t height);
void svg_close(Text *out);
/* A drawing of the usual width whose shapes take the classes of html_style(): pins, or EDID bytes. */
void svg_open_strip(Text *out, const char *title, int32_t height);
void svg_close_strip(Text *out);

void svg_line(Text *out, const char *style, Point from, Point to);
void svg_box(Text *out, const char *style, Point corner, Point opposite);
void svg_dot(Text *out, const char *style, Point centre, double radius);
/* `element` is "polyline" or "polygon". */
void svg_shape(Text *out, const char *element, const char *style, const Point *points, size_t count);
/* Any text, which is escaped; `at.y` is its middle. */
void svg_text(Text *out, const char *style, Point at, Anchor anchor, const char *text);
/* A level dimension line, with a head at `to_x`. */
void svg_arrow(Text *out, const char *style, double from_x, double to_x, double y);
/* The grid, frame, tick labels and titles of a plot. */
void svg_axes(Text *out, const Scale *x, const Scale *y);

/* Enough for the text in any usual sans-serif font. */
int32_t svg_text_width(const char *text);

/* An item of a <ul class="samples">: a sample of a style, and its meaning. */
typedef enum { SAMPLE_LINE, SAMPLE_ARROW, SAMPLE_BOX, SAMPLE_DOT } Sample;
void svg_legend_item(Text *out, Sample sample, const char *style, const char *meaning);
/* A paragraph of plain text beside a drawing. */
void svg_remark(Text *out, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
