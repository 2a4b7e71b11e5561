// Fits charts and tables to the screen. A chart is drawn once it comes near, and again when the
// width or the theme changes.

const PRINT_WIDTHS = { third: 270, half: 400, two_thirds: 520 };
const figures = [...document.querySelectorAll("figure.chart")];
const charts = new Map();
let folded = [];

function chartOf(figure) {
  if (!charts.has(figure)) charts.set(figure, new Chart(figure));
  return charts.get(figure);
}

function isPrinting() {
  return document.documentElement.classList.contains("printing");
}

function redraw() {
  if (!isPrinting()) charts.forEach(chart => chart.holder.clientWidth && chart.draw());
}

const resized = new ResizeObserver(entries => {
  for (const { target } of entries) {
    const chart = chartOf(target.parentElement);
    if (!isPrinting() && target.clientWidth && target.clientWidth !== chart.plot?.width) chart.draw();
  }
});

const approached = new IntersectionObserver(entries => {
  for (const { target } of entries.filter(entry => entry.isIntersecting)) {
    approached.unobserve(target);
    resized.observe(chartOf(target).holder);
  }
}, { rootMargin: "3000px" });

// The first charts do not wait for the observers, so that a capture of the loaded page has them.
[...figures].filter(figure => !figure.closest("details:not([open])")).slice(0, 12).forEach(figure => chartOf(figure).draw());
figures.forEach(figure => approached.observe(figure));
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);

function stackWideTables() {
  const tables = [...document.querySelectorAll(".table")];
  tables.forEach(table => table.classList.remove("stacked"));
  tables.filter(table => table.scrollWidth > table.clientWidth + 1).forEach(table => table.classList.add("stacked"));
}

stackWideTables();
addEventListener("resize", stackWideTables);
// Toggling does not bubble, and a folded table has no width to measure.
addEventListener("toggle", stackWideTables, true);

function unfold(hash) {
  document.getElementById(hash.slice(1))?.setAttribute("open", "");
}

document.querySelectorAll("td a").forEach(link => link.addEventListener("click", () => unfold(link.hash)));
unfold(location.hash);

addEventListener("beforeprint", () => {
  document.documentElement.classList.add("printing");
  folded = [...document.querySelectorAll("details:not([open])")];
  folded.forEach(details => (details.open = true));
  for (const figure of figures) {
    // A chart that has a row to itself on screen has one on paper too.
    const alone = !figure.nextElementSibling?.matches(".chart") && !figure.previousElementSibling?.matches(".chart");
    chartOf(figure).draw(alone ? 800 : PRINT_WIDTHS[figure.classList[1]], 270);
  }
});

addEventListener("afterprint", () => {
  document.documentElement.classList.remove("printing");
  redraw();
  folded.forEach(details => (details.open = false));
});
