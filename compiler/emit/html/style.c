/* The page's style sheet. It holds no `<` and no `&`, which HTML and XML would read differently.
 *
 * A shape in a drawing takes one colour (red, orange, yellow, green, teal, blue, purple, grey, muted; else
 * that of the text) and one paint:
 *   line   a stroke, also `thin`, `thick` or `dashed`    grid   a faint stroke
 *   area   a tint with an outline                        tint   a tint alone
 *   solid  a full fill                                   paper  the page's background
 * Text takes a colour, and `small`, `bold`, `mono`, `middle`, `end` or `halo`. */
#include "emit/html/html.h"

static const char COLOURS[] =
    ":root{color-scheme:light dark;--paper:#fff;--card:#f5f7fa;--ink:#1a2230;--muted:#566173;--rule:#d9dee7;"
    "--red:#c0262d;--orange:#ad4e00;--yellow:#856400;--green:#18753c;--teal:#08727e;--blue:#1d5bc7;"
    "--purple:#7a3fc0;--grey:#566173;--sans:system-ui,'Segoe UI',Roboto,'Liberation Sans',Arial,sans-serif;"
    "--mono:ui-monospace,Menlo,Consolas,'Liberation Mono','DejaVu Sans Mono',monospace}\n"
    "@media screen and (prefers-color-scheme:dark){:root{--paper:#11151c;--card:#1a202a;--ink:#e4e8ef;"
    "--muted:#9ca7b8;--rule:#303947;--red:#ff8585;--orange:#ffab61;--yellow:#e3c55a;--green:#68d391;"
    "--teal:#56cfdc;--blue:#82b1ff;--purple:#c5a0ff;--grey:#9ca7b8}}\n"
    ".red{color:var(--red)}.orange{color:var(--orange)}.yellow{color:var(--yellow)}\n"
    ".green{color:var(--green)}.teal{color:var(--teal)}.blue{color:var(--blue)}\n"
    ".purple{color:var(--purple)}.grey{color:var(--grey)}.muted{color:var(--muted)}\n";

static const char PAGE[] =
    "*{box-sizing:border-box}\n"
    "body{max-width:62rem;margin:0 auto;padding:2rem 1rem;background:var(--paper);color:var(--ink);"
    "font:15px/1.5 var(--sans);overflow-wrap:anywhere;-webkit-text-size-adjust:100%}\n"
    "h1{margin:0;font-size:2.2rem;line-height:1.15;letter-spacing:-.02em}\n"
    "h2{margin:3rem 0 1rem;padding-bottom:.4rem;border-bottom:2px solid var(--ink);font-size:1.35rem}\n"
    "h3{margin:1.8rem 0 .5rem;font-size:1.05rem}\n"
    "p{margin:.5rem 0}a{color:var(--blue)}code,.mono{font-family:var(--mono)}code{font-size:.9em}\n"
    "nav{display:flex;flex-wrap:wrap;gap:.3rem 1.1rem;margin-top:1.2rem}nav a{text-decoration:none}\n"
    "footer{margin-top:3rem;padding-top:.6rem;border-top:1px solid var(--rule)}\n"
    "footer,figcaption{color:var(--muted);font-size:.87rem}\n"
    ".missing{padding:.6rem .9rem;border:1px dashed var(--muted);border-radius:6px;color:var(--muted)}\n"
    "figure{display:flex;flex-wrap:wrap;gap:1rem 2.5rem;align-items:flex-start;margin:1rem 0}\n"
    "figure>*{flex:1 1 19rem;min-width:0}figcaption{flex-basis:100%}\n"
    ".mark{padding:0 .35em;border:1px solid;border-radius:4px;font:600 .75rem/1.3 var(--sans);"
    "white-space:nowrap}\n"
    ".erratum{color:var(--red)}.tbd{color:var(--orange)}.derived{color:var(--teal)}"
    ".assumed{color:var(--purple)}\n"
    "table{width:100%;border-collapse:collapse;font-size:.9rem;font-variant-numeric:tabular-nums}\n"
    "th,td{padding:.35rem .5rem;border-bottom:1px solid "
    "var(--rule);text-align:left;vertical-align:baseline}\n"
    "thead th{background:var(--card);color:var(--muted);font-size:.8rem;white-space:nowrap}\n"
    "tbody th{font-weight:400}.number{text-align:right}\n";

