
const DATA = JSON.parse(document.getElementById("data").textContent);
const FIGURES = ["output", "multiplier", "low", "high", "valueAdded", "backward", "forward", "key"];

const unique = (items) => [...new Set(items)];
const sum = (items, of) => items.reduce((total, item) => total + of(item), 0);
const mean = (items, of) => sum(items, of) / items.length;
const largestFirst = (items, of) => [...items].sort((a, b) => of(b) - of(a));

function grouped(items, by) {
  const groups = new Map();
  for (const item of items) groups.has(by(item)) ? groups.get(by(item)).push(item) : groups.set(by(item), [item]);
  return [...groups.values()];
}

// Children are appended as nodes or as text, never parsed.
function node(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.flat().filter((child) => child || child === 0));
  return element;
}

// What is shown follows the address, so that a page can be bookmarked and gone back from.
function currentView() {
  const asked = new URLSearchParams(location.hash.slice(1));
  const datasets = largestFirst(grouped(DATA.multipliers, (own) => own.dataset), (own) => own.length);
  const tables = datasets.find((own) => own[0].dataset === asked.get("dataset")) || datasets[0] || [];
  const years = unique(tables.map((own) => own.year)).sort((a, b) => b - a);
  const year = years.find((own) => String(own) === asked.get("year")) ?? years[0];
  const local = DATA.has_local && (asked.has("local") ? asked.get("local") === "1" : DATA.local);
  const rtl = local && DATA.persian;
  const pick = (code, name, localName) => (local ? localName || name : name || localName) || code;
  const regionName = (code) => {
    const region = DATA.regions.find((own) => own.region === code) || {};
    return pick(code, region.name, region.local);
  };
  const sectorsOf = (table) => DATA.sectors[table.sectors].map((names, at) => ({
    code: names[0], name: pick(...names), ...Object.fromEntries(FIGURES.map((name, col) => [name, table.figures[at][col]])),
  }));
  return {
    dataset: tables[0]?.dataset, datasets: datasets.map((own) => own[0].dataset), year, years, local, rtl, regionName,
    page: asked.get("region"), everyPage: asked.has("all"), charts: [],
    tables: tables.filter((own) => own.year === year).map((own) => ({
      ...own, name: regionName(own.region), all: sectorsOf(own), producing: sectorsOf(own).filter((sector) => sector.output),
    })),
    say: (word, values = {}) => DATA.words[rtl ? "fa" : "en"][word].replace(/{(\w+)}/g, (_, name) => `\u2068${values[name]}\u2069`),
    number: (value, digits = 2, style = "decimal") => (value === null ? "" : value.toLocaleString(
      rtl ? "fa" : "en", { style, minimumFractionDigits: digits, maximumFractionDigits: digits })),
  };
}

function address(changes) {
  const asked = new URLSearchParams(location.hash.slice(1));
  for (const [name, value] of Object.entries(changes)) value === null ? asked.delete(name) : asked.set(name, value);
  return `#${asked}`;
}

function chart(view, figure) {
  const element = node("div", { className: "chart" });
  view.charts.push([element, figure]);
  return element;
}

const section = (id, title, lead, ...body) =>
  node("section", { id }, node("h2", {}, title), lead && node("p", { className: "lead" }, lead), ...body);

function table(headings, rows, textColumns = 1) {
  const cell = (tag) => (text, at) => node(tag, { className: at < textColumns ? "" : "number" }, node("bdi", {}, text));
  return node("table", {}, node("thead", {}, node("tr", {}, headings.map(cell("th")))),
    node("tbody", {}, rows.map((row) => node("tr", {}, row.map(cell("td"))))));
}

