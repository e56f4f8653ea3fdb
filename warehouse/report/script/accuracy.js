// How close the methods come to known tables, and the choice of delta.

// Both are shown beside the regions that they were measured on, and not on a region's own page.
const measuredHere = (view, part) => (view.region ? [] : DATA[part].filter(
  (row) => !view.dataset || view.regions.some((region) => row.regions.includes(region))));

const contests = (view) => grouped(measuredHere(view, "ranking"), (row) => `${row.truth}, ${row.basis}`);

const RANKING = {
  id: "ranking",
  title: "ranking",
  has: (view) => contests(view).length > 0,
  finding(view) {
    const row = measuredHere(view, "ranking").find(({ dataset }) => dataset === view.dataset);
    return row && view.say("found_accuracy", { truth: row.truth, error: view.percent(row.error / 100) });
  },
  body: (view) => [lead(view.say("ranking_lead")), contests(view).map((rows) => {
    const color = rows.map((row) => (row.dataset === view.dataset ? ACCENT : MAIN));
    const figure = bars(rows.map((row) => `${row.dataset} (${row.tables})`),
      [{ values: rows.map((row) => row.error), labelled: true, color }], view.rtl, ".1f");
    return [
      heading(`${rows[0].truth} (${view.term(rows[0].basis)})`),
      chart(view, figure, ["dataset", "tables", "error"].map((word) => view.say(word)),
        rows.map((row) => [row.dataset, view.number(row.tables, 0), view.number(row.error)])),
    ];
  })],
};

function curveChart(view, { calibration, method, measure, target, points }) {
  const [delta, error] = largestFirst(points, (point) => -Math.abs(point[1]))[0];
  const title = `${view.say("error")} (${measure}, ${target})`;
  const figure = lines([
    { name: `${calibration} (${method})`, mode: "lines", color: MAIN, x: points.map(([x]) => x), y: points.map(([, y]) => y) },
    { name: `δ = ${delta}`, mode: "markers", color: ACCENT, x: [delta], y: [error] },
  ], { title: { text: "δ" } }, { title: { text: title } });
  return chart(view, figure, ["δ", title], points.map((point) => point.map((value) => view.number(value))));
}

const DELTA = {
  id: "delta",
  title: "curve",
  has: (view) => measuredHere(view, "curves").length > 0,
  finding: () => null,
  body: (view) => [lead(view.say("curve_lead")), pair(measuredHere(view, "curves").map((row) => curveChart(view, row)))],
};
