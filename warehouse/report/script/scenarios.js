// Scenarios, and the footprints of final use. Both are shown by final category.
const isHousehold = (entry) => entry.code.split(".")[0] === "households";

// Households first, and their groups in order.
const householdsFirst = (entries) => [...entries.filter(isHousehold), ...entries.filter((entry) => !isHousehold(entry))];

function scenarioFinding(view, rows) {
  const living = rows.filter((row) => row.effect === "cost_of_living");
  const households = living.flatMap((row) => entriesOf(row, view.categoryName).filter(isHousehold).map((entry) => ({
    ...entry, name: living.length > 1 ? view.listed([view.regionName(row.region), entry.name]) : entry.name,
  })));
  const [{ scenario }] = rows, percent = (entry) => view.percent(entry.value / 100, 2);
  if (households.length > 0) {
    const { lowest, highest } = extremes(households, (entry) => entry.value);
    return view.say(households.length > 1 ? "found_living_many" : "found_living_one",
      { scenario, low: percent(lowest), lowest: lowest.name, high: percent(highest), highest: highest.name });
  }
  const totals = view.rows("impacts").filter((row) => row.scenario === scenario);
  if (totals.length === 1) {
    const [total] = totals, change = withUnit(amountWithin(view, total.value, total), total.unit);
    const sentence = view.say("found_impact_total", { scenario, region: view.regionName(total.region), change });
    return `${sentence} ${view.say("found_interval", { interval: view.interval(total.low, total.high) })}`;
  }
  const { effect } = rows.at(-1), ofEffect = rows.filter((row) => row.effect === effect);
  const entries = ofEffect.flatMap((row) => entriesOf(row, view.pick).map((entry) => ({ ...entry, row })));
  const largest = largestFirst(entries, (entry) => Math.abs(entry.value))[0];
  return commonUnit(ofEffect) !== null || ofEffect.length === 1 ? view.say(`found_${effect}`, {
    scenario, sector: largest.name, region: view.regionName(largest.row.region),
    change: largest.row.unit === "%" ? percent(largest) : withUnit(view.amount(largest.value), largest.row.unit),
  }) : null;
}

function effectChart(view, rows) {
  const [{ effect, unit }] = rows, byCategory = effect === "cost_of_living";
  const columns = regionColumns(view, rows, byCategory ? view.categoryName : view.pick);
  if (byCategory) for (const column of columns) column.entries = householdsFirst(column.entries);
  return [
    lead(withUnit(view.say(effect), unit !== "%" && commonUnit(rows))),
    comparison(view, columns, { format: unit === "%" ? ".2f" : null, cell: view.amount, keepOrder: byCategory }),
  ];
}

const scenariosOf = (view) => grouped(view.rows("scenarios"), (row) => row.scenario);

const SCENARIOS = {
  id: "scenarios",
  title: "scenarios",
  has: (view) => view.rows("scenarios").length > 0,
  finding: (view) => scenariosOf(view).map((rows) => scenarioFinding(view, rows)),
  body: (view) => [lead(view.say("scenarios_lead")), scenariosOf(view).map((rows) => {
    const charts = grouped(rows, (row) => row.effect).map((ofEffect) => node("div", {}, effectChart(view, ofEffect)));
    return [heading(rows[0].scenario), view.regions.length === 1 ? pair(charts) : charts];
  })],
};

function footprintShares(view, row) {
  const total = sum(row.figures);
  return householdsFirst(entriesOf(row, view.categoryName)).map((entry) => ({ ...entry, value: entry.value / total }));
}

const FOOTPRINTS = {
  id: "footprints",
  title: "footprints",
  has: (view) => view.rows("footprints").length > 0,
  finding(view) {
    const exported = (row) => sum(footprintShares(view, row).filter((entry) => entry.code === "exports"), (entry) => entry.value);
    const rows = view.rows("footprints").filter((row) => row.figure === "value_added" && exported(row));
    return rangeSentence(view, "found_footprints", rows, exported, shareWithin(view), exportsWord(view));
  },
  body(view) {
    const rows = view.rows("footprints"), figures = unique(rows.map((row) => row.figure));
    const style = { format: ".1%", cell: (share) => view.percent(share), keepOrder: true };
    const column = (name, row) => ({ name, entries: footprintShares(view, row) });
    if (unique(rows.map((row) => row.region)).length === 1) {
      return [lead(view.say("footprints_lead")), comparison(view, rows.map((row) => column(view.term(row.figure), row)), style)];
    }
    const figure = figures.find((one) => one === view.asked.get("footprint")) || figures[0];
    return [
      lead(view.say("footprints_lead")), heading(view.term(figure)),
      chooser(view, "footprint", figures.map((one) => [one, view.term(one)]), figure),
      comparison(view, rows.filter((row) => row.figure === figure).map((row) => column(view.regionName(row.region), row)), style),
    ];
  },
};