function banner(view) {
  const choice = (name, options) => options.length > 1 && node("label", {}, view.say(name), node("select",
    { onchange: (event) => { location.hash = address({ [name]: event.target.value }); } },
    options.map((own) => node("option", { value: own, selected: own === view[name] }, String(own)))));
  const other = view.local ? "English" : DATA.words[DATA.persian ? "fa" : "en"].other_language;
  const toggle = () => { location.hash = address({ local: view.local ? 0 : 1 }); };
  return node("header", {}, node("h1", {}, DATA.title || view.say("title")),
    view.dataset && node("p", {}, view.say("subtitle", view)),
    node("nav", {}, choice("dataset", view.datasets), choice("year", view.years),
      DATA.has_local && node("button", { onclick: toggle }, other)));
}

function sectorMeans(tables) {
  return grouped(tables.flatMap((own) => own.producing), (own) => own.code).map((own) => ({
    name: own[0].name, keyIn: sum(own, (sector) => sector.key),
    ...Object.fromEntries(["multiplier", "backward", "forward"].map((name) => [name, mean(own, (sector) => sector[name])])),
  }));
}

const exportsOf = (view, tables) => DATA.exports.filter(
  (row) => row.dataset === view.dataset && (!tables || tables.some((own) => own.region === row.region)));
const localShare = (rows) => sum(rows, (row) => row.domestic_value_added) / sum(rows, (row) => row.gross_exports);
const canBeAdded = (rows) => unique(rows.map((row) => row.unit)).length === 1;

function headline(view, tables) {
  const sold = exportsOf(view, tables).filter((row) => row.year === view.year);
  const figure = (word, text) => node("div", {}, node("strong", {}, text), node("span", { className: "soft" }, view.say(word)));
  return node("div", { className: "figures" },
    tables.length > 1 && figure("regions", view.number(tables.length, 0)),
    figure("mean_multiplier", view.number(mean(tables.flatMap((own) => own.producing), (own) => own.multiplier))),
    canBeAdded(sold) && figure("export_share", view.number(localShare(sold), 1, "percent")),
    figure("strongest", largestFirst(sectorMeans(tables), (own) => own.multiplier)[0]?.name));
}

function multiplierBars(view, own) {
  const top = largestFirst(own.producing, (sector) => sector.multiplier).slice(0, 20);
  const series = { values: top.map((sector) => sector.multiplier), color: "#6fa5c8" };
  if (own.interval_source) Object.assign(series, { low: top.map((s) => s.low), high: top.map((s) => s.high) });
  const lead = own.interval_source ? view.say("interval_lead", { source: own.interval_source }) : "";
  return [node("p", { className: "lead" }, `${view.say("largest")} ${view.say("basis", own)} ${lead}`),
    chart(view, bars(top.map((sector) => sector.name), [series], view.rtl))];
}

function multiplierSection(view) {
  const { tables } = view;
  if (tables.length === 1) return section("multipliers", view.say("multipliers"), "", ...multiplierBars(view, tables[0]));
  const sectors = grouped(tables.flatMap((own) => own.all), (own) => own.code).map((own) => own[0]);
  const values = sectors.map(({ code }) => tables.map((own) => own.producing.find((s) => s.code === code)?.multiplier ?? null));
  return section("multipliers", view.say("heat"), `${view.say("heat_lead")} ${view.say("basis", tables[0])}`,
    chart(view, heatMap(tables.map((own) => own.name), sectors.map((own) => own.name), values, view.rtl)));
}

