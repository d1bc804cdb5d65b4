
// A projection has: forward(lon, lat) and inverse(x, y), half its width and height, which places it shows, and labels.
function lambert(side, frame) {
  // Seen from outside the sphere; the sky from inside; a stereonet from above, with north at the top.
  const toPage = frame === "down" ? (c, s) => [s, c] : (c, s) => [c, (frame === "sky" ? -side : side) * s];
  const forward = (lon, lat) => {
    const radius = Math.SQRT2 * Math.sin(radians(90 - side * lat) / 2);
    return toPage(radius * Math.cos(radians(lon)), radius * Math.sin(radians(lon)));
  };
  const compass = { 0: "N", 90: "E", 180: "S", 270: "W" };
  return {
    width: 1, height: 1, forward, shows: lat => side * lat >= 0,
    inverse: (x, y) => {
      const [c, s] = toPage(x, y);
      return [degrees(Math.atan2(s, c)), side * (90 - 2 * degrees(Math.asin(Math.min(1, Math.hypot(x, y) / Math.SQRT2))))];
    },
    lines: [
      ...[30, 60].map(lat => steps(0, 360, 121).map(lon => forward(lon, side * lat))),
      ...steps(0, 330, 12).map(lon => [forward(lon, 0), forward(lon, side * (lon % 90 ? 60 : 90))]),
    ],
    labels: steps(0, 330, 12).map(lon => [forward(lon, 0).map(at => at * 1.1), (frame === "down" && compass[lon]) || `${lon}°`]),
  };
}

function mollweide(frame) {
  const east = frame === "sky" ? -1 : 1;
  const at = (lon, lat) => {
    let low = -Math.PI / 2, high = Math.PI / 2;
    for (let i = 0; i < 30; i++) {
      const middle = (low + high) / 2;
      [low, high] = 2 * middle + Math.sin(2 * middle) < Math.PI * Math.sin(radians(lat)) ? [middle, high] : [low, middle];
    }
    return [east * lon / 90 * Math.cos(low), Math.sin(low)];
  };
  return {
    width: 2, height: 1, shows: () => true,
    forward: (lon, lat) => at((lon + 180) % 360 - 180, lat),
    inverse: (x, y) => {
      const angle = Math.asin(Math.max(-1, Math.min(1, y)));
      const lon = Math.max(-180, Math.min(180, east * 90 * x / Math.max(Math.cos(angle), 1e-9)));
      return [lon, degrees(Math.asin((2 * angle + Math.sin(2 * angle)) / Math.PI))];
    },
    lines: [
      ...[-60, -30, 0, 30, 60].map(lat => [at(-180, lat), at(180, lat)]),
      ...[-120, -60, 0, 60, 120].map(lon => steps(-90, 90, 91).map(lat => at(lon, lat))),
    ],
    labels: [
      ...[-60, -30, 0, 30, 60].map(lat => [[-Math.abs(at(180, lat)[0]) - 0.16 - Math.abs(lat) / 600, at(0, lat)[1] * 1.04], `${lat}°`]),
      ...[-120, -60, 0, 60, 120].map(lon => [[at(lon, 0)[0], 0.07], `${(lon + 360) % 360}°`, true]),
    ],
  };
}

const columns = points => ({ x: points.map(point => point && point[0]), y: points.map(point => point && point[1]) });

function contours(field, x, y, z, barBelow) {
  const { from, to, size, colours } = field.colours;
  const below = { orientation: "h", y: 0.02, yanchor: "bottom", title: { text: plain(field.label), side: "bottom" } };
  const shared = {
    x, y, z, colorscale: colours, zmin: from, zmax: to, hoverinfo: "skip", colorbar: { ...colourBar(field), ...(barBelow ? below : {}) },
  };
  return field.stepped ? { ...shared, type: "heatmap" } : {
    ...shared, type: "contour", autocontour: false, line: { width: field.colours.lines ?? 0.4, color: "rgba(0, 0, 0, 0.35)" },
    contours: { start: from + size, end: to - size, size, coloring: "fill" },
  };
}

// Grey over the places that were not seen. It is a contour, as plotly draws every heatmap below them.
const veil = (x, y, isHidden) => ({
  x, y, z: y.map((up, row) => x.map((across, column) => isHidden(across, up, row * x.length + column) ? 1 : 0)),
  type: "contour", autocontour: false, contours: { start: 0.5, end: 0.5, size: 1, coloring: "fill" }, line: { width: 0 },
  colorscale: [[0, "rgba(0, 0, 0, 0)"], [1, unseenGrey]], showscale: false, hoverinfo: "skip",
});

function fieldTraces(field, projection, barBelow) {
  const x = steps(-projection.width, projection.width, 160 * projection.width + 1), y = steps(-1, 1, 161);
  return [
    contours(field, x, y, y.map(row => x.map(column => valueAt(field, ...projection.inverse(column, row)))), barBelow),
    ...(field.unseen ? [veil(x, y, (column, row) => isUnseen(field, ...projection.inverse(column, row)))] : []),
  ];
}

const isDark = field => !field.signed && !field.outlines;

const graticule = (field, lines) => ({
  mode: "lines", hoverinfo: "skip", ...columns(lines.flatMap(line => [...line, null])),
  line: { width: 0.7, color: field.values.length > 0 && isDark(field) ? "rgba(255, 255, 255, 0.55)" : "#b9c0ca" },
});

