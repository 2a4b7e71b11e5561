// The ticks of axes. uPlot's own log scale stops at 1e-12, so a logarithmic axis is a
// linear one over log10 of the values.

/** Returns where a value lies on an axis. On a log axis, 0 lies at minus infinity. */
function position(axis, value) {
  return axis.log ? Math.log10(Math.max(0, value)) : value;
}

function formatNumber(value, digits = 5) {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e7) ? rounded.toExponential().replace("+", "") : String(rounded);
}

/** The distance between the closest points of a series. */
function spacing(series) {
  const gaps = series.x.slice(1).map((x, i) => x - series.x[i]);
  return gaps.length ? Math.min(...gaps) : Math.abs(series.x[0]) || 1;
}

const WHOLE_STEPS = [1, 2, 5, 10, 20, 25, 50, 100, 200, 500, 1000];

/** Returns the logarithms of powers of ten, and of 2 and 5 times them where there is room. */
function logTicks(plot, axis, low, high, step) {
  const factors = high - low < 0.8 ? [1, 2, 3, 4, 5, 6, 7, 8, 9] : high - low < 2.5 ? [1, 2, 5] : [1];
  const ticks = [];
  for (let power = Math.floor(low / step) * step; power <= high; power += step) {
    ticks.push(...factors.map(factor => power + Math.log10(factor)));
  }
  return ticks.filter(tick => tick >= low && tick <= high);
}

/** A few bars that stand well apart each get a tick at their own value. */
function ticksAtBars({ series: [first, ...others] }) {
  const apart = !others.length && first.shape === "bars" && spacing(first) > (first.x.at(-1) - first.x[0]) / 5;
  return apart ? { splits: () => first.x } : {};
}

/** Returns uPlot's options for the ticks of an axis, on which the values may be whole numbers. */
function ticksOf(axis, whole, length) {
  if (axis.log) {
    return { incrs: WHOLE_STEPS, splits: logTicks, values: (plot, ticks) => ticks.map(tick => formatNumber(10 ** tick, 1)) };
  }
  if (axis.names) {
    const longest = Math.max(...axis.shortNames.map(name => name.length));
    const level = 14 + 7 * longest;
    // A bar without its name tells nothing, so names are slanted before any is left out.
    const slanted = level * (axis.names.length + 0.5) > length;
    return {
      incrs: WHOLE_STEPS,
      ...(slanted ? { space: 18, rotate: 45, size: 26 + 5 * longest } : { space: level }),
      values: (plot, ticks) => ticks.map(i => axis.shortNames[i] ?? ""),
    };
  }
  const label = tick => (whole && !Number.isInteger(tick) ? "" : formatNumber(tick, 9));
  return { values: (plot, ticks) => ticks.map(label) };
}
