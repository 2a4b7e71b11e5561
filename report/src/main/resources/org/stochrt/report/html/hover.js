// The values under the pointer.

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
  const band = series.low ? ` [${formatNumber(series.low[i])}, ${formatNumber(series.high[i])}]` : "";
  return formatNumber(series.y[i]) + band + where;
}

function showHover(plot, spec, box) {
  const { idx, left } = plot.cursor;
  box.hidden = idx === null || idx === undefined || left < 0;
  if (box.hidden) return;
  // A step or a lone point is what the reader aims at, so it wins over a smooth curve's points.
  const shown = spec.series.filter(series => !series.hidden);
  const distance = x => Math.abs(plot.valToPos(x, "x") - left);
  const x = shown
    .filter(series => ["steps", "points", "dots"].includes(series.shape))
    .flatMap(series => series.x.filter(own => distance(own) < 8))
    .sort((a, b) => distance(a) - distance(b))[0] ?? plot.data[0][idx];
  const rows = shown.flatMap(series => {
    const value = valueAt(series, x);
    return value === null ? [] : [element("div", "", swatch(series), series.label, element("b", "", value))];
  });
  box.replaceChildren(element("strong", "", spec.x.names?.[x] ?? `${spec.x.label}: ${formatNumber(x, 7)}`), ...rows);
  const pointer = plot.over.offsetLeft + left;
  const fitsRight = pointer + 16 + box.offsetWidth <= plot.width;
  box.style.left = `${fitsRight ? pointer + 16 : Math.max(0, pointer - 16 - box.offsetWidth)}px`;
  box.style.top = `${plot.cursor.top + 40}px`;
}
