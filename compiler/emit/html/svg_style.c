/* The look of the drawings. Whatever a colour tells, a dash or a word tells too, for print in grey. */
#include "emit/html/svg.h"

static const char *const rules[] = {
    "svg.drawn{font:11px var(--sans);color:var(--ink);fill:none;stroke-linejoin:round}",
    ".drawing{break-inside:avoid}",
    "@media screen{.broad{flex-basis:100%;overflow-x:auto}.broad svg{min-width:calc(var(--width)*1px)}}",
    "ul.samples{list-style:none;margin:.5rem 0;padding:0;font-size:.87rem}",
    "ul.samples li{display:flex;gap:.6rem;align-items:baseline;margin:.25rem 0}",
    "ul.samples svg{flex:none;position:relative;top:2px;width:28px;max-width:none}",
    "svg.drawn text{fill:currentColor;stroke:none}",
    "svg.drawn text.over{stroke:var(--paper);stroke-width:4;paint-order:stroke}",
    "svg.drawn .heading{font-size:13px;font-weight:600}",
    "svg.drawn .strong{font-weight:600}",
    "svg.drawn .faint,svg.drawn .no-limit{color:var(--muted)}",
    "svg.drawn .by-host{color:var(--blue)}",
    "svg.drawn .by-sink{color:var(--orange)}",
    "svg.drawn .at-fault{color:var(--red)}",
    "svg.drawn .rule{stroke:var(--rule)}",
    "svg.drawn .axis{stroke:var(--muted)}",
    "svg.drawn .guide{stroke:var(--muted);stroke-width:.6;opacity:.75}",
    "svg.drawn .trace{stroke:currentColor;stroke-width:1.6}",
    "svg.drawn .wash{fill:currentColor;opacity:.09}",
    "svg.drawn .foot,svg.drawn .shaft,svg.drawn .tip{stroke:currentColor;stroke-width:1.1}",
    "svg.drawn .tip{fill:currentColor}",
    "svg.drawn .no-limit .tip{fill:var(--paper)}",
    "svg.drawn .inferred .shaft{stroke-dasharray:3 2}",
    "svg.drawn text.inferred{font-style:italic}",
    "svg.drawn .part{stroke:currentColor;fill:currentColor;fill-opacity:.14}",
    "svg.drawn .part.inferred{stroke-dasharray:3 2;fill-opacity:.03}",
    "svg.drawn .rim{stroke:var(--green);stroke-width:3.5}",
    "svg.drawn .legal{color:var(--green);fill:currentColor;stroke:currentColor;stroke-width:.6}",
    "svg.drawn .legal{color:color-mix(in srgb,var(--green) 35%,var(--paper))}",
    "svg.drawn .framed{stroke:var(--green);stroke-width:1.5}",
    "svg.drawn .open{fill:var(--orange);fill-opacity:.17}",
    "svg.drawn .bound{stroke:currentColor;stroke-dasharray:5 3}",
    "svg.drawn .spot{fill:currentColor;stroke:var(--paper)}",
    "svg.drawn .ring{stroke:currentColor;stroke-width:1.4}",
    "svg.drawn .locus{stroke:var(--muted);fill:var(--muted);fill-opacity:.07}",
    "svg.drawn .dotted{stroke-dasharray:1 3;stroke-linecap:round;stroke-width:2}",
};

void svg_style(Text *out) {
    for (size_t at = 0; at < COUNT_OF(rules); at++)
        text_printf(out, "%s\n", rules[at]);
}