function exportCharts(view, rows) {
  const percent = { tickformat: ".0%", hoverformat: ".1%" };
  const years = grouped(rows, (row) => row.year).sort((a, b) => a[0].year - b[0].year);
  const regions = grouped(rows, (row) => row.region);
  const series = regions.map((own) => ({
    name: view.regionName(own[0].region), faint: regions.length > 1, color: MAIN,
    x: own.map((row) => row.year), y: own.map((row) => localShare([row])),
  }));
  if (regions.length > 1 && canBeAdded(rows)) {
    series.push({ name: view.say("all_regions"), color: MAIN, x: years.map((own) => own[0].year), y: years.map(localShare) });
  }
  const now = largestFirst(rows.filter((row) => row.year === view.year), (row) => localShare([row]));
  const parts = [["value_added", "domestic_value_added"], ["imports", "import_content"], ["taxes", "tax_content"]]
    .map(([word, name]) => ({ name: view.say(word), values: now.map((row) => row[name] / row.gross_exports) }))
    .filter((part) => part.values.some(Boolean));
  const ticks = years.length <= 12 ? { tickvals: years.map((own) => own[0].year) } : {};
  return node("div", { className: "pair" },
    years.length > 1 && chart(view, lines(series, { tickformat: "d", ...ticks }, percent)),
    now.length > 0 && chart(view, bars(now.map((row) => view.regionName(row.region)), parts, view.rtl, percent)));
}

function exportSection(view) {
  const rows = exportsOf(view);
  return rows.length > 0 && section("exports", view.say("exports"), view.say("exports_lead"), exportCharts(view, rows));
}

function keySection(view) {
  const sectors = sectorMeans(view.tables), many = view.tables.length > 1;
  const keys = largestFirst(sectors.filter((own) => own.keyIn), (own) => own.keyIn + own.backward / 100).slice(0, 10);
  const headings = ["sector", "backward", "forward", ...(many ? ["key_in"] : [])].map((word) => view.say(word));
  const rows = keys.map((own) => [own.name, view.number(own.backward), view.number(own.forward), ...(many ? [view.number(own.keyIn, 0)] : [])]);
  return section("key-sectors", view.say("key"), view.say("key_lead"), node("div", { className: "pair" },
    chart(view, linkages(sectors, view.say("backward"), view.say("forward"))), keys.length > 0 && table(headings, rows)));
}

// Accuracy and delta are shown beside the regions that they were measured on.
const concerns = (view) => (row) => !view.dataset || view.tables.some((own) => row.regions.includes(own.region));

function rankingSection(view) {
  const contests = grouped(DATA.ranking.filter(concerns(view)), (row) => `${row.truth}, ${row.basis}`);
  return contests.length > 0 && section("ranking", view.say("ranking"), view.say("ranking_lead"), contests.flatMap((rows) => [
    node("h3", {}, `${rows[0].truth} (${rows[0].basis})`),
    chart(view, bars(rows.map((row) => `${row.dataset} (${row.tables})`), [{
      values: rows.map((row) => row.error), labels: "%{x:.1f}", color: rows.map((row) => (row.dataset === view.dataset ? ACCENT : MAIN)),
    }], view.rtl)),
  ]));
}

function curveSection(view) {
  const figure = (own) => {
    const [delta, error] = largestFirst(own.points, (point) => -Math.abs(point[1]))[0];
    return chart(view, lines([
      { name: `${own.calibration} (${own.method})`, mode: "lines", color: MAIN, x: own.points.map((p) => p[0]), y: own.points.map((p) => p[1]) },
      { name: `δ = ${delta}`, mode: "markers", color: ACCENT, x: [delta], y: [error] },
    ], { title: { text: "δ" } }, { title: { text: `${view.say("error")} (${own.measure}, ${own.target})` } }));
  };
  const curves = DATA.curves.filter(concerns(view));
  return curves.length > 0 && section("delta", view.say("curve"), view.say("curve_lead"), node("div", { className: "pair" }, curves.map(figure)));
}

function linkSection(view) {
  const link = (own) => node("li", {}, node("a", { href: address({ region: own.region }) }, own.name));
  return node("div", { className: "screen" }, section("regions", view.say("provinces"), "",
    node("ul", { className: "links" }, view.tables.map(link)), node("a", { href: address({ all: 1 }) }, view.say("all_pages"))));
}

