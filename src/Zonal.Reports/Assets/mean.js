
// A hemisphere of points, with their mean and its confidence cone, or their girdle with its axis, or both.
drawings.meanHemisphere = ({ side, lon, lat, girdle }, field) => {
  const { traces, layout } = drawings.hemisphere({ side }, field), projection = lambert(side, field.frame);
  const pairs = ({ lon, lat }) => lon.map((each, i) => [each, lat[i]]);
  const placed = places => columns(places.map(place => place && projection.shows(place[1]) ? projection.forward(...place) : null));
  const bothEnds = places => [...places, null, ...places.map(([x, y]) => [x + 180, -y])];
  const line = (places, color, dash) => ({ ...placed(places), mode: "lines", hoverinfo: "skip", line: { width: 2, color, dash } });
  const mark = (places, color, symbol, text) => ({ ...placed(places), mode: "markers", hoverinfo: "text", text, marker: { symbol, size: 7, color } });
  const marks = [];
  if (lon) {
    const [mean, ...cone] = pairs({ lon, lat }), ends = places => field.axial ? bothEnds(places) : places;
    marks.push(line(ends(cone), palette[1]), mark(ends([mean]), palette[1], "diamond", "Mean"));
  }
  if (girdle) {
    marks.push(
      line(pairs(girdle.circle), palette[2], "dash"),
      line(bothEnds(pairs(girdle.ellipse)), palette[2]),
      mark(bothEnds(pairs(girdle.axis)), palette[2], "square", "Girdle axis"));
  }
  return { traces: [...traces, ...marks], layout };
};
