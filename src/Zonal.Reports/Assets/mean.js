
// A hemisphere of points, with their mean and its confidence cone.
drawings.meanHemisphere = ({ side, lon, lat }, field) => {
  const { traces, layout } = drawings.hemisphere({ side }, field), projection = lambert(side, field.frame);
  const [mean, ...cone] = lon.map((each, i) => [each, lat[i]]);
  const placed = places => columns(places.map(place => place && projection.shows(place[1]) ? projection.forward(...place) : null));
  const ends = places => field.axial ? [...places, null, ...places.map(([x, y]) => [x + 180, -y])] : places;
  const marks = [
    { ...placed(ends(cone)), mode: "lines", hoverinfo: "skip", line: { width: 2, color: palette[1] } },
    { ...placed(ends([mean])), mode: "markers", hoverinfo: "text", text: "Mean", marker: { symbol: "diamond", size: 7, color: palette[1] } },
  ];
  return { traces: [...traces, ...marks], layout };
};
