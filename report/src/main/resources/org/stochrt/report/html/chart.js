// Draws one chart with uPlot, from the data in its figure.

const HEIGHT = 300;
const FONT = "12px system-ui, sans-serif";

function pathsOf(series) {
  switch (series.shape) {
    case "steps": return uPlot.paths.stepped({ align: 1 });
    case "bars": return uPlot.paths.bars({ size: [0.85, 40, 2] });
    case "points": case "dots": return () => null;
    default: return uPlot.paths.linear();
  }
}

/** Returns uPlot's series for a curve, followed by the two ends of its band if it has one. */
function linesOf(series, spec, colour) {
  const look = lookOf(series);
  const stroke = colour(look.colour);
  const bars = series.shape === "bars";
  const dotted = ["points", "dots", "marked"].includes(series.shape) || (series.x.length === 1 && !bars);
  const common = { spanGaps: true, paths: pathsOf(series), points: { show: false } };
  const main = {
    ...common,
    stroke,
    width: bars ? 0 : look.width,
    dash: look.dash.map(length => length * devicePixelRatio),
    fill: bars ? `${stroke}99` : undefined,
    fillTo: plot => (spec.y.log ? plot.scales.y.min : 0),
    points: { show: dotted, size: look.size, width: series.shape === "dots" ? 0 : 2, fill: series.shape === "points" ? "#0000" : stroke },
  };
  return series.low ? [main, { ...common, width: 0, stroke }, { ...common, width: 0, stroke }] : [main];
}

/** On a log axis, a curve that falls to 0 leaves through the bottom of the chart. */
function columnsOf(series, spec, [bottom, top]) {
  const below = bottom - (top - bottom) / 20;
  const place = value => (spec.y.log && value <= 0 ? below : position(spec.y, value));
  const columns = series.low ? [series.y, series.high, series.low] : [series.y];
  return [series.x, ...columns.map(column => column.map(place))];
}

function axisOf(axis, colour, whole, length, more) {
  const rule = { stroke: colour("rule"), width: 1 };
  return {
    label: axis.label, font: FONT, labelFont: FONT, labelSize: 18, stroke: colour("quiet"),
    grid: rule, ticks: { ...rule, size: 4 }, ...more, ...ticksOf(axis, whole, length),
  };
}

function widthOfTicks(plot, texts) {
  return 16 + 7 * Math.max(3, ...(texts ?? []).map(text => text.length));
}

class Chart {
  constructor(figure) {
    this.figure = figure;
    this.holder = figure.querySelector(".plot");
    this.spec = JSON.parse(figure.querySelector("script").textContent);
    this.hover = element("div", "hover");
    this.holder.append(this.hover);
    const { series } = this.spec;
    // The axis already names a lone series that stands for the whole chart.
    if (series.length > 1 || series[0].shape !== "bars") figure.append(legend(this.spec, () => this.draw()));
  }

  /** Draws it afresh, so that the axes fit the curves shown and the colours fit the theme. */
  draw(width = this.holder.clientWidth, height = HEIGHT) {
    const { spec } = this;
    const style = getComputedStyle(this.figure);
    const colour = name => style.getPropertyValue(`--${name}`).trim();
    const shown = spec.series.filter(series => !series.hidden && series.x.length);
    const lines = [{}];
    const bands = [];
    for (const series of shown) {
      const own = linesOf(series, spec, colour);
      if (own.length > 1) bands.push({ series: [lines.length + 1, lines.length + 2], fill: `${own[0].stroke}30` });
      lines.push(...own);
    }
    const [x, y] = [rangeOfX(spec, shown), rangeOfY(spec, shown)];
    const whole = shown.every(series => series.x.every(Number.isInteger));
    this.plot?.destroy();
    this.hover.hidden = true;
    this.plot = new uPlot({
      width, height, bands,
      series: shown.length ? lines : [{}, {}],
      padding: [spec.marks.some(mark => mark.axis === "x") ? 22 : 12, 14, 0, 0],
      legend: { show: false },
      cursor: { y: false, points: { show: false }, drag: { x: false, y: false } },
      scales: { x: { time: false, range: () => x }, y: { range: () => y } },
      axes: [
        axisOf(spec.x, colour, whole, width - 80, { size: 26, space: 56, ...ticksAtBars(spec) }),
        axisOf(spec.y, colour, false, height, { size: widthOfTicks, space: 26 }),
      ],
      hooks: {
        draw: [plot => drawMarks(plot, spec, colour)],
        setCursor: [plot => showHover(plot, spec, this.hover)],
      },
    }, shown.length ? uPlot.join(shown.map(series => columnsOf(series, spec, y))) : [x, [null, null]], this.holder);
  }
}