function siteMarker(field, count, values) {
  const coloured = field.values.length > 0, many = count > 800, few = count < 150;
  return field.observed ? {
    size: many ? 4.5 : 6, color: values, colorscale: field.colours.colours, cmin: field.colours.from, cmax: field.colours.to,
    line: { color: "#1c2430", width: 0.5 }, showscale: !coloured, colorbar: colourBar(field),
  } : coloured ? { size: many ? 2.5 : few ? 5.5 : 3.5, color: "#fff", line: { color: "#000", width: few ? 0.9 : 0.4 }, opacity: 0.85 } : { size: 4.5, color: palette[0], opacity: 0.85 };
}

// The observations, the axis and its cone. A line that moves further than the jump has crossed the map's edge.
function overlays(field, { forward, shows, jump = 0.5 }) {
  const decimals = field.window ? 4 : 1;
  const observed = i => (field.observed ?? field.weights)[i % field.lon.length];
  const marked = (places, hasValues) => {
    const shown = places.map((place, i) => [...place, hasValues ? observed(i) : null, field.given?.[i % field.lon.length]]).filter(([lon, lat]) => shows(lat, lon));
    return [shown.map(place => place[2]), {
      ...columns(shown.map(place => forward(...place))), mode: "markers", hoverinfo: "text",
      text: shown.map(([lon, lat, value]) => `${(lon % 360).toFixed(decimals)}°, ${lat.toFixed(decimals)}°${value === null ? "" : `: ${value}`}`),
    }, shown.map(place => place[3])];
  };
  const [values, points, given] = marked(placesOf(field), field.observed ?? field.weights);
  const marker = siteMarker(field, field.lon.length, values);
  if (field.weights) {
    const heaviest = Math.max(...field.weights), widest = Math.max(3, Math.min(14, 100 / Math.sqrt(field.weights.length)));
    marker.size = values.map(weight => weight > 0 ? Math.max(1.5, widest * Math.sqrt(weight / heaviest)) : 0);
    marker.line = { color: "#000", width: 0.6 };
  }
  if (field.given) {
    marker.symbol = given.map(old => old ? "square" : "circle");
    marker.color = given.map(old => old ? "#c9ced6" : "#ff7f27");
    marker.size = marker.size.map((size, i) => given[i] ? 0.8 * size : size);
    marker.opacity = 1;
  }
  const sets = field.sets.flatMap(({ axial, places }, i) => [places, ...(axial ? [places.map(([lon, lat]) => [(lon + 180) % 360, -lat])] : [])]
    .map(([centre, ...ellipse]) => ({ centre, ellipse, number: i + 1 })));
  const numbered = sets.filter(({ centre }) => shows(centre[1], centre[0]));
  const rings = [...(field.cone === null ? [] : axisEnds(field)).map(end => circle(end, field.cone)), ...sets.map(set => set.ellipse)]
    .flatMap(ring => [...ring, null])
    .map(place => place && shows(place[1], place[0]) ? forward(...place) : null)
    .flatMap((point, i, all) => point && all[i - 1] && Math.hypot(point[0] - all[i - 1][0], point[1] - all[i - 1][1]) > jump ? [null, point] : [point]);
  return [
    { ...points, marker },
    ...[["#fff", 4], ["#d55e00", 2]].map(([color, width]) => ({ ...columns(rings), mode: "lines", hoverinfo: "skip", line: { color, width } })),
    ...(numbered.length === 0 ? [] : [{
      ...columns(numbered.map(set => forward(...set.centre))), mode: "text", hoverinfo: "skip", cliponaxis: false, textposition: "top right",
      text: numbered.map(set => `\u2002<b>${set.number}</b>`), textfont: { size: 16, color: "#fff", shadow: "0 0 2px #000, 0 0 2px #000, 0 0 2px #000" },
    }]),
    { ...marked(axisEnds(field))[1], marker: { symbol: "x", size: 10, color: "#d55e00", line: { color: "#fff", width: 1 } } },
  ];
}

// The field fills a rectangle, and a white frame hides what lies outside the map, which keeps the edge smooth.
function map(field, projection) {
  const { width, height } = projection, coloured = field.values.length > 0, wide = width > height;
  const outline = steps(0, 2 * Math.PI, 241).map(angle => [width * Math.cos(angle), height * Math.sin(angle)]);
  const frame = [[1, 0], [1, -1], [-1, -1], [-1, 1], [1, 1], [1, 0]].map(([x, y]) => [1.03 * width * x, 1.03 * height * y]);
  const unmarked = { mode: "lines", hoverinfo: "skip" }, hidden = { visible: false };
  return {
    traces: [
      ...(coloured ? fieldTraces(field, projection, wide) : []),
      graticule(field, projection.lines),
      { ...unmarked, ...columns([...outline, ...frame]), fill: "toself", fillcolor: "#fff", line: { width: 0 } },
      { ...unmarked, ...columns(outline), line: { width: 1, color: "#1c2430" } },
      ...overlays(field, projection),
    ],
    layout: {
      xaxis: { ...hidden, range: [-width - (wide ? 0.34 : 0.2), width + (wide ? 0.05 : 0.2)] },
      yaxis: { ...hidden, range: [wide && coloured ? -1.65 : -1.18, 1.18], scaleanchor: "x" },
      annotations: projection.labels.map(([[x, y], text, inside]) => (
        { x, y, text, showarrow: false, font: { size: 11, color: inside && coloured && isDark(field) ? "#fff" : "#5b6675" } })),
    },
  };
}

drawings.hemisphere = ({ side }, field) => map(field, lambert(side, field.frame));
drawings.mollweide = (_, field) => map(field, mollweide(field.frame));
