// Multipliers with their intervals, and key sectors.
// A topic has an `id`, a `title`, and functions of the view: `has`, `finding` and `body`.
const MOST_KEY_SECTORS_LISTED = 10, KEY_SECTORS_IN_THE_FINDING = 3;

const meanMultiplier = (sectors) => mean(sectors, (sector) => sector.multiplier);

// Writes multipliers with the digits that the mean interval of the shown tables supports.
function multiplierWriter(view) {
  const sectors = view.tables.flatMap((one) => one.sectors);
  const [low, high] = ["low", "high"].map((end) => mean(sectors, (sector) => sector[end]));
  return (value) => (value === null ? "" : view.within(value, low, high));
}

function sectorMeans(tables) {
  return grouped(tables.flatMap((one) => one.sectors), (sector) => sector.code).map((sectors) => ({
    code: sectors[0].code, name: sectors[0].name, keyIn: sum(sectors, (sector) => sector.key),
    size: sum(sectors, (sector) => sector.size), spread: sectors.some((sector) => sector.spread),
    ...Object.fromEntries(["multiplier", "low", "high", "backward", "forward"].map((name) => [name, mean(sectors, (sector) => sector[name])])),
  }));
}

// Sectors that are key in the most regions, and among those the largest.
const keySectors = (tables) => sectorMeans(tables).filter((sector) => sector.keyIn)
  .sort((a, b) => b.keyIn - a.keyIn || b.size - a.size);

// Items are sectors of one table, or one sector of many tables.
function intervalBars(view, items, firstHeading, most) {
  const sorted = largestFirst(items, (item) => item.multiplier), drawn = sorted.slice(0, most);
  const hasIntervals = items.some((item) => item.low !== null);
  const series = { values: drawn.map((item) => item.multiplier), color: PALE, labelled: !hasIntervals };
  if (hasIntervals) Object.assign(series, { low: drawn.map((item) => item.low), high: drawn.map((item) => item.high) });
  const columns = [["multiplier", "multiplier"], ...(hasIntervals ? [["interval_low", "low"], ["interval_high", "high"]] : [])];
  return chart(view, bars(drawn.map((item) => item.name), [series], view.rtl),
    [firstHeading, ...columns.map(([word]) => view.say(word))],
    sorted.map((item) => [item.name, ...columns.map(([, figure]) => view.within(item[figure], item.low, item.high))]));
}

function intervalLead(view) {
  const sources = unique(view.tables.map((one) => one.interval_source)).filter(Boolean);
  return sources.length > 0 && view.say("interval_lead", { source: view.listed(sources) });
}

function oneSectorEverywhere(view) {
  const sectors = largestFirst(sectorMeans(view.tables), (sector) => sector.size);
  const chosen = sectors.find((sector) => sector.code === view.asked.get("sector")) || sectors[0];
  const items = view.tables.flatMap((one) => one.sectors
    .filter((sector) => sector.code === chosen.code).map((sector) => ({ ...sector, name: one.name })));
  return [
    heading(view.say("one_sector", { sector: chosen.name })),
    chooser(view, "sector", sectors.map((sector) => [sector.code, sector.name]), chosen.code),
    lead(intervalLead(view)),
    intervalBars(view, items, view.say("region"), Infinity),
  ];
}

const MULTIPLIERS = {
  id: "multipliers",
  title: "multipliers",
  has: (view) => view.tables.length > 0,
  finding(view) {
    // A spread sector has the nation's figures, so it is named only if all sectors are spread.
    const sectors = largestFirst(sectorMeans(view.tables), (sector) => sector.multiplier);
    const strongest = sectors.find((sector) => !sector.spread) || sectors[0];
    return rangeSentence(view, "found_multipliers", view.tables, (one) => meanMultiplier(one.sectors), multiplierWriter(view),
      { sector: strongest.name, largest: view.within(strongest.multiplier, strongest.low, strongest.high) });
  },
  body(view) {
    const [first] = view.tables, basis = view.say(`basis_${first.basis}`);
    if (view.tables.length === 1) {
      return [lead(view.say("largest"), basis, intervalLead(view)), intervalBars(view, first.sectors, view.say("sector"), 20)];
    }
    const columns = view.tables.map((one) => ({
      name: one.name, entries: one.sectors.map((sector) => ({ ...sector, value: sector.multiplier })),
    }));
    return [
      lead(view.say("heat_lead"), basis),
      comparison(view, columns, { format: view.isEstimated ? ".1f" : ".2f", cell: multiplierWriter(view), weight: (sector) => sector.size }),
      oneSectorEverywhere(view),
    ];
  },
};

const KEY_SECTORS = {
  id: "key-sectors",
  title: "key",
  has: (view) => view.tables.length > 0,
  finding(view) {
    const keys = keySectors(view.tables);
    const sectors = view.listed(keys.slice(0, KEY_SECTORS_IN_THE_FINDING).map((sector) => view.say("quoted", sector)));
    const word = view.tables.length > 1 ? "found_key_many" : "found_key_one";
    return keys.length > 0 && !view.isEstimated && view.say(word, { count: view.number(keys.length, 0), sectors });
  },
  body(view) {
    const many = view.tables.length > 1, sectors = sectorMeans(view.tables);
    const headings = ["sector", "backward", "forward", ...(many ? ["key_in"] : [])].map((word) => view.say(word));
    const row = (sector) => [sector.name, view.number(sector.backward), view.number(sector.forward),
      ...(many ? [view.number(sector.keyIn, 0)] : [])];
    const keys = keySectors(view.tables).slice(0, MOST_KEY_SECTORS_LISTED);
    return [
      lead(view.say("key_lead"), sectors.some((sector) => sector.spread) && view.say("key_spread"), many && view.say("key_means"), view.isEstimated && view.say("key_estimated")),
      pair(chart(view, linkages(sectors, view.say("backward"), view.say("forward")), headings, sectors.map(row)),
        keys.length > 0 && table(headings, keys.map(row))),
    ];
  },
};

function sectorTable(view, one) {
  const withInterval = (value, low, high) => [view.within(value, low, high), ...(one.interval_source ? [view.interval(low, high)] : [])];
  const interval = one.interval_source ? ["interval"] : [];
  const words = ["multiplier", ...interval, "value_added_multiplier", ...interval, "backward", "forward", "is_key"];
  return table(
    [view.say("sector"), withUnit(view.say("output"), one.unit), ...words.map((word) => view.say(word))],
    one.sectors.map((sector) => [
      sector.name, view.amount(sector.output), ...withInterval(sector.multiplier, sector.low, sector.high),
      ...withInterval(sector.valueAdded, sector.valueAddedLow, sector.valueAddedHigh),
      view.number(sector.backward), view.number(sector.forward), sector.key ? "●" : ""]));
}
