// Each function takes plain names and numbers, and returns a figure for Plotly.
const MAIN = "#1f5f8b", ACCENT = "#c9702a", GREY = "#aab7c2", PALE = "#6fa5c8", INK = "#1c2b39";
const SERIES_COLORS = [MAIN, PALE, ACCENT, "#e3b88f", GREY];
const RISING = [[0, "#f3f7fa"], [0.45, "#b5d4e7"], [0.8, "#6aa7cd"], [1, "#17476b"]];
const AROUND_ZERO = [[0, "#a4531a"], [0.3, "#edc39f"], [0.5, "#f7f7f7"], [0.7, "#a9cce3"], [1, "#17476b"]];
const LONGEST_ROW_NAME = 40, LONGEST_COLUMN_NAME = 24, MOST_COLUMNS_WITH_FIGURES = 13;
const OUTLYING_SHARE = 0.05, FAR_BEYOND = 4;
// In pixels: what the columns of a heat map have on A4.
const WIDTH_OF_ALL_COLUMNS = 440;

// Plotly reads some tags in its labels, so names are escaped before they reach it.
const escaped = (text) => String(text).replace(/&/g, "&amp;").replace(/</g, "&lt;").replace(/>/g, "&gt;");
const cut = (text, most) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);

function widestText(texts) {
  const pen = document.createElement("canvas").getContext("2d");
  pen.font = `12px ${getComputedStyle(document.body).fontFamily}`;
  return Math.max(...texts.map((text) => pen.measureText(text).width));
}

// Positions stand on the axis and names beside them, so that two equal names stay two lines.
function namedAxis(names, most, more) {
  const ticktext = names.map((name) => escaped(cut(name, most)));
  return { tickvals: positions(names), ticktext, automargin: true, showgrid: false, zeroline: false, ...more };
}

// Plotly does not make room for labels on the right, so the margin is measured here.
function listLayout(names, rtl, margin = {}) {
  const room = 24 + widestText(names.map((name) => cut(name, LONGEST_ROW_NAME)));
  const yaxis = namedAxis(names, LONGEST_ROW_NAME,
    { range: [names.length - 0.5, -0.5], side: rtl ? "right" : "left", ticklabelstandoff: 6 });
  if (rtl) yaxis.ticktext = yaxis.ticktext.map(isolated);
  return { yaxis, margin: { t: 10, b: 30, l: rtl ? 50 : room, r: rtl ? room : 50, ...margin } };
}

// A few cells far beyond the rest, such as a shocked sector's, would leave all others one colour.
function colorRange(values, format) {
  const sizes = largestFirst(values.filter(Boolean).map(Math.abs), (size) => size);
  const usual = sizes[Math.ceil(OUTLYING_SHARE * sizes.length)];
  const hasLosses = values.some((value) => value < 0);
  const scale = hasLosses ? { colorscale: AROUND_ZERO, zmid: 0 } : { colorscale: RISING };
  if (!(sizes[0] > FAR_BEYOND * usual)) return { scale, ticks: { tickformat: format.endsWith("%") ? ".0%" : "" } };
  const end = Number(usual.toPrecision(2)), text = format.endsWith("%") ? `${Number((100 * end).toPrecision(2))}%` : end.toLocaleString("en");
  return {
    scale: { colorscale: scale.colorscale, zmin: hasLosses ? -end : 0, zmax: end },
    ticks: { tickvals: [-end, 0, end], ticktext: [`≤ −${text}`, "0", `≥ ${text}`] },
  };
}

