// What says that a building's file is a draft, holds an example's values, or needs a second look.
const formNames = (forms) => forms.map((form) => setup.forms[form]).join(", ");

function markNotices(page) {
  const { record, found, stored } = page;
  const drafts = found.forms.filter((form) => record.drafts?.includes(form));
  const places = found.example_places.map(placeName);
  const confirm = () => {
    const fingerprints = found.examples.map(({ fingerprint }) => fingerprint);
    record.own_values = [...new Set([...(record.own_values ?? []), ...fingerprints])];
    page.changed();
    page.showMarks({ ...found, examples: [], example_places: [] });
  };
  return [
    drafts.length &&
      notice(
        badge(MARKS.draft),
        say("Not finished: {forms}. A draft sets no rank.", { forms: formNames(drafts) }),
      ),
    places.length &&
      notice(
        badge(MARKS.example),
        say("These parts are still the example's, so the file sets no rank: {places}.", {
          places: places.slice(0, 8).join("; ") + (places.length > 8 ? "; …" : ""),
        }),
        button(say("They are this building's own values"), confirm, "quiet"),
      ),
    record.doubled_items?.length && doubledItems(page),
    stored.has_other_site &&
      notice(
        say(
          "The checks use another position or soil than Identity has. Set it under Site in the form.",
        ),
      ),
  ].filter(Boolean);
}

// From lv1.tower.sectors[2] to "Sectors 2".
function placeName(place) {
  const steps = [...place.matchAll(/(\w+)\[(\d+)\]/g)].map(([, key, i]) => `${labelOf(key)} ${i}`);
  const last = place.split(".").pop();
  return [...steps, ...(last.endsWith("]") ? [] : [known(setup.forms, labelOf(last))])].join(", ");
}

function doubledItems(page) {
  const row = ({ mechanism, side, item, entries, kept }) => {
    const entry =
      setup.church[mechanism] ?? Object.values(setup.church).find(({ key }) => key === mechanism);
    return [
      entry?.name ?? mechanism,
      known({ ...setup.items[entry?.key]?.[side], other: say("other") }, item),
      Object.entries(entries)
        .map(([label, judgement]) => `${label}: ${judgement}`)
        .join("; "),
      kept,
    ];
  };
  const reviewed = () => {
    delete page.record.doubled_items;
    page.changed();
    page.showMarks();
  };
  return element(
    "div",
    { class: "notice doubled" },
    say(
      "These items were judged twice, under two names. Each now counts once, with the more cautious judgement.",
    ),
    table(
      [say("Mechanism"), say("Item"), say("Entries"), say("Kept")],
      page.record.doubled_items.map(row),
      [0, 1, 2, 3],
    ),
    button(say("I have reviewed them"), reviewed),
  );
}

function markAsDraft(record, form) {
  record.drafts = [...new Set([...(record.drafts ?? []), form])];
}

// Who surveyed it and when, and whether these forms are finished. Example values hold that back.
function finishBar(page, forms, changed) {
  const { record } = page;
  const onchange = () => {
    record.drafts = (record.drafts ?? []).filter((form) => !forms.includes(form));
    if (!tick.checked) markAsDraft(record, forms[0]);
    changed();
    page.showMarks();
  };
  const tick = element("input", { type: "checkbox", onchange });
  const update = () => {
    const isOwn = ({ place }) =>
      forms.includes("file") || (place === "lv1.church") === forms.includes("church");
    tick.disabled = page.found.examples.some(isOwn);
    tick.checked = !tick.disabled && !forms.some((form) => record.drafts?.includes(form));
  };
  update();
  return element(
    "div",
    { class: "finish", onmarks: update },
    new Forms(setup.monument, () => page.changed()).fields(setup.monument, record, [
      "surveyor",
      "surveyed",
    ]),
    element("label", { class: "tick" }, tick, say("Finished: it may set the rank")),
  );
}
