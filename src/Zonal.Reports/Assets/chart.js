
const translucent = hex => `rgba(${[1, 3, 5].map(at => parseInt(hex.slice(at, at + 2), 16))}, 0.18)`;

function seriesTraces(series, barShift) {
  const color = colourOf(series.colour);
  const shared = { name: plain(series.name), showlegend: series.name !== "", x: series.x, y: series.y };
  const shifted = series.x.map(x => x + barShift(series.colour));
  const marks = {
    Line: { mode: "lines", line: { color, width: 2.5 } },
    Dots: { mode: "markers", marker: { color, size: 6 } },
    Cloud: { mode: "markers", marker: { color, size: 5, opacity: 0.45 } },
    JoinedDots: { mode: "lines+markers", line: { color, width: 2 }, marker: { size: 7 } },
    Guide: { mode: "lines", line: { color, width: 1.5, dash: "dash" } },
    Bars: { type: "bar", marker: { color } },
    Ticks: { x: shifted, mode: "markers", hoverinfo: "skip", marker: { symbol: "line-ew", size: 12, line: { color: "#1c2430", width: 2 } } },
  };
  const band = series.lower ? [{
    x: [...series.x, ...[...series.x].reverse()], y: [...series.upper, ...[...series.lower].reverse()],
    mode: "none", fill: "toself", fillcolor: translucent(color), hoverinfo: "skip", showlegend: false,
  }] : [];
  return [...band, { ...shared, ...marks[series.mark] }];
}

const chartAxis = axis => ({
  title: { text: plain(axis.label), standoff: 8 }, type: axis.log ? "log" : "linear", dtick: axis.step ?? undefined,
  rangemode: axis.fromZero ? "tozero" : "normal", exponentformat: "power", range: axis.range ?? undefined,
  tickvals: axis.names?.map((_, i) => i) ?? axis.ticks ?? undefined, ticktext: axis.names?.map(plain),
  gridcolor: "#e8ebef", zeroline: false, showline: true, linecolor: "#9aa4b1", ticks: "outside", automargin: true,
});

drawings.chart = ({ x, y, series }) => {
  const bars = series.filter(each => each.mark === "Bars").length;
  const barShift = colour => bars ? 0.8 * ((colour + 0.5) / bars - 0.5) : 0;
  return {
    traces: series.flatMap(each => seriesTraces(each, barShift)),
    layout: {
      xaxis: chartAxis(x), yaxis: chartAxis(y), barmode: "group", bargap: 0.2,
      margin: { l: 60, r: 14, t: 36, b: 50 }, showlegend: true,
      legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", font: { size: series.some(each => each.name.length > 24) ? 10 : 13 } },
    },
  };
};
