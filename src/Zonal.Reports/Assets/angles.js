
// The marks around a rose: twelfths of a turn where those are round, and eighths for radians.
function spokes(turn, unit) {
  if (unit === " rad") {
    return ["0", "π/4", "π/2", "3π/4", "π", "5π/4", "3π/2", "7π/4"].map((text, i) => [turn * i / 8, text]);
  }
  const step = turn % 12 === 0 ? turn / 12 : roundStep(turn / 12);
  return Array.from({ length: Math.ceil(turn / step - 0.3) }, (_, i) => [i * step, `${turn === 12 ? i || 12 : Number((i * step).toPrecision(6))}${unit}`]);
}

// The radius is the square root of the density, so that areas are probabilities.
drawings.rose = ({ turn, unit, ends, petals, curve }) => {
  const top = 1.05 * Math.max(1, ...petals.y, ...curve?.upper ?? curve?.y ?? []), period = turn / ends, half = period / petals.x.length / 2;
  const at = (angle, density) => [Math.sin, Math.cos].map(part => Math.sqrt(Math.max(density, 0) / top) * part(2 * Math.PI * angle / turn));
  const shifts = ends === 2 ? [0, period] : [0], ring = density => steps(0, turn, 181).map(angle => at(angle, density));
  const around = densities => shifts.flatMap(shift => curve.x.map((angle, i) => at(angle + shift, densities[i])));
  const path = (points, style) => ({ mode: "lines", hoverinfo: "skip", ...columns(points), ...style });
  const levels = [0.25, 1, 2, 4, 8, 16, 32, 64, 128, 256].filter(level => level < 0.95 * top && level > top / 16), marks = spokes(turn, unit);
  // The rings' labels go where the petals are shortest.
  const crowd = angle => petals.x.reduce((sum, centre, i) => sum + (petals.y[i] ?? 0) * Math.exp(4 * Math.cos(2 * Math.PI * (centre - angle) / period)), 0);
  const clear = marks.map(([angle]) => angle + marks[1][0] / 2).sort((a, b) => crowd(a) - crowd(b))[0];
  const label = ([x, y], text) => ({ x, y, text, showarrow: false, font: { size: 11, color: "#5b6675" } });
  return {
    traces: [
      path([...levels.map(ring), ...marks.map(([angle]) => [[0, 0], at(angle, top)])].flatMap(line => [...line, null]), { line: { width: 0.7, color: "#dde2e8" } }),
      path(ring(top), { line: { width: 1, color: "#1c2430" } }),
      path(
        shifts.flatMap(shift => petals.x.flatMap((centre, i) => [[0, 0], ...steps(-half, half, 7).map(off => at(centre + shift + off, petals.y[i])), [0, 0], null])),
        { fill: "toself", fillcolor: "rgba(91, 102, 117, 0.3)", line: { width: 0.7, color: "#5b6675" } }),
      path(ring(1), { line: { width: 1, color: "#5b6675", dash: "dash" } }),
      ...curve?.lower ? [path([...around(curve.upper), ...around(curve.lower).reverse()], { mode: "none", fill: "toself", fillcolor: translucent(palette[0]) })] : [],
      ...curve ? [path(around(curve.y), { line: { width: 2.5, color: palette[0] } })] : [],
    ],
    layout: {
      xaxis: { visible: false, range: [-1.2, 1.2] }, yaxis: { visible: false, range: [-1.18, 1.18], scaleanchor: "x" },
      annotations: [
        ...marks.map(([angle, text]) => label(at(angle, 1.21 * top), text)),
        ...levels.map(level => ({ ...label(at(clear, level), `${level}×`), bgcolor: "rgba(255, 255, 255, 0.7)" })),
      ],
    },
  };
};

drawings.torus = ({ x, y, label, density, across, up, values, sites, observed }) => {
  const field = { label, density, values, observed, scale: null }, coloured = values.length > 0;
  field.colours = coloured || observed ? colourScale(field, []) : null;
  const heights = () => up.map((_, row) => across.map((_, column) => field.colours.of(values[row * across.length + column])));
  const axis = data => ({ ...chartAxis(data), constrain: "domain", automargin: false, mirror: true });
  return {
    traces: [
      ...coloured ? [contours(field, across, up, heights())] : [],
      { x: sites.x, y: sites.y, mode: "markers", name: "", cliponaxis: false, marker: siteMarker(field, sites.x.length, observed) },
    ],
    layout: {
      xaxis: axis(x), yaxis: { ...axis(y), scaleanchor: "x", scaleratio: (across.at(-1) - across[0]) / (up.at(-1) - up[0]) },
      margin: { l: 64, r: 14, t: 14, b: 50 },
    },
  };
};
