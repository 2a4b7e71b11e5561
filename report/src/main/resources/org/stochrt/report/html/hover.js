// The values at one x, which the pointer, a finger or the keyboard has chosen.

/** Returns the index of the point that gives a series' value at x, or -1. Nothing is interpolated. */
function pointAt(series, x) {
  const before = series.x.findLastIndex(own => own <= x);
  if (before < 0 || series.x[before] === x) return before;
  return series.shape === "steps" && before < series.x.length - 1 ? before : -1;
}

/** Describes a series at x. With no point there, it gives a neighbour and says so. */
function valueAt(series, x) {
  let i = pointAt(series, x);
  if (i < 0) {
    if (!["line", "path"].includes(series.shape) || x < series.x[0] || x > series.x.at(-1)) return null;
    const after = series.x.findIndex(own => own > x);
    i = series.x[after] - x < x - series.x[after - 1] ? after : after - 1;
  }
  const where = series.x[i] === x ? "" : ` at ${formatNumber(series.x[i], 6)}`;
  const band = series.low?.[i] < series.high?.[i] ? ` [${formatNumber(series.low[i])}, ${formatNumber(series.high[i])}]` : "";
  return formatNumber(series.y[i]) + band + where;
}

function shownOf(spec) {
  return spec.series.filter(series => !series.hidden);
}

/** Returns the values of x that can be read, in order: those of the marks, and of the curves too. */
function stopsOf(spec, onlyMarks) {
  const marks = spec.marks.filter(mark => mark.axis === "x").map(mark => mark.at);
  return [...new Set([...marks, ...(onlyMarks ? [] : shownOf(spec).flatMap(series => series.x))])].sort((a, b) => a - b);
}

/** A mark, a step or a lone point within reach is what the reader aims at, and wins over a smooth curve. */
function nearest(plot, spec, left, reach) {
  const distance = x => Math.abs(plot.valToPos(position(spec.x, x), "x") - left);
  const closest = values => values.reduce((best, x) => (best === undefined || distance(x) < distance(best) ? x : best), undefined);
  const within = values => closest(values.filter(x => distance(x) < reach));
  const distinct = shownOf(spec).filter(series => ["steps", "points", "dots"].includes(series.shape));
  return within(stopsOf(spec, true)) ?? within(distinct.flatMap(series => series.x)) ?? closest(stopsOf(spec, false));
}

function showValues(plot, spec, box, x) {
  box.hidden = x === undefined;
  if (box.hidden) return;
  const rows = shownOf(spec).flatMap(series => {
    const value = valueAt(series, x);
    return value === null ? [] : [element("div", "", swatch(series), element("span", "", series.label), element("b", "", value))];
  });
  const mark = spec.marks.find(own => own.axis === "x" && own.at === x);
  const heading = spec.x.names?.[x] ?? `${spec.x.label}: ${formatNumber(x, 7)}${mark ? ` (${mark.label})` : ""}`;
  box.replaceChildren(element("strong", "", heading), ...rows);
  const pointer = plot.over.offsetLeft + plot.cursor.left;
  const fitsRight = pointer + 16 + box.offsetWidth <= plot.width;
  box.style.left = `${fitsRight ? pointer + 16 : Math.max(0, pointer - 16 - box.offsetWidth)}px`;
  box.style.top = `${plot.cursor.top + 70}px`;
}
