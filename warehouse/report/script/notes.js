// Warnings, assumptions and sources.
const MOST_REGIONS_NAMED = 3;

const notesOf = (view, level) => DATA.notes.filter((note) => note.level === level && note.dataset === view.dataset
  && note.year === view.year && (!view.region || note.regions.includes(view.region)));

// A note's text, after the dataset and the regions that it is about, unless that is all of them.
function noteText(view, note) {
  const ofAll = view.region || note.regions.length === view.regions.length;
  const regions = note.about_regions.length > MOST_REGIONS_NAMED
    ? view.say("region_count", { count: view.number(note.about_regions.length, 0) })
    : view.listed(note.about_regions.map(view.regionName));
  const place = [note.about !== view.dataset && note.about, !ofAll && regions].filter(Boolean);
  return node("span", { dir: "ltr", className: "note" }, place.length > 0 && `${isolated(place.join(", "))}: `, note.text);
}

// The share of the shown tables that some notes touch. One without a size touches all of its tables.
const reach = (view, alike) => Math.min(1, sum(alike, (note) => (note.share ?? 1) * (view.region ? 1 : note.regions.length / view.regions.length)));

// One item for each kind of note, and first the warnings that touch most. Notes are stored in English,
// so Persian says what the topic means.
function noteList(view, notes) {
  const kinds = grouped(largestFirst(notes, (note) => (note.level === "warning" ? note.share ?? 1 : 0)), (note) => note.kind);
  const areWarnings = notes.some((note) => note.level === "warning");
  return node("ul", { className: "notes" }, (areWarnings ? largestFirst(kinds, (alike) => reach(view, alike)) : kinds).map((alike) => {
    const size = areWarnings && alike[0].share !== null && ` ${view.say("touches", { share: view.percent(reach(view, alike)) })}`;
    const texts = alike.map((note) => noteText(view, note));
    const persian = view.rtl && DATA.persian_notes[alike[0].topic];
    const folded = persian ? texts : texts.slice(1);
    const summary = persian ? view.say("in_english") : view.say("similar", { count: view.number(folded.length, 0) });
    return node("li", {}, persian || texts[0], size, folded.length > 0 && node("details", {}, node("summary", {}, summary), folded));
  }));
}

function warningBox(view) {
  const warnings = notesOf(view, "warning");
  const stale = DATA.stale && !view.region;
  return (warnings.length > 0 || stale) && node("div", { className: "warning" },
    heading(view.say("warnings")), stale && node("p", {}, view.say("stale")), noteList(view, warnings));
}

function assumptionList(view) {
  const assumptions = notesOf(view, "assumption");
  return assumptions.length > 0 && [heading(view.say("assumed")), noteList(view, assumptions)];
}

function sourceTable(view) {
  const written = (value) => (typeof value === "object" ? JSON.stringify(value) : String(value));
  const details = (row) => [
    ...Object.entries(row.parameters).filter(([name, value]) => name !== "method" && value !== "Python")
      .map(([name, value]) => `${name}: ${cut(written(value), 120)}`),
    row.unit, ...(row.credits || []),
  ].filter(Boolean).join("; ");
  const rows = DATA.sources.filter((row) => row.origin === view.dataset)
    .map((row) => [row.dataset, row.method, details(row), view.number(row.tables, 0), row.written]);
  return table(["dataset", "method", "details", "tables", "written"].map((word) => view.say(word)), rows, 3);
}