static const char PARTS[] =
    "small{color:var(--muted);font-size:.8rem;font-weight:400}\n"
    ".facts{display:grid;grid-template-columns:repeat(4,1fr);gap:.6rem;margin:1.4rem 0 1rem}\n"
    ".facts div{padding:.6rem .8rem;border-radius:8px;background:var(--card)}\n"
    ".facts dt{color:var(--muted);font-size:.8rem}.facts dd{margin:0;font-size:1.05rem;font-weight:600}\n"
    ".facts span{display:inline-block}"
    ".facts small,.limits th small,.changes th small{display:block}\n"
    ".key{display:flex;flex-wrap:wrap;gap:.3rem 1.1rem;font-size:.87rem}.lead{margin-top:1.2rem}\n"
    ".chip{display:inline-block;min-width:1.9em;border:1px solid;border-radius:3px;text-align:center;"
    "font:600 .75rem/1.4 var(--sans);background:color-mix(in srgb,currentColor 16%,transparent)}\n"
    ".housing{fill:var(--card);stroke:var(--muted)}.byte{font-size:11px}\n"
    ".parts th,.parts td,.fields th,.fields td{padding:.2rem .4rem}\n"
    ".columns{columns:21rem;column-gap:2.5rem}\n"
    ".fields{margin-bottom:1.2rem;break-inside:avoid;font-size:.85rem}\n"
    ".fields caption{padding:.3rem .4rem;background:var(--card);font-weight:600;text-align:left}\n"
    ".fields th{min-width:9rem}.fields td{text-align:right}\n"
    ".fields .address{width:4rem;color:var(--muted);font-size:.75rem;text-align:left;white-space:nowrap}\n"
    ".fields .address:empty{width:0;padding:0}\n"
    ".rows,.changes{table-layout:fixed}.rows th:first-child,.changes th:first-child{width:27%}\n"
    ".limits thead th{width:8%}.values thead th{width:32%}\n"
    ".rows thead th:nth-last-child(2){width:10%}.rows thead th:last-child{width:31%}\n"
    ".limits .number,.single,.words{padding-inline:0;text-align:center}\n"
    ".source,.notes,.unit{color:var(--muted);font-size:.82rem}td p{margin:0 0 .15rem}\n"
    ".flagged{box-shadow:inset 3px 0 var(--flag)}\n";

/* What a row means, its section and its notes go below its figures. */
static const char PHONE[] =
    "@media screen and (max-width:46rem){h1{font-size:1.7rem}.facts{grid-template-columns:1fr 1fr}"
    ".facts dd{font-size:1rem}\n"
    ".rows,.rows thead,.rows tbody{display:block;font-size:.82rem}\n"
    ".rows tr{display:grid;align-items:baseline;padding:.35rem 0 .35rem .5rem;"
    "border-bottom:1px solid var(--rule)}\n"
    ".rows thead tr{background:var(--card)}.rows thead th:nth-last-child(-n+2),.rows td:empty{display:none}\n"
    ".limits tr{grid-template-columns:minmax(0,1fr) repeat(3,3.3rem) 2.7rem}\n"
    ".values tr{grid-template-columns:minmax(0,2fr) minmax(0,3fr) 3.2rem;column-gap:.5rem}\n"
    ".rows tr>*{width:auto!important;padding:0;border:0}\n"
    ".single{grid-column:span 3}.words{grid-column:span 4}\n"
    ".limits tbody th{display:contents}.limits th small{order:1;grid-column:1/4}\n"
    ".source{order:2;max-width:6rem;justify-self:end;text-align:right}.source:before{content:'§'}\n"
    ".limits .source{grid-column:4/6}.notes{order:3;grid-column:1/-1}\n"
    ".changes{font-size:.82rem}.changes th:first-child{width:40%}}\n";

static const char DRAWINGS[] =
    "svg{display:block;width:100%;max-width:calc(var(--width)*1.35px);height:auto;font-size:12px}\n"
    "text{fill:currentColor}text.small{font-size:10.5px}.bold{font-weight:600}\n"
    ".middle{text-anchor:middle}.end{text-anchor:end}\n"
    ".halo{paint-order:stroke;stroke:var(--paper);stroke-width:3px;stroke-linejoin:round}\n"
    ".line{fill:none;stroke:currentColor;stroke-width:1.25;stroke-linejoin:round}\n"
    ".grid{fill:none;stroke:var(--rule)}.solid{fill:currentColor}.paper{fill:var(--paper)}\n"
    ".area,.tint{fill:currentColor;fill-opacity:.16}.area{stroke:currentColor;stroke-linejoin:round}\n"
    ".thin{stroke-width:.75}.thick{stroke-width:2}.dashed{stroke-dasharray:3 3}\n";

static const char PRINT[] =
    "@page{margin:16mm}\n"
    "@media print{:root{color-scheme:light;font-size:13px;print-color-adjust:exact}"
    "body{max-width:none;padding:0;font-size:12px}nav{display:none}h2{margin-top:2rem}"
    "h2,h3,h2+p,.key,.lead{break-after:avoid}figure,svg,tr{break-inside:avoid}}\n";

void html_style(Text *out) {
    static const char *const SHEETS[] = {COLOURS, PAGE, PARTS, PHONE, DRAWINGS, PRINT};
    for (size_t part = 0; part < COUNT_OF(SHEETS); part++)
        text_add(out, SHEETS[part]);
}