function noteList(view, tables) {
  const own = DATA.notes.filter((note) => note.dataset === view.dataset && note.year === view.year
    && note.topic !== "source" && tables.some((one) => one.region === note.region));
  const items = grouped(own, (note) => note.topic).map((notes) => {
    const general = unique(notes.map((note) => note.text)).length === 1 && notes.length === tables.length;
    const more = notes.length > 1 ? ` (${view.say("similar", { count: notes.length - 1 })})` : "";
    return node("li", {}, general ? notes[0].text : `${view.regionName(notes[0].region)}: ${notes[0].text}${more}`);
  });
  return items.length > 0 && node("div", {}, node("h3", {}, view.say("assumed")), node("ul", { className: "notes", dir: "ltr" }, items));
}

function sourceSection(view) {
  const details = (row) => [...Object.entries(row.parameters).filter(([name, value]) => name !== "method" && value !== "Python").map((pair) => pair.join(": ")),
    row.unit, ...(row.credits || [])].filter(Boolean).join("; ");
  const rows = DATA.sources.filter((row) => row.origin === view.dataset)
    .map((row) => [row.dataset, row.method, details(row), view.number(row.tables, 0), row.written]);
  const headings = ["dataset", "method", "details", "tables", "written"].map((word) => view.say(word));
  return section("notes", view.say("notes"), "", noteList(view, view.tables), node("h3", {}, view.say("sources")), table(headings, rows, 3));
}

function regionPage(view, own) {
  const interval = (sector) => (own.interval_source ? [`${view.number(sector.low)} – ${view.number(sector.high)}`] : []);
  const words = ["multiplier", ...(own.interval_source ? ["interval"] : []), "value_added_multiplier", "backward", "forward", "is_key"];
  const headings = [view.say("sector"), view.say("output") + (own.unit ? ` (${own.unit})` : ""), ...words.map((word) => view.say(word))];
  const rows = own.producing.map((sector) => [sector.name, view.number(sector.output, 0), view.number(sector.multiplier), ...interval(sector),
    ...[sector.valueAdded, sector.backward, sector.forward].map((value) => view.number(value)), sector.key ? "●" : ""]);
  const sold = exportsOf(view, [own]);
  const page = section("", own.name, `${own.dataset}/${own.region}/${own.year}@${own.version}`, headline(view, [own]),
    node("h3", {}, view.say("multipliers")), ...multiplierBars(view, own), table(headings, rows),
    sold.length > 0 && [node("h3", {}, view.say("exports")), exportCharts(view, sold)], noteList(view, [own]));
  page.className = "province";
  return page;
}

function sections(view) {
  const back = node("p", { className: "screen" }, node("a", { href: address({ region: null, all: null }) }, view.say("back")));
  const page = view.tables.find((own) => own.region === view.page);
  if (page) return [back, regionPage(view, page)];
  if (!view.dataset) return [rankingSection(view), curveSection(view)];
  const overview = [node("section", {}, headline(view, view.tables)), multiplierSection(view), exportSection(view),
    keySection(view), rankingSection(view), curveSection(view), linkSection(view), sourceSection(view)];
  return view.everyPage ? [back, ...overview, ...view.tables.map((own) => regionPage(view, own))] : overview;
}

async function render() {
  const view = currentView();
  delete document.body.dataset.ready;
  document.querySelectorAll(".chart").forEach((old) => Plotly.purge(old));
  Object.assign(document.documentElement, { lang: view.rtl ? "fa" : "en", dir: view.rtl ? "rtl" : "ltr" });
  document.title = DATA.title || view.say("title");
  document.getElementById("page").replaceChildren(banner(view),
    node("main", {}, DATA.stale && node("section", { className: "warning" }, view.say("stale")), sections(view)),
    node("footer", {}, view.say("footer", DATA)));
  await Promise.all(view.charts.map(([element, figure]) => draw(element, figure)));
  document.body.dataset.ready = view.charts.length;
}

addEventListener("hashchange", () => render().then(() => scrollTo(0, 0)));
render();
