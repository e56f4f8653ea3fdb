// The page: findings and warnings, then a section for each topic that has figures.
const TOPICS = [EXPORTS, MULTIPLIERS, KEY_SECTORS, TRADE, CHAINS, GROWTH, DECOMPOSITION, SCENARIOS, FOOTPRINTS, BORDERS, RANKING, DELTA];
const TOPICS_OF_A_PRINTED_REGION = [MULTIPLIERS];

const section = (id, title, ...body) => node("section", { id }, node("h2", {}, title), body);
const link = (changes, text) => node("a", { href: address(changes) }, text);

function banner(view) {
  const other = view.local ? "English" : DATA.words[DATA.persian ? "fa" : "en"].other_language;
  const toggle = () => { location.hash = address({ local: view.local ? 0 : 1 }); };
  const place = view.regions.length === 1 ? view.regionName(view.regions[0]) : view.say("region_count", { count: view.number(view.regions.length, 0) });
  return node("header", {},
    node("h1", {}, DATA.title || view.say("title")),
    view.dataset && node("p", {}, `${view.listed([place, view.plainNumber(view.year)].map(isolated))} (${view.say("dataset")}: ${isolated(view.dataset)})`),
    node("nav", {},
      chooser(view, "dataset", DATASETS.map(({ name }) => [name, name]), view.dataset),
      chooser(view, "year", view.years.map((year) => [year, view.plainNumber(year)]), view.year),
      DATA.has_local && node("button", { onclick: toggle }, other)));
}

function headline(view) {
  const sold = view.rows("exports"), sectors = view.tables.flatMap((one) => one.sectors);
  const figure = (word, text, unit) => node("div", {}, node("strong", {}, text), node("span", { className: "soft" }, withUnit(view.say(word), unit)));
  const abroad = totalAbroad(rowsAbroad(view)), hasOneUnit = unique(sold.map((row) => row.unit)).length === 1;
  return view.tables.length > 0 && node("div", { className: "figures" },
    abroad && figure("value_added_abroad", amountWithin(view, abroad.value, abroad), abroad.unit),
    hasOneUnit && figure(areProvinces(view) ? "outside_share" : "export_share", shareWithin(view)(localShare(sold))),
    figure("mean_multiplier", multiplierWriter(view)(meanMultiplier(sectors))),
    figure("sector_count", view.number(unique(sectors.map((sector) => sector.code)).length, 0)));
}

function findings(view) {
  const estimated = view.isEstimated && view.say("estimated");
  const sentences = TOPICS.filter((topic) => topic.has(view)).flatMap((topic) => topic.finding(view));
  return [
    node("ul", { className: "findings" }, [...sentences, estimated].filter(Boolean).map((text) => node("li", {}, text))),
    headline(view),
    warningBox(view),
    view.rtl && node("p", { className: "soft small" }, view.say("model_written")),
  ];
}

// The other datasets, each with the topics that this one lacks.
function elsewhere(view) {
  const items = DATASETS.filter(({ name }) => name !== view.dataset).map(({ name, years }) => {
    const other = narrowed({ ...view, dataset: name, year: years[0] }, null);
    const titles = TOPICS.filter((topic) => !topic.has(view) && topic.has(other)).map((topic) => view.say(topic.title));
    return node("li", {}, link({ dataset: name, year: null }, name), titles.length > 0 && `: ${view.listed(titles)}`);
  });
  return items.length > 0 && [heading(view.say("elsewhere")), node("ul", { className: "notes" }, items)];
}

function regionPage(whole, region, topics) {
  const view = narrowed(whole, region), [one] = view.tables;
  const page = section("", view.regionName(region),
    one && lead(isolated(`${one.dataset}/${one.region}/${one.year}@${one.version}`)),
    findings(view),
    topics.filter((topic) => topic.has(view)).map((topic) => [node("h2", { className: "inner" }, view.say(topic.title)), topic.body(view)]),
    one && [node("h2", { className: "inner" }, view.say("all_sectors")), sectorTable(view, one)],
    assumptionList(view));
  page.className = "province";
  return page;
}

function overview(view) {
  const topics = TOPICS.filter((topic) => topic.has(view)).map((topic) => section(topic.id, view.say(topic.title), topic.body(view)));
  if (!view.dataset) return topics;
  const regions = section("regions", view.say("provinces"),
    node("ul", { className: "links" }, view.regions.map((region) => node("li", {}, link({ region }, view.regionName(region))))),
    link({ all: 1 }, view.say("all_pages")), elsewhere(view));
  regions.className = "screen";
  return [
    section("findings", view.say("findings"), findings(view)),
    topics,
    regions,
    section("notes", view.say("notes"), assumptionList(view), heading(view.say("sources")), sourceTable(view)),
  ];
}

function sections(view) {
  const back = node("p", { className: "screen" }, link({ region: null, all: null }, view.say("back")));
  const region = view.regions.find((code) => code === view.asked.get("region"));
  if (region) return [back, regionPage(view, region, TOPICS)];
  if (!view.asked.has("all")) return overview(view);
  return [back, overview(view), view.regions.map((code) => regionPage(view, code, TOPICS_OF_A_PRINTED_REGION))];
}

let shownPage;

async function render() {
  const view = currentView(), scrolled = scrollY;
  const page = [view.dataset, view.asked.get("region"), view.asked.has("all")].join("/");
  delete document.body.dataset.ready;
  document.querySelectorAll(".chart").forEach((old) => Plotly.purge(old));
  Object.assign(document.documentElement, { lang: view.rtl ? "fa" : "en", dir: view.rtl ? "rtl" : "ltr" });
  document.title = DATA.title || view.say("title");
  document.getElementById("page").replaceChildren(
    banner(view), node("main", {}, sections(view)), node("footer", {}, view.say("footer", DATA)));
  scrollTo(0, page === shownPage ? scrolled : 0);
  shownPage = page;
  await Promise.all(view.charts.map(([element, figure]) => draw(element, figure)));
  document.body.dataset.ready = view.charts.length;
}

// Charts keep the width that they were drawn at, which is not the paper's.
function fitCharts(printing) {
  document.body.classList.toggle("printing", printing);
  for (const element of document.querySelectorAll(".js-plotly-plot")) Plotly.relayout(element, { autosize: true });
}

addEventListener("hashchange", render);
addEventListener("beforeprint", () => fitCharts(true));
addEventListener("afterprint", () => fitCharts(false));
render();
