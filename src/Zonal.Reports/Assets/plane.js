
// Sites in the plane, over a field if there is one. They are filled by their values, or sized by their weights.
drawings.plane = ({ x, y, label, field, sites, range }) => ({
  traces: [
    ...field ? [{ type: "heatmap", ...field, coloraxis: "coloraxis", zsmooth: false, hoverongaps: false, name: "" }] : [],
    ...sites.map(group => ({
      name: plain(group.name), x: group.x, y: group.y, mode: "markers", cliponaxis: false,
      hovertext: group.values?.map(String), showlegend: sites.length > 1,
      marker: {
        size: group.sizes ?? (group.x.length > 1000 ? 3 : 7), symbol: group.symbol, line: { color: "#1c2430", width: 0.7 },
        ...group.values ? { color: group.values, coloraxis: "coloraxis" } : { color: colourOf(0) },
      },
    })),
  ],
  layout: {
    xaxis: { ...chartAxis(x), constrain: "domain" }, yaxis: { ...chartAxis(y), scaleanchor: "x", constrain: "domain" },
    coloraxis: { cmin: range?.[0], cmax: range?.[1], colorscale: "Viridis", colorbar: { title: { text: plain(label), side: "right" }, thickness: 12 } },
    margin: { l: 60, r: 14, t: 36, b: 50 }, showlegend: true, legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
  },
});
