// Growth at constant prices, and its decomposition.

// Each region's value added up to the shown year, in the unit and the prices of that year.
function realGrowth(view) {
  const earlier = view.allYears("growth");
  return view.rows("growth").map((last) => {
    const alike = earlier.filter((row) => row.region === last.region && row.unit === last.unit && row.prices === last.prices);
    const rows = alike.slice(0, alike.indexOf(last) + 1);
    return { region: last.region, rows, first: rows[0], last };
  }).filter(({ rows }) => rows.length > 1);
}

const yearlyGrowth = ({ first, last }) => (last.value_added / first.value_added) ** (1 / (last.start - first.start)) - 1;

const GROWTH = {
  id: "growth",
  title: "growth",
  has: (view) => realGrowth(view).length > 0,
  finding: (view) => rangeSentence(view, "found_growth", realGrowth(view), yearlyGrowth, view.percent),
  body(view) {
    const regions = largestFirst(realGrowth(view), yearlyGrowth);
    const colors = new Map([[regions.at(-1), ACCENT], [regions[0], MAIN]]);
    const series = regions.map((one) => ({
      name: view.regionName(one.region), color: colors.get(one), faint: !colors.has(one),
      x: one.rows.map((row) => row.year), y: one.rows.map((row) => (100 * row.value_added) / one.first.value_added),
    }));
    const base = view.listed(unique(regions.map(({ last }) => last.prices)).map(view.plainNumber));
    return [lead(view.say("growth_lead", { base })), yearLines(view, series, { hoverformat: ".1f" }, (index) => view.number(index, 1))];
  },
};

// The rows of the chosen figure, for each span of years that ends in the shown one.
function changeSpans(view) {
  const rows = view.rows("change"), figures = unique(rows.map((row) => row.figure));
  const figure = [view.asked.get("change_of"), "value_added", figures[0]].find((one) => figures.includes(one));
  const spans = grouped(rows.filter((row) => row.figure === figure), (row) => row.from_year);
  return { figures, figure, spans: largestFirst(spans, ([row]) => -row.from_year) };
}

const atCurrentPrices = (rows) => rows.some((row) => !/^\d+$/.test(row.prices));

const DECOMPOSITION = {
  id: "decomposition",
  title: "change",
  has: (view) => view.rows("change").length > 0,
  finding(view) {
    const { figure, spans: [rows] } = changeSpans(view);
    const largest = rows.map((row) => largestFirst(entriesOf(row, view.term), (entry) => Math.abs(entry.value))[0].name);
    const commonest = largestFirst(grouped(largest, (name) => name), (names) => names.length)[0];
    const sentence = view.say(rows.length > 1 ? "found_change_many" : "found_change_one", {
      figure: view.term(figure), since: view.plainNumber(rows[0].from_year), factor: commonest[0],
      count: view.number(commonest.length, 0), all: view.number(rows.length, 0),
    });
    return atCurrentPrices(rows) ? `${sentence} ${view.say("with_inflation")}` : sentence;
  },
  body(view) {
    const { figures, figure, spans } = changeSpans(view);
    return [
      lead(view.say("change_lead")),
      chooser(view, "change_of", figures.map((one) => [one, view.term(one)]), figure),
      spans.map((rows) => [
        heading(withUnit(view.say("span", {
          figure: view.term(figure), since: view.plainNumber(rows[0].from_year), until: view.plainNumber(view.year),
        }), commonUnit(rows))),
        atCurrentPrices(rows) && lead(view.say("with_inflation")),
        comparison(view, regionColumns(view, rows, view.term), { cell: view.amount }),
      ]),
    ];
  },
};