// `format` is a format of d3, such as ".2f".
function heatMap(columns, rows, values, rtl, format) {
  const text = rows.map((row) => columns.map((column) => `${escaped(column)}<br>${escaped(row)}`));
  const { scale, ticks } = colorRange(values.flat(), format);
  const colorbar = { ...ticks, thickness: 12, outlinewidth: 0, x: rtl ? 0 : 1, xanchor: rtl ? "right" : "left" };
  const crowded = columns.length > MOST_COLUMNS_WITH_FIGURES;
  const longest = widestText(columns.map((name) => cut(name, LONGEST_COLUMN_NAME)));
  const slant = longest * columns.length < WIDTH_OF_ALL_COLUMNS ? 0 : crowded ? 60 : 35;
  const top = 30 + longest * Math.sin((slant * Math.PI) / 180);
  const xaxis = namedAxis(columns, LONGEST_COLUMN_NAME,
    { side: "top", autorange: rtl ? "reversed" : true, tickangle: rtl ? slant : -slant, automargin: "width" });
  if (rtl) xaxis.ticktext = xaxis.ticktext.map(isolated);
  return {
    data: [{
      type: "heatmap", z: values, text, colorbar, xgap: crowded ? 1 : 2, ygap: crowded ? 1 : 2, hoverongaps: false,
      ...scale, texttemplate: crowded ? "" : `%{z:${format}}`, textfont: { size: 11 },
      hovertemplate: `%{text}: %{z:${format}}<extra></extra>`,
    }],
    layout: { height: top + 6 + rows.length * (rows.length > 16 ? 20 : 27), xaxis, ...listLayout(rows, rtl, { t: top, b: 6 }) },
  };
}

// A series has `values`, and may have a `name`, a `color`, the bounds `low` and `high`, and `labelled`.
function bars(names, series, rtl, format = ".2f") {
  const data = series.map((one, at) => ({
    type: "bar", orientation: "h", y: positions(names), x: one.values, name: escaped(one.name || ""),
    marker: { color: one.color || SERIES_COLORS[at] }, customdata: names.map(escaped),
    hovertemplate: `%{customdata}: %{x:${format}}<extra></extra>`,
    texttemplate: one.labelled && `%{x:${format}}`, textposition: "outside", cliponaxis: false,
    error_x: one.low && {
      symmetric: false, color: INK, thickness: 1, width: 3,
      array: one.high.map((high, row) => (high === null ? null : high - one.values[row])),
      arrayminus: one.low.map((low, row) => (low === null ? null : one.values[row] - low)),
    },
  }));
  return {
    data,
    layout: {
      height: 60 + (names.length > 16 ? 20 : 25) * names.length + (series.length > 1 ? 50 : 0),
      barmode: "relative", showlegend: series.length > 1, ...listLayout(names, rtl),
      xaxis: { autorange: rtl ? "reversed" : true, ...(format.endsWith("%") && { tickformat: ".0%" }) },
    },
  };
}

// A series has a `name`, `x` and `y`, and may have a `color` and a `mode`, or be `faint`.
function lines(series, xaxis, yaxis) {
  const data = series.map((one) => ({
    x: one.x, y: one.y, name: escaped(one.name), mode: one.mode || "lines+markers", showlegend: !one.faint,
    line: { color: one.faint ? GREY : one.color, width: one.faint ? 1 : 3 },
    marker: { size: one.faint ? 3 : 7, color: one.faint ? GREY : one.color },
    hoverlabel: { namelength: -1 },
  }));
  return { data, layout: { height: 340, xaxis, yaxis } };
}

const yearAxis = (years) => ({ tickformat: "d", ...(years.length <= 12 && { tickvals: years }) });

function linkages(sectors, xTitle, yTitle) {
  const guide = { type: "line", line: { color: GREY, width: 1, dash: "dot" } };
  const isKey = (sector) => sector.backward > 1 && sector.forward > 1;
  return {
    data: [{
      x: sectors.map((sector) => sector.backward), y: sectors.map((sector) => sector.forward), mode: "markers",
      text: sectors.map((sector) => escaped(sector.name)), hovertemplate: "%{text}<extra></extra>",
      marker: { size: sectors.length > 40 ? 8 : 11, opacity: 0.85, color: sectors.map((sector) => (isKey(sector) ? ACCENT : MAIN)) },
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
  const axis = (given) => ({ automargin: true, fixedrange: true, gridcolor: "#e9edf1", zeroline: false, ...given });
  const layout = {
    font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: INK },
    margin: { t: 10, b: 30, l: 40, r: 40 },
    legend: { orientation: "h", y: 1, yanchor: "bottom", traceorder: "normal" },
    ...figure.layout, xaxis: axis(figure.layout.xaxis), yaxis: axis(figure.layout.yaxis),
  };
  return Plotly.newPlot(element, figure.data, layout, { displayModeBar: false, responsive: true });
}
