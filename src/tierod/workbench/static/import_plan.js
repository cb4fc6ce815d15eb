// What an import will do, and the user's word on the rows that it cannot be sure of.
function importCounts(counts) {
  return [
    say("Added {added}, updated {updated}, unchanged {unchanged}.", counts),
    counts.left_out && say("Left out: {left_out}.", counts),
    counts.in_bin && say("Left in the bin: {in_bin}.", counts),
  ]
    .filter(Boolean)
    .join(" ");
}

const DOUBTS = {
  other: {
    title: say("Rows that look like other buildings"),
    advice: say(
      "They have the identifier of a building in this collection, but another name or place. If the file is another list, give it a collection of its own.",
    ),
  },
  twin: {
    title: say("Rows that seem to be in the register already"),
    advice: say(
      "They have another identifier, but the name and place, or the very position, of a building that is here.",
    ),
  },
};
const DECISIONS = {
  add: say("Add as new buildings"),
  update: say("Update: they are the same buildings"),
  skip: say("Leave out"),
};

class ImportDecisions {
  constructor(plan, onDecided) {
    Object.assign(this, { plan, onDecided, byDoubt: {}, byKey: {} });
    this.doubts = Object.keys(DOUBTS).filter((doubt) => plan.counts[doubt]);
  }

  order() {
    return { by_doubt: this.byDoubt, by_key: this.byKey, fingerprint: this.plan.fingerprint };
  }

  check() {
    const isDecided = (doubt) =>
      doubt in this.byDoubt ||
      this.plan[doubt].filter(({ key }) => this.byKey[key]).length === this.plan.counts[doubt];
    this.onDecided(this.doubts.every(isDecided));
  }

  draw() {
    const { counts, added, updated, in_bin } = this.plan;
    const captions = {
      added: say("to add"),
      updated: say("to update"),
      renamed: say("of them renamed"),
      moved: say("of them moved"),
      overwritten: say("of them over an edit made here"),
      unchanged: say("unchanged"),
      doubtful: say("to decide"),
      in_bin: say("left in the bin"),
      absent: say("not in the file, and kept"),
    };
    const all = { ...counts, doubtful: counts.other + counts.twin };
    const figures = Object.entries(captions)
      .filter(([key]) => all[key] || ["added", "updated", "unchanged"].includes(key))
      .map(([key, text]) =>
        element("div", {}, element("dt", {}, decimals(all[key], 0)), element("dd", {}, text)),
      );
    const names = (rows) =>
      table(
        [say("Name"), say("Municipality")],
        rows.map(({ name, place }) => [name, place ?? ""]),
        [0, 1],
      );
    const list = (title, rows, count, draw, open) =>
      count &&
      element(
        "details",
        { open },
        element("summary", {}, title),
        draw(rows),
        cutShort(rows.length, count),
      );
    this.check();
    return [
      element("h2", {}, say("What the import will do")),
      element("dl", { class: "headlines" }, ...figures),
      ...this.doubts.map((doubt) => this.question(doubt)),
      list(say("Buildings to update"), updated, counts.updated, changeTable, ""),
      list(say("Buildings to add"), added, counts.added, names),
      list(say("Rows whose building is in the bin, and stays there"), in_bin, counts.in_bin, names),
    ].filter(Boolean);
  }

  question(doubt) {
    const choice = ([decision, text]) => {
      const onchange = () => this.check((this.byDoubt[doubt] = decision));
      return element(
        "label",
        { class: "tick" },
        element("input", { type: "radio", name: doubt, onchange }),
        text,
      );
    };
    const exception = ({ key, row }) =>
      select(
        [["", say("As chosen above")], ...Object.entries(DECISIONS)],
        "",
        (decision) => this.check(decision ? (this.byKey[key] = decision) : delete this.byKey[key]),
        { "aria-label": row.name },
      );
    const [rows, count] = [this.plan[doubt], this.plan.counts[doubt]];
    return element(
      "fieldset",
      { class: `doubt ${doubt}` },
      element("legend", {}, `${DOUBTS[doubt].title}: ${decimals(count, 0)}`),
      element("p", {}, DOUBTS[doubt].advice),
      ...Object.entries(DECISIONS).map(choice),
      changeTable(rows, exception),
      cutShort(rows.length, count),
    );
  }
}

const cutShort = (shown, count) =>
  shown < count
    ? element(
        "small",
        {},
        say("The first {shown} of {count} are shown.", { shown, count: decimals(count, 0) }),
      )
    : null;

function changeTable(changes, decide) {
  const row = (change) => [
    [
      ...nameAndPlace(change.was),
      change.is_edited && element("small", {}, say("It has been worked on here.")),
    ],
    change.is_renamed || decide ? nameAndPlace(change.row) : "–",
    distance(change.metres),
    [
      fieldNames(change.fields),
      change.overwrites.length > 0 &&
        element(
          "strong",
          {},
          ` ${say("Over the edit made here to: {fields}", { fields: fieldNames(change.overwrites) })}`,
        ),
    ],
    ...(decide ? [decide(change)] : []),
  ];
  const headings = decide
    ? [say("In the register"), say("In the file"), say("Distance"), say("Other changes"), ""]
    : [say("In the register"), say("Renamed to"), say("Moved by"), say("Other changes")];
  return table(headings, changes.map(row), [0, 1, 3, 4]);
}
