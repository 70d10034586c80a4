#include "emit/html.h"

void html_power(Text *out, const Panel *panel) {
    (void)out;
    (void)panel;
}
