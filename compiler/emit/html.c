/* One page that needs no other file and no script. */
#include "emit/html.h"

#include "emit/describe.h"
#include "emit/writers.h"

static void (*const SECTIONS[])(Text *, const Panel *) = {html_power, html_frame, html_region, html_gamut};

void write_html(Text *out, const EmitJob *job) {
    const char *title = html_text(out->arena, describe_title(job));
    text_printf(out,
                "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\"/>\n"
                "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"/>\n"
                "<title>%s</title>\n<style>\n",
                title);
    html_style(out);
    text_printf(out, "</style>\n</head>\n<body>\n<header><h1>%s</h1></header>\n<main>\n", title);
    for (size_t index = 0; index < COUNT_OF(SECTIONS); index++)
        SECTIONS[index](out, job->panel);
    text_printf(out, "</main>\n<footer>%s</footer>\n</body>\n</html>\n",
                html_text(out->arena, describe_provenance(job->panel)));
}
