// The pieces that sections are built from.
const MOST_ROWS_IN_A_CHART = 25, MOST_REGIONS_IN_A_CHART = 35;

// Children are appended as nodes or as text, never parsed.
function node(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

const lead = (...texts) => node("p", { className: "lead" }, texts.filter(Boolean).join(" "));
const heading = (text) => node("h3", {}, text);
const pair = (...children) => node("div", { className: "pair" }, children);
const withUnit = (text, unit) => (unit ? `${text} (${isolated(unit)})` : text);

function table(headings, rows, textColumns = 1) {
  const cell = (tag) => (text, at) => node(tag, { className: at < textColumns ? "" : "number" }, node("bdi", {}, text));
  return node("table", {},
    node("thead", {}, node("tr", {}, headings.map(cell("th")))),
    node("tbody", {}, rows.map((row) => node("tr", {}, row.map(cell("td"))))));
}

// A chart, and under it the table of its figures.
function chart(view, figure, headings, rows) {
  const element = node("div", { className: "chart" });
  element.style.height = `${figure.layout.height}px`;
  view.charts.push([element, figure]);
  return node("figure", {}, element, node("details", { className: "screen" },
    node("summary", {}, view.say("figures")), node("div", { className: "scroll" }, table(headings, rows))));
}

// A list of [value, text] that sets one key of the address.
function chooser(view, key, options, chosen) {
  const change = (event) => { location.hash = address({ [key]: event.target.value }); };
  return options.length > 1 && node("label", { className: "screen" }, view.say(key), node("select", { onchange: change },
    options.map(([value, text]) => node("option", { value, selected: value === chosen }, text))));
}

// Never with a prefix such as "m", which d3 means as a thousandth.
const amountFormat = (values) => (values.some((value) => Math.abs(value) >= 100) ? ",.0f" : ".2f");

// Columns are [{name, entries: [{code, name, value}]}]. One gives bars, and more give a heat map.
// Without a `format` they are amounts. The chart keeps the rows of the greatest weight; the table under it has all.
function comparison(view, columns, { format, cell, weight, keepOrder }) {
  const byCode = columns.map((column) => new Map(column.entries.map((entry) => [entry.code, entry.value])));
  const rows = grouped(columns.flatMap((column) => column.entries), (entry) => entry.code).map((entries) => ({
    name: entries[0].name,
    values: byCode.map((values) => values.get(entries[0].code) ?? null),
    weight: sum(entries, weight || ((entry) => Math.abs(entry.value))),
  }));
  const most = keepOrder ? MOST_REGIONS_IN_A_CHART : MOST_ROWS_IN_A_CHART;
  const drawn = keepOrder
    ? largestInOrder(rows, (row) => row.weight, most)
    : largestFirst(rows, (row) => row.weight).slice(0, most);
  const names = drawn.map((row) => row.name);
  format ??= amountFormat(drawn.flatMap((row) => row.values));
  const figure = columns.length === 1
    ? bars(names, [{ values: drawn.map((row) => row.values[0]), labelled: true }], view.rtl, format)
    : heatMap(columns.map((column) => column.name), names, drawn.map((row) => row.values), view.rtl, format);
  return [
    drawn.length < rows.length && lead(view.say("cut", { shown: view.number(drawn.length, 0), all: view.number(rows.length, 0) })),
    chart(view, figure, ["", ...columns.map((column) => column.name)], rows.map((row) => [row.name, ...row.values.map(cell)])),
  ];
}

// One column a region. Where their units differ, each name carries its own.
function regionColumns(view, rows, nameOf) {
  const mixed = unique(rows.map((row) => row.unit)).length > 1;
  return rows.map((row) => ({ name: withUnit(view.regionName(row.region), mixed && row.unit), entries: entriesOf(row, nameOf) }));
}

const commonUnit = (rows) => (unique(rows.map((row) => row.unit)).length === 1 ? rows[0].unit : null);

// Each region's `whole` divided into `parts`, which are [word, column], as stacked bars.
function shareBars(view, rows, whole, parts) {
  const decimals = view.isEstimated ? 0 : 1;
  const names = rows.map((row) => view.regionName(row.region));
  const series = parts
    .map(([word, column], at) => ({ name: view.say(word), color: SERIES_COLORS[at], values: rows.map((row) => row[column] / row[whole]) }))
    .filter((part) => part.values.some(Boolean));
  return chart(view, bars(names, series, view.rtl, `.${decimals}%`), [view.say("region"), ...series.map((part) => part.name)],
    names.map((name, at) => [name, ...series.map((part) => view.percent(part.values[at], decimals))]));
}

// Series by year as lines, and as a table with a column a year.
function yearLines(view, series, yaxis, cell) {
  const years = unique(series.flatMap((one) => one.x)).sort((a, b) => a - b);
  return chart(view, lines(series, yearAxis(years), yaxis), [view.say("region"), ...years.map(view.plainNumber)],
    series.map((one) => [one.name, ...years.map((year) => cell(one.y[one.x.indexOf(year)]))]));
}

// "From 3% in A to 9% in B", or for one region its figure. `word` names both sentences.
function rangeSentence(view, word, items, valueOf, written, more = {}) {
  if (!items.length) return null;
  const { lowest, highest } = extremes(items, valueOf);
  return view.say(items.length > 1 ? `${word}_many` : `${word}_one`, {
    low: written(valueOf(lowest)), lowest: view.regionName(lowest.region),
    high: written(valueOf(highest)), highest: view.regionName(highest.region), ...more,
  });
}
