
const scoreSymbols = ["circle", "diamond", "square"];

// Names are written beside a few shapes where they fit, and shown on hovering for any number.
drawings.scores = ({ x, y, legend, groups }) => {
  const count = groups.reduce((sum, group) => sum + group.x.length, 0);
  const isNamed = count <= 30;
  const short = name => name.length > 18 ? `${name.slice(0, 17)}…` : name;
  const extent = isNamed ? Math.max(...["x", "y"].map(key => groups.flatMap(group => group[key])).map(all => Math.max(...all) - Math.min(...all))) : 0;
  const written = [];
  const nameAt = (name, at) => {
    if (written.some(other => Math.abs(other.y - at.y) < 0.045 * extent && Math.abs(other.x - at.x) < 0.011 * extent * (other.length + name.length))) {
      return "";
    }
    written.push({ ...at, length: name.length });
    return plain(name);
  };
  return {
    traces: groups.map(group => ({
      name: plain(group.name), x: group.x, y: group.y, hovertext: group.shapes.map(plain), hoverinfo: "text+name",
      mode: isNamed ? "markers+text" : "markers", text: isNamed ? group.shapes.map((name, i) => nameAt(short(name), { x: group.x[i], y: group.y[i] })) : undefined,
      textposition: "top center", textfont: { size: 9, color: "#5b6675" }, cliponaxis: !isNamed, hoverlabel: { namelength: -1 },
      marker: {
        color: colourOf(group.colour), symbol: scoreSymbols[Math.max(0, Math.floor(group.colour / palette.length))],
        size: count > 2000 ? 3 : count > 200 ? 5 : 9, opacity: count > 200 ? 0.55 : 0.9,
      },
    })),
    layout: {
      xaxis: chartAxis(x), yaxis: { ...chartAxis(y), scaleanchor: "x" }, margin: { l: 60, r: 14, t: 14, b: 50 }, showlegend: legend !== null,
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
