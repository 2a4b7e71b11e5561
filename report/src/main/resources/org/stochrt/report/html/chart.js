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
  const dotted = ["points", "marked"].includes(series.shape) || (series.x.length === 1 && !bars);
  const common = { spanGaps: true, paths: pathsOf(series), points: { show: false } };
  const main = {
    ...common,
    stroke,
    width: bars ? 0 : look.width,
    dash: look.dash.map(length => length * devicePixelRatio),
    fill: bars ? `${stroke}99` : undefined,
    fillTo: plot => (spec.y.log ? plot.scales.y.min : 0),
    points: { show: dotted, size: look.size, width: 2, fill: series.shape === "points" ? "#0000" : stroke },
  };
  return series.low ? [main, { ...common, width: 0, stroke }, { ...common, width: 0, stroke }] : [main];
}

/** On a log axis, a curve that falls to 0 leaves through the bottom of the chart. */
function columnsOf(series, spec, [bottom, top]) {
  const below = bottom - (top - bottom) / 20;
  const place = value => (spec.y.log && value <= 0 ? below : position(spec.y, value));
  const columns = series.low ? [series.y, series.high, series.low] : [series.y];
  return [series.x.map(x => position(spec.x, x)), ...columns.map(column => column.map(place))];
}

/** uPlot keeps one value of a series at each x, and a cloud of points may have several. */
function drawDots(plot, spec, colour) {
  const { ctx, bbox } = plot;
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  for (const series of spec.series.filter(own => own.shape === "dots" && !own.hidden)) {
    const look = lookOf(series);
    ctx.fillStyle = colour(look.colour);
    series.x.forEach((x, i) => {
      ctx.beginPath();
      const at = [plot.valToPos(position(spec.x, x), "x", true), plot.valToPos(position(spec.y, series.y[i]), "y", true)];
      ctx.arc(...at, (look.size / 2) * devicePixelRatio, 0, 2 * Math.PI);
      ctx.fill();
    });
  }
  ctx.restore();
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
    this.view = this.whole();
    this.hover = element("div", "hover");
    this.hover.setAttribute("aria-live", "polite");
    this.holder.after(this.hover);
    this.holder.before(this.buttons());
    this.holder.addEventListener("keydown", event => this.press(event));
    this.holder.addEventListener("dblclick", () => this.show(this.whole()));
    for (const kind of ["pointerdown", "pointermove"]) this.holder.addEventListener(kind, event => this.touch(event));
    const { series } = this.spec;
    // The axis already names a lone series that stands for the whole chart.
    if (series.length > 1 || series[0].shape !== "bars") figure.append(legend(this.spec, () => this.draw()));
  }

  whole() {
    return { x: this.spec.x.range, y: this.spec.y.range };
  }

  buttons() {
    const actions = [["+", "Zoom in", () => this.zoom(0.5)], ["−", "Zoom out", () => this.zoom(2)], ["⟲", "Reset the zoom", () => this.show(this.whole())]];
    return element("div", "zoom", ...actions.map(([text, label, action]) => {
      const button = element("button", "", text);
      button.title = button.ariaLabel = label;
      button.addEventListener("click", action);
      return button;
    }));
  }

  show(view) {
    this.view = view;
    this.draw();
  }

  /** Zooms around the value that was last read, or else around the middle. */
  zoom(factor) {
    const scaled = (axis, value) => {
      const [low, high] = this.view[axis];
      const at = position(this.spec[axis], value ?? NaN);
      const centre = at >= low && at <= high ? at : (low + high) / 2;
      return [centre + (low - centre) * factor, centre + (high - centre) * factor];
    };
    const heights = shownOf(this.spec).map(series => series.y[pointAt(series, this.at ?? NaN)]).filter(y => y > 0);
    const y = scaled("y", heights[0]);
    this.show({ x: scaled("x", this.at), y: this.spec.y.log ? [y[0], Math.min(y[1], this.spec.y.range[1])] : y });
  }

  /** The arrows go from value to value, and with Shift from mark to mark. */
  press(event) {
    const stops = stopsOf(this.spec, event.shiftKey && event.key.startsWith("Arrow")).filter(x => {
      const at = position(this.spec.x, x);
      return at >= this.view.x[0] && at <= this.view.x[1];
    });
    const action = {
      ArrowRight: () => this.read(stops.find(x => x > (this.at ?? -Infinity)) ?? stops.at(-1)),
      ArrowLeft: () => this.read(stops.findLast(x => x < (this.at ?? Infinity)) ?? stops[0]),
      Home: () => this.read(stops[0]),
      End: () => this.read(stops.at(-1)),
      "+": () => this.zoom(0.5),
      "-": () => this.zoom(2),
      Escape: () => this.show(this.whole()),
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }

  /** uPlot follows only the mouse. A finger is wider, and its readout stays when it lifts. */
  touch(event) {
    this.byMouse = event.pointerType === "mouse";
    if (this.byMouse) return;
    this.read(nearest(this.plot, this.spec, event.clientX - this.plot.over.getBoundingClientRect().left, 20));
  }

  read(x) {
    if (x === undefined) return;
    this.at = x;
    this.plot.setCursor({ left: this.plot.valToPos(position(this.spec.x, x), "x"), top: 0 }, false);
    showValues(this.plot, this.spec, this.hover, x);
  }

  follow(plot) {
    // A browser sends mouse events after a touch too.
    if (!this.byMouse) return;
    if (plot.cursor.left >= 0) showValues(plot, this.spec, this.hover, (this.at = nearest(plot, this.spec, plot.cursor.left, 8)));
    else this.hover.hidden = true;
  }

  select(plot) {
    const { left, top, width, height } = plot.select;
    if (width < 5 || height < 5) return;
    const view = { x: [left, left + width].map(at => plot.posToVal(at, "x")), y: [top + height, top].map(at => plot.posToVal(at, "y")) };
    // uPlot is still handling the event, and drawing destroys it.
    queueMicrotask(() => this.show(view));
  }

  /** Draws it afresh, so that the colours fit the theme. */
  draw(width = this.holder.clientWidth, height = HEIGHT) {
    const { spec } = this;
    const style = getComputedStyle(this.figure);
    const colour = name => style.getPropertyValue(`--${name}`).trim();
    const shown = shownOf(spec);
    const lines = [{}];
    const bands = [];
    for (const series of shown) {
      const own = linesOf(series, spec, colour);
      if (own.length > 1) bands.push({ series: [lines.length + 1, lines.length + 2], fill: `${own[0].stroke}30` });
      lines.push(...own);
    }
    const { x, y } = this.view;
    const whole = shown.every(series => series.x.every(Number.isInteger));
    this.plot?.destroy();
    this.hover.hidden = true;
    this.plot = new uPlot({
      width, height, bands,
      series: shown.length ? lines : [{}, {}],
      padding: [spec.marks.some(mark => mark.axis === "x") ? 22 : 12, 14, 0, 0],
      legend: { show: false },
      cursor: { y: false, points: { show: false }, drag: { x: true, y: true, setScale: false } },
      scales: { x: { time: false, range: () => x }, y: { range: () => y } },
      axes: [
        axisOf(spec.x, colour, whole, width - 80, { size: 26, space: 56, ...ticksAtBars(spec) }),
        axisOf(spec.y, colour, false, height, { size: widthOfTicks, space: 26 }),
      ],
      hooks: {
        draw: [plot => drawDots(plot, spec, colour), plot => drawMarks(plot, spec, colour)],
        setCursor: [plot => this.follow(plot)],
        setSelect: [plot => this.select(plot)],
      },
    }, shown.length ? uPlot.join(shown.map(series => columnsOf(series, spec, y))) : [x, [null, null]], this.holder);
  }
}
