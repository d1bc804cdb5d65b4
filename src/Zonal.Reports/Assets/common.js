"use strict";

// A figure's kind -> (data, field) -> { traces, layout } for Plotly, or { paint } for a figure that draws itself.
const drawings = {};

const radians = degrees => degrees * Math.PI / 180;
const degrees = angle => angle * 180 / Math.PI;
const steps = (from, to, count) => Array.from({ length: count }, (_, i) => from + (to - from) * i / (count - 1));
const vector = (lon, lat) => [Math.cos(radians(lat)) * Math.cos(radians(lon)), Math.cos(radians(lat)) * Math.sin(radians(lon)), Math.sin(radians(lat))];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

function roundStep(least) {
  const unit = 10 ** Math.floor(Math.log10(least));
  return unit * [1, 2, 2.5, 5, 10].find(multiple => multiple * unit >= least);
}

// Plotly reads a little HTML in its labels; users' text must stay text.
const plain = text => String(text).replace(/&/g, "&amp;").replace(/</g, "&lt;").replace(/>/g, "&gt;");

// Okabe and Ito's colours, which readers with a colour deficiency can tell apart.
const palette = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#8c6d31"];
const colourOf = index => index < 0 ? "#5b6675" : palette[index % palette.length];

const baseLayout = () => ({
  font: { family: getComputedStyle(document.body).fontFamily, size: 13, color: "#1c2430" },
  margin: { l: 4, r: 4, t: 8, b: 8 },
  showlegend: false,
  hovermode: "closest",
});
