// Value added in exports, trade between regions, and value chains.
const localShare = (rows) => sum(rows, (row) => row.domestic_value_added) / sum(rows, (row) => row.gross_exports);

function exportsByYear(view) {
  const rows = view.allYears("exports"), regions = grouped(rows, (row) => row.region);
  const series = regions.map((years) => ({
    name: view.regionName(years[0].region), faint: regions.length > 1, color: MAIN,
    x: years.map((row) => row.year), y: years.map((row) => localShare([row])),
  }));
  // A mean over other regions in each year would show a change that did not happen.
  const whole = grouped(rows, (row) => row.year)
    .filter((ofYear) => ofYear.length === regions.length && unique(ofYear.map((row) => row.unit)).length === 1);
  if (regions.length > 1 && whole.length > 1) {
    series.push({ name: view.say("all_regions"), color: MAIN, x: whole.map(([row]) => row.year), y: whole.map(localShare) });
  }
  return unique(rows.map((row) => row.year)).length > 1
    && yearLines(view, series, { tickformat: ".0%", hoverformat: ".1%" }, (share) => view.percent(share));
}

const EXPORTS = {
  id: "exports",
  title: "exports",
  has: (view) => view.rows("exports").length > 0,
  finding: (view) => rangeSentence(view, "found_exports", view.rows("exports"), (row) => localShare([row]), view.percent),
  body(view) {
    const rows = largestFirst(view.rows("exports"), (row) => localShare([row]));
    const parts = [["value_added", "domestic_value_added"], ["taxes", "tax_content"], ["imports", "import_content"]];
    return [lead(view.say("exports_lead")), pair(shareBars(view, rows, "gross_exports", parts), exportsByYear(view))];
  },
};

// Each region's sales to the others. What it sells to itself would dwarf them.
const salesToOthers = (view) => view.rows("trade").map((row) => ({
  ...row, entries: entriesOf(row, view.regionName).filter((entry) => entry.code !== row.region),
}));

const TRADE = {
  id: "trade",
  title: "trade",
  has: (view) => salesToOthers(view).some((row) => row.entries.length),
  finding(view) {
    const flows = salesToOthers(view).flatMap((row) => row.entries.map((entry) => ({ ...entry, row })));
    const { row, name, value } = largestFirst(flows, (flow) => flow.value)[0];
    return view.say("found_trade", { seller: view.regionName(row.region), buyer: name, amount: withUnit(view.amount(value), row.unit) });
  },
  body(view) {
    const rows = salesToOthers(view);
    const columns = rows.map((row) => ({ name: view.regionName(row.region), entries: row.entries }));
    // The first seller lacks only itself as a buyer, so the rows get its place from an empty entry.
    if (rows.length > 1) columns[0].entries.unshift({ code: rows[0].region, name: columns[0].name, value: null });
    return [
      lead(withUnit(view.say(rows.length > 1 ? "trade_lead" : "trade_lead_one"), commonUnit(rows))),
      comparison(view, columns, { cell: view.amount, keepOrder: rows.length > 1 }),
    ];
  },
};

const CHAIN_PARTS = ["directly_absorbed", "passed_on", "foreign_value_added", "double_counted", "other_content"];
const chainShare = (row) => (row.passed_on + row.imported) / row.gross_exports;

const CHAINS = {
  id: "value-chains",
  title: "chains",
  has: (view) => view.rows("chains").length > 0,
  finding: (view) => rangeSentence(view, "found_chains", view.rows("chains"), chainShare, view.percent),
  body: (view) => [
    lead(view.say("chains_lead")),
    shareBars(view, largestFirst(view.rows("chains"), chainShare), "gross_exports", CHAIN_PARTS.map((part) => [part, part])),
  ],
};
