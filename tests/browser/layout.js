// Lays pages out in frames of given widths, and lists what a reader could not read.

const SLACK_PX = 0.5;
const LEAST_FONT_PX = 9;
// A line's box is taller than its letters.
const INK_SHARE = 0.7;

function inkBox(text) {
    const box = text.getBoundingClientRect();
    const spare = text.hasAttribute("transform") ? 0 : box.height * (1 - INK_SHARE) / 2;
    return {left: box.left, right: box.right, top: box.top + spare, bottom: box.bottom - spare};
}

function overlap(a, b) {
    return Math.min(a.right, b.right) - Math.max(a.left, b.left) > SLACK_PX &&
           Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > SLACK_PX;
}

function inside(inner, outer) {
    return inner.left > outer.left - SLACK_PX && inner.right < outer.right + SLACK_PX &&
           inner.top > outer.top - SLACK_PX && inner.bottom < outer.bottom + SLACK_PX;
}

function* drawingFaults(svg) {
    const title = svg.querySelector("title")?.textContent;
    const frame = svg.getBoundingClientRect();
    const texts = [...svg.querySelectorAll("text")].filter(text => text.textContent.trim());
    const boxes = texts.map(inkBox);
    for (const [index, text] of texts.entries()) {
        const scale = Math.hypot(text.getScreenCTM().a, text.getScreenCTM().b);
        if (parseFloat(getComputedStyle(text).fontSize) * scale < LEAST_FONT_PX)
            yield `tiny: "${text.textContent}" in "${title}"`;
        if (!inside(boxes[index], frame))
            yield `clipped: "${text.textContent}" in "${title}"`;
        for (let other = 0; other < index; other++)
            if (overlap(boxes[index], boxes[other]))
                yield `overlap: "${texts[other].textContent}" and "${text.textContent}" in "${title}"`;
    }
}

function* pageFaults(page) {
    const root = page.documentElement;
    if (root.scrollWidth > root.clientWidth)
        yield `overflow: the page is ${root.scrollWidth} px wide`;
    for (const cell of page.querySelectorAll("th, td"))
        if (cell.scrollWidth > cell.clientWidth + 1)
            yield `spill: "${cell.textContent}" is wider than its cell`;
    for (const svg of page.querySelectorAll("svg"))
        yield* drawingFaults(svg);
}

addEventListener("load", () => {
    const faults = [...document.querySelectorAll("iframe")].map(frame => [...pageFaults(frame.contentDocument)]);
    document.body.textContent = JSON.stringify(faults);
});
