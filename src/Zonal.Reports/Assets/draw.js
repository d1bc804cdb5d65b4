
(async () => {
  const { fields, figures } = JSON.parse(document.getElementById("figures").textContent);
  fields.filter(field => field.values.length > 0 || field.observed).forEach(field => { field.colours = colourScale(field, fields); });
  const config = { responsive: true, displaylogo: false, modeBarButtonsToRemove: ["select2d", "lasso2d"], toImageButtonOptions: { scale: 3 } };
  let hasWebGl;
  // A 3D view takes seconds without a graphics card, so all but the first wait for a click.
  let eager = 1;
  for (const [i, figure] of figures.entries()) {
    const element = document.getElementById(`figure-${i}`);
    const { traces, layout, needsWebGl, paint } = drawings[figure.kind](figure.data, fields[figure.field]);
    if (paint) {
      paint(element);
      continue;
    }
    const draw = () => {
      element.classList.remove("unavailable");
      element.textContent = "";
      return Plotly.newPlot(element, traces, { ...baseLayout(), ...layout }, config);
    };
    if (!needsWebGl || ((hasWebGl ??= Boolean(document.createElement("canvas").getContext("webgl"))) && eager-- > 0)) {
      await draw();
      continue;
    }
    element.classList.add("unavailable");
    element.textContent = hasWebGl ? "Click to draw." : "This view needs WebGL, which this browser has turned off.";
    if (hasWebGl) {
      element.addEventListener("click", draw, { once: true });
    }
  }
  document.body.dataset.drawn = String(figures.length);
})();
