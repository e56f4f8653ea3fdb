// What is shown, and in which language. It follows the address, so that a page can be bookmarked.
const DATA = JSON.parse(document.getElementById("data").textContent);
const PARTS_BY_TABLE = ["multipliers", "trade", "chains", "growth", "change", "scenarios", "footprints", "borders"];
const FIGURES = ["output", "multiplier", "low", "high", "valueAdded", "backward", "forward", "key", "valueAddedLow", "valueAddedHigh", "spread"];
const REGIONS = new Map(DATA.regions.map((row) => [row.region, row]));

// The datasets with results: first those that the user named, then the largest.
const DATASETS = largestFirst(
  grouped(PARTS_BY_TABLE.flatMap((part) => DATA[part]), (row) => row.dataset).map((rows) => ({
    name: rows[0].dataset,
    years: unique(rows.map((row) => row.year)).sort((a, b) => b - a),
    size: unique(rows.map((row) => `${row.region}/${row.year}`)).length,
  })),
  (dataset) => (DATA.opens_with === dataset.name ? Infinity : dataset.size));

function address(changes) {
  const asked = new URLSearchParams(location.hash.slice(1));
  for (const [name, value] of Object.entries(changes)) {
    if (value === null) asked.delete(name);
    else asked.set(name, value);
  }
  return `#${asked}`;
}

// A text that keeps its own direction. Marks inside it would hide its first letter, which gives that.
const isolated = (text) => `\u2068${String(text).replace(/[\u2068\u2069]/g, "")}\u2069`;

function wording(local) {
  const rtl = local && DATA.persian;
  const language = rtl ? "fa" : "en";
  const words = DATA.words[language];
  const formats = new Map();
  const pick = (code, name, localName) => (local ? localName || name : name || localName) || code;
  const digits = (value, least) => {
    if (!formats.has(least)) {
      formats.set(least, new Intl.NumberFormat(language, { minimumFractionDigits: least, maximumFractionDigits: least }));
    }
    return formats.get(least).format(value);
  };
  const number = (value, decimals = 2) => (Number.isFinite(value) ? digits(value, decimals) : "");
  const term = (code) => (Object.hasOwn(words.terms, code) ? words.terms[code] : code);
  const plainNumber = (value) => Number(value).toLocaleString(language, { useGrouping: false });
  // To the first digit of the interval's half width: the later ones are noise.
  const within = (value, low, high, exact = number) => {
    if (!(high > low)) return exact(value);
    const place = Math.max(Math.floor(Math.log10((high - low) / 2)), Math.floor(Math.log10(Math.abs(high))) - 2);
    return number(Math.round(value / 10 ** place) * 10 ** place, Math.max(-place, 0));
  };
  return {
    within,
    interval: (low, high) => (low === null ? "" : `${within(low, low, high)} – ${within(high, low, high)}`),
    local, rtl, number, term, pick, plainNumber,
    // Each value is isolated, so that a Latin name does not turn a Persian sentence around.
    say: (word, values = {}) => words[word].replace(/{(\w+)}/g, (_, name) => isolated(values[name])),
    percent: (share, decimals = 1) => (Number.isFinite(share) ? number(100 * share, decimals) + words.percent_sign : ""),
    amount: (value) => number(value, Math.abs(value) < 100 ? 2 : 0),
    listed: (texts) => texts.join(words.comma),
    regionName: (code) => pick(code, REGIONS.get(code)?.name, REGIONS.get(code)?.local),
    // households.urban_01 reads "Households, urban 1".
    categoryName: (code) => code.split(".")
      .map((part) => part.split("_").map((piece) => (/^\d+$/.test(piece) ? plainNumber(piece) : term(piece))).join(" "))
      .join(words.comma),
  };
}

function currentView() {
  const asked = new URLSearchParams(location.hash.slice(1));
  const dataset = DATASETS.find(({ name }) => name === asked.get("dataset")) || DATASETS[0] || { years: [] };
  const year = dataset.years.find((one) => String(one) === asked.get("year")) ?? dataset.years[0];
  const local = DATA.has_local && (asked.has("local") ? asked.get("local") === "1" : DATA.local);
  const view = { ...wording(local), asked, dataset: dataset.name, years: dataset.years, year, charts: [] };
  return narrowed(view, null);
}

// The view of one region, or with null of all.
function narrowed(view, region) {
  const allYears = (part) => DATA[part].filter((row) => row.dataset === view.dataset && (!region || row.region === region));
  const rows = (part) => allYears(part).filter((row) => row.year === view.year);
  const tables = rows("multipliers").map((row) => {
    const sectors = DATA.names[row.names].map((label, at) => ({
      code: label[0], name: view.pick(...label),
      ...Object.fromEntries(FIGURES.map((figure, column) => [figure, row.figures[at][column]])),
    }));
    // A share needs no unit, so it can be added up across regions.
    const output = sum(sectors, (sector) => sector.output);
    for (const sector of sectors) sector.size = sector.output / output;
    return { ...row, name: view.regionName(row.region), sectors: sectors.filter((sector) => sector.output) };
  });
  const regions = unique(PARTS_BY_TABLE.flatMap(rows).map((row) => row.region));
  const isEstimated = tables.some((one) => one.interval_source);
  return { ...view, isEstimated, region, regions, allYears, rows, tables: tables.filter((table) => table.sectors.length) };
}

// A row's figures as [{code, name, value}]. `nameOf` gets the code, and any names that are stored.
const entriesOf = (row, nameOf) => DATA.names[row.names].map(
  (label, at) => ({ code: label[0], name: nameOf(...label), value: row.figures[at] }));
