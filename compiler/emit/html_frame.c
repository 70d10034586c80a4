#include "emit/html.h"

void html_frame(Text *out, const Panel *panel) {
    (void)out;
    (void)panel;
}
