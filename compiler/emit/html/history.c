/* What the spec says of the datasheet itself: its errata, its revisions, and the warnings that are waived. */
#include "emit/html/html.h"

static void write_erratum(Text *out, const Erratum *erratum) {
    Arena *arena = out->arena;
    text_printf(out, "<p class=\"lead\">%s %s</p>\n", html_mark(MARK_ERRATUM),
                html_text(arena, erratum->why));
    html_table_open(out, "changes", (const char *const[]){"Row", "Before", "Corrected", NULL});
    LIST_EACH (const Correction, correction, erratum->corrections)
        text_printf(out, "<tr><th scope=\"row\">%s</th><td>%s</td><td>%s</td></tr>\n",
                    html_name(arena, correction->path),
                    correction->printed != NULL ? html_text(arena, correction->printed) : "–",
                    html_text(arena, correction->value));
    html_table_close(out);
}

static void write_revisions(Text *out, const Panel *panel) {
    Arena *arena = out->arena;
    Text rows = {.arena = arena};
    LIST_EACH (const Revision, revision, panel->revisions) {
        text_printf(&rows, "<tr><th scope=\"row\">%s <small>%s</small></th><td>%s",
                    html_text(arena, revision->id),
                    revision->date != NULL ? html_text(arena, revision->date) : "",
                    revision->what != NULL ? html_text(arena, revision->what) : "");
        LIST_EACH (const Correction, was, revision->was)
            text_printf(&rows, "<p class=\"muted\"><code>%s</code> was <code>%s</code></p>",
                        html_text(arena, was->path), html_text(arena, was->value));
        text_add(&rows, "</td></tr>\n");
    }
    html_table(out, "Revisions", "changes", (const char *const[]){"Revision", "Change", NULL}, &rows);
}

static void write_waivers(Text *out, const Panel *panel) {
    Arena *arena = out->arena;
    Text rows = {.arena = arena};
    LIST_EACH (const Waiver, waiver, panel->waivers)
        text_printf(&rows, "<tr><th scope=\"row\">%s <small>%s</small></th><td>%s</td></tr>\n",
                    html_name(arena, waiver->rule),
                    waiver->path != NULL ? html_name(arena, waiver->path) : "",
                    html_text(arena, waiver->why));
    html_table(out, "Waived warnings", "changes", (const char *const[]){"Rule", "Reason", NULL}, &rows);
}

void html_history(Text *out, const Panel *panel) {
    if (panel->errata.count + panel->revisions.count + panel->waivers.count == 0)
        return;
    html_section_open(out, "history", "Errata and history");
    if (panel->errata.count > 0)
        html_heading(out, "Errata");
    LIST_EACH (const Erratum, erratum, panel->errata)
        write_erratum(out, erratum);
    write_revisions(out, panel);
    write_waivers(out, panel);
    html_section_close(out);
}
