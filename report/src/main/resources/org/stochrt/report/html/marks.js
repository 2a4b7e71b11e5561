// Labelled lines across a chart, such as the deadline and the limit.

function drawMarks(plot, spec, colour) {
  const { ctx, bbox } = plot;
  const px = devicePixelRatio;
  const right = bbox.left + bbox.width;
  const bottom = bbox.top + bbox.height;
  const rows = { x: 0, y: 0 };
  ctx.save();
  ctx.font = `${12 * px}px system-ui, sans-serif`;
  ctx.textAlign = "left";
  ctx.textBaseline = "middle";
  ctx.lineJoin = "round";
  for (const mark of spec.marks) {
    const at = Math.round(plot.valToPos(position(spec[mark.axis], mark.at), mark.axis, true));
    const upright = mark.axis === "x";
    if (upright ? at < bbox.left || at > right : at < bbox.top || at > bottom) continue;
    ctx.beginPath();
    ctx.moveTo(...(upright ? [at, bbox.top - 4 * px] : [bbox.left, at]));
    ctx.lineTo(...(upright ? [at, bottom] : [right, at]));
    ctx.setLineDash([4 * px, 3 * px]);
    ctx.lineWidth = px;
    ctx.strokeStyle = colour("ink");
    ctx.stroke();

    // Later labels are set off from the first, since their lines may lie close together.
    const row = rows[mark.axis]++;
    const width = ctx.measureText(mark.label).width;
    // A falling curve leaves the upper right and the lower left free.
    const side = spec.y.log && at < bbox.top + bbox.height / 3 ? right - width - 24 * px : bbox.left + 6 * px;
    const x = upright ? Math.max(0, Math.min(at - width / 2, ctx.canvas.width - width)) : side;
    const y = upright ? bbox.top + (row ? 16 * row - 4 : -12) * px : at + (row ? 10 : -9) * px;
    ctx.setLineDash([]);
    ctx.lineWidth = 4 * px;
    ctx.strokeStyle = colour("paper");
    ctx.strokeText(mark.label, x, y);
    ctx.fillStyle = colour("ink");
    ctx.fillText(mark.label, x, y);
  }
  ctx.restore();
}
