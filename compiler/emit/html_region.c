#include "emit/html.h"

void html_region(Text *out, const Panel *panel) {
    (void)out;
    (void)panel;
}
