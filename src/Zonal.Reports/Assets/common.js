"use strict";

// A figure's kind -> (data, field) -> { traces, layout }.
const drawings = {};

const radians = degrees => degrees * Math.PI / 180;
const degrees = angle => angle * 180 / Math.PI;
const steps = (from, to, count) => Array.from({ length: count }, (_, i) => from + (to - from) * i / (count - 1));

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
