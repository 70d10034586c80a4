#include "emit/html.h"

void html_gamut(Text *out, const Panel *panel) {
    (void)out;
    (void)panel;
}
