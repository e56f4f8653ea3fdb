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

// Provinces sell to each other too, so their exports abroad are told from their sales outside.
const areProvinces = (view) => view.rows("exports").some((row) => !row.is_all_abroad);
const exportsWord = (view) => ({ exports: view.say(areProvinces(view) ? "word_outside" : "word_exports") });
const rowsAbroad = (view) => (areProvinces(view) ? view.rows("exports").filter((row) => row.exports_abroad > 0) : []);
const amountWithin = (view, value, { low, high }) => view.within(value, low, high, view.amount);
const shareWithin = (view) => (share) => view.percent(share, view.isEstimated ? 0 : 1);

// The sums of some rows in one unit. The ends of their intervals are added, which errs on the wide side.
const totalAbroad = (rows) => rows.length > 0 && unique(rows.map((row) => row.unit)).length === 1 && {
  unit: rows[0].unit,
  ...Object.fromEntries(["exports_abroad", "value", "low", "high"].map((name) => [name, sum(rows, (row) => row[name])])),
};

function abroadFindings(view) {
  const rows = rowsAbroad(view), total = totalAbroad(rows);
  if (!total) return [];
  const [largest] = largestFirst(rows, (row) => row.value);
  const sentence = view.say(rows.length > 1 ? "found_abroad_many" : "found_abroad_one", {
    exports: withUnit(amountWithin(view, total.exports_abroad, total), total.unit), total: amountWithin(view, total.value, total),
    highest: view.regionName(largest.region), high: amountWithin(view, largest.value, largest),
  });
  return [largest.low === null ? sentence : `${sentence} ${view.say("found_interval", { interval: view.interval(largest.low, largest.high) })}`];
}

function abroadBars(view) {
  const rows = largestFirst(rowsAbroad(view), (row) => row.value);
  if (!rows.length) return null;
  const names = rows.map((row) => withUnit(view.regionName(row.region), !commonUnit(rows) && row.unit));
  const hasIntervals = rows.some((row) => row.low !== null), values = rows.map((row) => row.value);
  const ends = hasIntervals && { low: rows.map((row) => row.low), high: rows.map((row) => row.high) };
  const headings = ["region", "exports_abroad", "value_added_abroad", ...(hasIntervals ? ["interval"] : [])];
  return [
    lead(`${withUnit(view.say("abroad_lead"), commonUnit(rows))}.`, hasIntervals && view.say("abroad_intervals")),
    chart(view, bars(names, [{ values, color: PALE, labelled: !hasIntervals, ...ends }], view.rtl, amountFormat(values)),
      headings.map((word) => view.say(word)),
      rows.map((row, at) => [names[at], amountWithin(view, row.exports_abroad, row), amountWithin(view, row.value, row),
        ...(hasIntervals ? [view.interval(row.low, row.high)] : [])])),
  ];
}

const EXPORTS = {
  id: "exports",
  title: "exports",
  has: (view) => view.rows("exports").length > 0,
  finding: (view) => [
    ...abroadFindings(view),
    rangeSentence(view, "found_exports", view.rows("exports"), (row) => localShare([row]), shareWithin(view), exportsWord(view)),
  ],
  body(view) {
    const rows = largestFirst(view.rows("exports"), (row) => localShare([row]));
    const parts = [["value_added", "domestic_value_added"], ["taxes", "tax_content"], ["imports", "import_content"]];
    const [{ share_low: low, share_high: high }] = rows.slice(Math.floor(rows.length / 2));
    const interval = low !== null && view.say("share_interval", { low: view.percent(low, 0), high: view.percent(high, 0) });
    return [
      abroadBars(view),
      areProvinces(view) && heading(view.say("sales_outside")),
      lead(view.say("exports_lead", exportsWord(view)), interval),
      // The change in an estimated share from year to year is close to noise.
      pair(shareBars(view, rows, "gross_exports", parts), !view.isEstimated && exportsByYear(view)),
    ];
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
    if (view.isEstimated) return null;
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
      lead(`${withUnit(view.say(rows.length > 1 ? "trade_lead" : "trade_lead_one"), commonUnit(rows))}.`, view.isEstimated && view.say("trade_estimated")),
      comparison(view, columns, { cell: view.isEstimated ? (value) => (value ? view.within(value, 0, value) : "") : view.amount, keepOrder: rows.length > 1 }),
    ];
  },
};

const CHAIN_PARTS = ["directly_absorbed", "passed_on", "foreign_value_added", "double_counted", "other_content"];
const chainShare = (row) => (row.passed_on + row.imported) / row.gross_exports;

const CHAINS = {
  id: "value-chains",
  title: "chains",
  has: (view) => view.rows("chains").length > 0,
  finding: (view) => rangeSentence(view, "found_chains", view.rows("chains"), chainShare, shareWithin(view), exportsWord(view)),
  body: (view) => [
    lead(view.say("chains_lead", exportsWord(view))),
    shareBars(view, largestFirst(view.rows("chains"), chainShare), "gross_exports", CHAIN_PARTS.map((part) => [part, part])),
  ],
};

const BORDERS = {
  id: "borders",
  title: "borders",
  has: (view) => view.rows("borders").length > 0,
  finding: () => null,
  body(view) {
    const figures = unique(view.rows("borders").map((row) => row.figure));
    const figure = figures.find((one) => one === view.asked.get("footprint")) || figures[0];
    const rows = view.rows("borders").filter((row) => row.figure === figure);
    const columns = rows.map((row) => ({ name: view.regionName(row.region), entries: entriesOf(row, view.regionName) }));
    return [
      lead(`${withUnit(view.say(rows.length > 1 ? "borders_lead" : "borders_lead_one"), commonUnit(rows))}.`, view.isEstimated && view.say("trade_estimated")),
      heading(view.term(figure)), chooser(view, "footprint", figures.map((one) => [one, view.term(one)]), figure),
      comparison(view, columns, { cell: view.amount, keepOrder: rows.length > 1 }),
    ];
  },
};
