
const scoreSymbols = ["circle", "diamond", "square"];

// Names are written beside a few shapes, and shown on hovering for any number.
drawings.scores = ({ x, y, legend, groups }) => {
  const count = groups.reduce((sum, group) => sum + group.x.length, 0);
  const isNamed = count <= 30;
  const short = name => name.length > 18 ? `${name.slice(0, 17)}…` : name;
  const extent = isNamed ? Math.max(...["x", "y"].map(key => groups.flatMap(group => group[key])).map(all => Math.max(...all) - Math.min(...all))) : 0;
  const written = [], lineHeight = 0.04 * extent;
  // A name takes the nearest free line above or below its point.
  const label = (name, point) => {
    const halfWidth = 0.011 * extent * name.length;
    for (let place = 0; ; place++) {
      const side = place % 2 ? -1 : 1, gap = Math.floor(place / 2), at = { x: point.x, y: point.y + side * (gap + 0.8) * lineHeight, halfWidth };
      if (!written.some(other => Math.abs(other.y - at.y) < 0.9 * lineHeight && Math.abs(other.x - at.x) < other.halfWidth + halfWidth)) {
        written.push(at);
        return side > 0 ? { text: plain(name) + "<br> ".repeat(gap), position: "top center" } : { text: " <br>".repeat(gap) + plain(name), position: "bottom center" };
      }
    }
  };
  const labels = groups.map(group => isNamed ? group.shapes.map((name, i) => label(short(name), { x: group.x[i], y: group.y[i] })) : []);
  // Margins that follow the tick labels never settle when one axis' scale is tied to the other's.
  const axis = data => ({ ...chartAxis(data), automargin: false });
  return {
    traces: groups.map((group, k) => ({
      name: plain(group.name), x: group.x, y: group.y, hovertext: group.shapes.map(plain), hoverinfo: "text+name",
      mode: isNamed ? "markers+text" : "markers", text: labels[k].map(each => each.text),
      textposition: labels[k].map(each => each.position), textfont: { size: 9, color: "#5b6675" }, cliponaxis: !isNamed, hoverlabel: { namelength: -1 },
      marker: {
        color: colourOf(group.colour), symbol: scoreSymbols[Math.max(0, Math.floor(group.colour / palette.length))],
        size: count > 2000 ? 3 : count > 200 ? 5 : 9, opacity: count > 200 ? 0.55 : 0.9,
      },
    })),
    layout: {
      xaxis: axis(x), yaxis: { ...axis(y), scaleanchor: "x" }, margin: { l: 70, r: 14, t: 14, b: 50 }, showlegend: legend !== null,
      legend: { title: { text: plain(legend ?? "") }, itemsizing: "constant", font: { size: 11 } },
    },
  };
};

drawings.confusion = ({ classes, counts }) => {
  const axis = label => ({ ...chartAxis({ label, names: classes }), showgrid: false, tickfont: { size: 11 } });
  return {
    traces: [{
      type: "heatmap", z: counts.map(row => row.map(count => count / row.reduce((a, b) => a + b))), zmin: 0, zmax: 1,
      text: counts.map(row => row.map(count => count ? String(count) : "")), texttemplate: "%{text}", hoverinfo: "x+y+text",
      colorscale: [[0, "#f4f6f9"], [1, palette[0]]], showscale: false, xgap: 1, ygap: 1,
    }],
    layout: { xaxis: axis("Predicted"), yaxis: { ...axis("Actual"), autorange: "reversed" } },
  };
};
