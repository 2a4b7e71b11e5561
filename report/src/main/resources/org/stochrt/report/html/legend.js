// The look of each curve, and the buttons that toggle curves. Dashes repeat what colours say.

const DASHES = [[], [8, 4], [2, 3], [10, 3, 2, 3], [4, 4], [14, 4], [6, 2, 2, 2, 2, 2]];
const COLOURS = 8;

function lookOf(series) {
  const reference = series.style < 0;
  return {
    colour: reference ? "quiet" : `c${series.style % COLOURS}`,
    dash: reference || ["path", "bars"].includes(series.shape) ? [] : DASHES[series.style % DASHES.length],
    width: reference || series.shape === "path" ? 1 : 2,
    // Points may coincide, so they differ in size and are hollow.
    size: series.shape === "points" && series.x.length < 30 ? 9 + 2 * (series.style % 3) : series.shape === "dots" ? 3.5 : 5,
  };
}

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function swatch(series) {
  const { colour, dash, width, size } = lookOf(series);
  const shapes = {
    bars: '<rect x="7" y="1" width="16" height="10" fill="currentColor" fill-opacity=".5" stroke="none"/>',
    dots: '<circle cx="15" cy="6" r="3" fill="currentColor"/>',
    points: `<circle cx="15" cy="6" r="${size / 2 - 1}"/>`,
  };
  const holder = element("span", "");
  holder.innerHTML = `<svg class="swatch" overflow="visible" fill="none" stroke="currentColor" stroke-width="${width}"
    style="color: var(--${colour})">${shapes[series.shape] ?? `<path d="M0 6h30" stroke-dasharray="${dash}"/>`}</svg>`;
  return holder.firstChild;
}

/** Returns a button for each label, which hides or shows the series of that label. */
function legend(spec, onToggle) {
  const labels = [...new Set(spec.series.map(series => series.label))];
  return element("div", "legend", ...labels.map(label => {
    const group = spec.series.filter(series => series.label === label);
    const button = element("button", "", swatch(group[0]), label);
    button.title = "Hide or show";
    button.setAttribute("aria-pressed", !group[0].hidden);
    button.addEventListener("click", () => {
      const hidden = !group[0].hidden;
      group.forEach(series => (series.hidden = hidden));
      button.setAttribute("aria-pressed", !hidden);
      onToggle();
    });
    return button;
  }));
}
