"use strict";

// Each function takes plain names and numbers, and returns a figure for Plotly.
const MAIN = "#1f5f8b", ACCENT = "#c9702a", GREY = "#aab7c2";
const SCALE = [[0, "#f3f7fa"], [0.45, "#b5d4e7"], [0.8, "#6aa7cd"], [1, "#17476b"]];

// Plotly reads some tags in its labels, so names are escaped before they reach it.
const escaped = (text) => String(text).replace(/&/g, "&amp;").replace(/</g, "&lt;").replace(/>/g, "&gt;");
const shortened = (text, most) => escaped(text.length > most ? text.slice(0, most - 1) + "…" : text);
const places = (items) => items.map((_, at) => at);

// Positions stand on the axis and names beside them, so that two equal names stay two lines.
function namedAxis(names, most, more) {
  const ticktext = names.map((name) => shortened(name, most));
  return { tickvals: places(names), ticktext, automargin: true, showgrid: false, zeroline: false, ...more };
}

// Plotly does not make room for labels on the right, so the margin is measured here.
function listLayout(names, rtl, margin = {}) {
  const pen = document.createElement("canvas").getContext("2d");
  pen.font = `12px ${getComputedStyle(document.body).fontFamily}`;
  const room = 24 + Math.max(...names.map((name) => pen.measureText(name.slice(0, 44)).width));
  const yaxis = namedAxis(names, 44, { range: [names.length - 0.5, -0.5], side: rtl ? "right" : "left", ticklabelstandoff: 6 });
  if (rtl) yaxis.ticktext = yaxis.ticktext.map((text) => `\u2067${text}\u2069`);
  return { yaxis, margin: { t: 10, b: 30, l: rtl ? 40 : room, r: rtl ? room : 40, ...margin } };
}

function heatMap(regions, sectors, values, rtl) {
  const text = sectors.map((sector) => regions.map((region) => `${escaped(region)}<br>${escaped(sector)}`));
  const figures = regions.length <= 16 ? "%{z:.2f}" : "";
  const colorbar = { thickness: 12, outlinewidth: 0, x: rtl ? 0 : 1, xanchor: rtl ? "right" : "left" };
  return {
    data: [{
      type: "heatmap", z: values, text, texttemplate: figures, colorscale: SCALE, colorbar,
      xgap: 2, ygap: 2, hoverongaps: false, hovertemplate: "%{text}: %{z:.3f}<extra></extra>",
    }],
    layout: {
      height: 130 + sectors.length * (sectors.length > 20 ? 18 : 27),
      xaxis: namedAxis(regions, 26, { side: "top", autorange: rtl ? "reversed" : true }),
      ...listLayout(sectors, rtl, { b: 6 }),
    },
  };
}

function bars(names, series, rtl, axis = {}) {
  const data = series.map((own, at) => ({
    type: "bar", orientation: "h", y: places(names), x: own.values, name: escaped(own.name || ""),
    marker: { color: own.color || [MAIN, GREY, ACCENT][at] }, customdata: names.map(escaped),
    hovertemplate: `%{customdata}: %{x:${axis.hoverformat || ".3f"}}<extra></extra>`,
    texttemplate: own.labels, textposition: "outside", cliponaxis: false,
    error_x: own.low && {
      symmetric: false, color: "#1c2b39", thickness: 1, width: 3,
      array: own.high.map((high, row) => high - own.values[row]),
      arrayminus: own.low.map((low, row) => own.values[row] - low),
    },
  }));
  return {
    data,
    layout: {
      height: 70 + 25 * names.length + (series.length > 1 ? 30 : 0), barmode: "relative",
      showlegend: series.length > 1, ...listLayout(names, rtl),
      xaxis: { autorange: rtl ? "reversed" : true, ...axis },
    },
  };
}

function lines(series, xaxis, yaxis) {
  const data = series.map((own) => ({
    x: own.x, y: own.y, name: escaped(own.name), mode: own.mode || "lines+markers", showlegend: !own.faint,
    line: { color: own.faint ? GREY : own.color, width: own.faint ? 1 : 3 },
    marker: { size: own.faint ? 3 : 8, color: own.faint ? GREY : own.color },
    hoverlabel: { namelength: -1 },
  }));
  return { data, layout: { height: 340, xaxis, yaxis } };
}

function linkages(sectors, xTitle, yTitle) {
  const guide = { type: "line", line: { color: GREY, width: 1, dash: "dot" } };
  return {
    data: [{
      x: sectors.map((own) => own.backward), y: sectors.map((own) => own.forward), mode: "markers",
      text: sectors.map((own) => escaped(own.name)), hovertemplate: "%{text}<extra></extra>",
      marker: { size: 11, opacity: 0.85, color: sectors.map((own) => (own.backward > 1 && own.forward > 1 ? ACCENT : MAIN)) },
    }],
    layout: {
      height: 360, xaxis: { title: { text: xTitle } }, yaxis: { title: { text: yTitle } },
      shapes: [
        { ...guide, x0: 1, x1: 1, yref: "paper", y0: 0, y1: 1 },
        { ...guide, y0: 1, y1: 1, xref: "paper", x0: 0, x1: 1 },
      ],
    },
  };
}

function draw(element, figure) {
  const axis = (own) => ({ automargin: true, fixedrange: true, gridcolor: "#e9edf1", zeroline: false, ...own });
  const layout = {
    font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: "#1c2b39" },
    margin: { t: 10, b: 30, l: 40, r: 40 }, legend: { orientation: "h", y: 1, yanchor: "bottom", traceorder: "normal" },
    colorway: [MAIN, ACCENT, "#4c9a6a", "#8a63a8"], ...figure.layout,
    xaxis: axis(figure.layout.xaxis), yaxis: axis(figure.layout.yaxis),
  };
  element.style.height = `${layout.height}px`;
  return Plotly.newPlot(element, figure.data, layout, { displayModeBar: false, responsive: true });
}
