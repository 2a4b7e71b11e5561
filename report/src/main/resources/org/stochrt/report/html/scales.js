// The ranges and ticks of axes. uPlot's own log scale stops at 1e-12, so a logarithmic axis is a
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

function extent(values) {
  return [Math.min(...values), Math.max(...values)];
}

function marksOn(spec, axis) {
  return spec.marks.filter(mark => mark.axis === axis).map(mark => mark.at);
}

/** The distance between the closest points of a series. */
function spacing(series) {
  const gaps = series.x.slice(1).map((x, i) => x - series.x[i]);
  return gaps.length ? Math.min(...gaps) : Math.abs(series.x[0]) || 1;
}

function rangeOfX(spec, shown) {
  const ends = shown.filter(series => series.x.length).flatMap(series => {
    const room = series.shape === "bars" ? spacing(series) / 2 : 0;
    return [series.x[0] - room, series.x.at(-1) + room];
  });
  const [low, high] = extent([...ends, ...marksOn(spec, "x"), ...(ends.length ? [] : [0])]);
  const room = (high - (spec.x.min ?? low)) * 0.03 || Math.abs(high) * 0.1 || 1;
  return [spec.x.min ?? low - room, spec.x.max ?? high + room];
}

/** The lower end of a band may plunge, so on a log axis it does not set the range. */
function rangeOfY(spec, shown) {
  const axis = spec.y;
  const plunges = axis.log && axis.max !== undefined;
  const values = shown
    .flatMap(series => [...series.y, ...(series.high ?? []), ...(plunges ? [] : series.low ?? [])])
    .concat(marksOn(spec, "y"))
    .map(value => position(axis, value))
    .filter(Number.isFinite);
  const [low, high] = extent(values.length ? values : [0]);
  const top = axis.max === undefined ? high : position(axis, axis.max);
  const bottom = axis.min === undefined ? low : position(axis, axis.min);
  if (axis.log) {
    const room = Math.max(top - bottom, 1) * 0.03;
    return [axis.min === undefined ? Math.floor(bottom - room) : bottom, top + room];
  }
  const room = (top - bottom) * 0.06 || Math.abs(top) * 0.1 || 1;
  return [axis.min ?? bottom - room, axis.max ?? top + room];
}

const WHOLE_STEPS = [1, 2, 5, 10, 20, 25, 50, 100, 200, 500, 1000];

/** Returns the logarithms of powers of ten, and of 2 and 5 times them where there is room. */
function logTicks(plot, axis, low, high, step) {
  const factors = high - low < 2.5 ? [1, 2, 5] : [1];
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
    const room = axis.names.length > 6 ? 16 : 24;
    const short = name => (name.length > room ? `${name.slice(0, room - 1)}…` : name);
    const longest = Math.max(...axis.names.map(name => short(name).length));
    const level = 14 + 7 * longest;
    // A bar without its name tells nothing, so names are slanted before any is left out.
    const slanted = level * (axis.names.length + 0.5) > length;
    return {
      incrs: WHOLE_STEPS,
      ...(slanted ? { space: 18, rotate: 45, size: 26 + 5 * longest } : { space: level }),
      values: (plot, ticks) => ticks.map(i => short(axis.names[i] ?? "")),
    };
  }
  const label = tick => (whole && !Number.isInteger(tick) ? "" : formatNumber(tick, 9));
  return { values: (plot, ticks) => ticks.map(label) };
}
