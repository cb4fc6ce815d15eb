// The tabs that edit what the register keeps beside the building file.
function surveyChoice(page, item, words, changed) {
  const survey = (page.record.survey ??= {});
  return labelled(
    labelOf(item),
    select(orBlank(words), survey[item], (value) =>
      changed(value ? (survey[item] = value) : delete survey[item]),
    ),
  );
}

function identityTab(page) {
  const { record } = page;
  const changed = () => page.changed();
  const forms = new Forms(setup.monument, changed);
  const type = select(orBlank([...setup.typologies, "not_a_building"]), record.typology, (value) =>
    forms.set(record, "typology", value),
  );
  const classes = Object.entries({ ...CATEGORIES, soil: [..."ABCDE"] }).map(([item, words]) =>
    surveyChoice(page, item, words, changed),
  );
  const amounts = ["value", "occupants"].map((item) =>
    forms.field({ type: "string" }, record.survey, item),
  );
  const cells = Object.entries(record.columns ?? {});
  return element(
    "div",
    {},
    forms.fields(setup.monument, record, ["name", "place", "lon", "lat", "surveyor", "surveyed"]),
    element("div", { class: "fields" }, labelled(say("Type"), type), ...classes, ...amounts),
    forms.fields(setup.monument, record, ["history", "works_of_art"]),
    photographsBox(page, forms),
    cells.length
      ? element(
          "details",
          {},
          element("summary", {}, say("Its row in the inventory")),
          table([say("Column"), say("Value")], cells, [0, 1]),
        )
      : null,
  );
}

function surveyTab(page) {
  const panel = element("aside", { class: "live", "aria-live": "polite" });
  const intensity = page.stored.ranking?.intensity ?? 8;
  const refresh = settled(async () => {
    await page.settle();
    const { typology, survey, file, drafts, own_values } = page.record;
    const found = await api("/previews/survey", {
      body: { record: { name: "–", typology, survey, file, drafts, own_values } },
      intensity,
    }).catch((error) => ({ mean_damage: null, status: typology && error.message }));
    if (found.mean_damage === null)
      return panel.replaceChildren(empty(found.status ?? say("Give the building a type first.")));
    const bar = (name, grade) =>
      element(
        "div",
        { title: name },
        showNumber(found[`p${grade}`], { style: "percent", digits: 0 }),
        element("i", {
          style: `height: ${6 * found[`p${grade}`]}rem; background: ${setup.view.colours[grade]}`,
        }),
        `D${grade}`,
      );
    const figures = {
      intensity: decimals(intensity, 1),
      mean: decimals(found.mean_damage),
      low: decimals(found.mean_damage_low),
      high: decimals(found.mean_damage_high),
    };
    panel.replaceChildren(
      element(
        "p",
        { class: "index" },
        `${say("Macroseismic index V")} `,
        element("output", {}, decimals(found.vulnerability_index)),
      ),
      element(
        "p",
        {},
        say(
          "At intensity {intensity} the mean damage is {mean}, and plausibly from {low} to {high}.",
          figures,
        ),
      ),
      element(
        "figure",
        { class: "histogram" },
        ...setup.view.classes.map(bar),
        element("figcaption", {}, setup.view.chances),
      ),
      found.level === 2
        ? notice(
            say("A church form or an imported index sets V, so these answers do not change it."),
          )
        : "",
      found.note ? notice(found.note) : "",
    );
  });
  const changed = inTurn(() => page.changed(), refresh);
  const isMonument = setup.monuments.includes(page.record.typology);
  const fields = Object.entries(setup.answers)
    .map(([item, words]) => [
      item,
      words.filter((word) => !isMonument || setup.scored.includes(`${item}.${word}`)),
    ])
    .filter(([, words]) => words.length)
    .map(([item, words]) => surveyChoice(page, item, words, changed));
  const counts = isMonument
    ? []
    : ["storeys", "year"].map((item) =>
        new Forms({}, changed).field({ type: "string" }, page.record.survey, item),
      );
  refresh();
  return element(
    "div",
    { class: "editor" },
    element("div", { class: "fields" }, ...fields, ...counts),
    panel,
  );
}

function inspectionsTab(page) {
  const panel = element("aside", { class: "live" });
  const draw = () =>
    panel.replaceChildren(
      ...(page.record.gauges?.length
        ? page.record.gauges.flatMap((gauge) => [
            gaugeChart(gauge),
            photographStrip(page, "gauge", gauge.name ?? "") ?? "",
          ])
        : [empty(say("Add a crack gauge to follow its readings here."))]),
    );
  draw();
  const followNames = photographLinks(page.record, "gauge", page.record.gauges ?? []);
  const forms = new Forms(
    setup.monument,
    inTurn(followNames, () => page.changed(), draw),
  );
  return element(
    "div",
    { class: "editor" },
    forms.fields(setup.monument, page.record, ["inspections", "gauges"]),
    panel,
  );
}

function gaugeChart({ name = "", threshold, readings = [] }) {
  const number = (text) => parseFloat(String(text).replace(",", "."));
  const points = readings
    .map(({ date, width }) => [Date.parse(date), number(width)])
    .filter((point) => !point.some(isNaN))
    .sort((a, b) => a[0] - b[0]);
  const limit = number(threshold);
  if (!points.length || !(limit > 0)) return empty(say("A gauge needs a threshold and a reading."));
  const moves = points.map(([, width]) => width - points[0][1]);
  const [furthest, [start], [end]] = [Math.max(...moves.map(Math.abs)), points[0], points.at(-1)];
  const y = (move) => 70 - (55 * move) / Math.max(furthest, limit);
  const places = points.map(([time], i) => [
    70 + (310 * (time - start)) / (end - start || 1),
    y(moves[i]),
  ]);
  const shape = (tag, attributes, text = "") => {
    const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const entry of Object.entries(attributes)) node.setAttribute(...entry);
    node.append(text);
    return node;
  };
  const chart = shape("svg", { viewBox: "0 0 400 155", role: "img", "aria-label": name });
  for (const move of [limit, 0, -limit]) {
    chart.append(
      shape("line", { x1: 65, x2: 390, y1: y(move), y2: y(move), class: move ? "limit" : "" }),
      shape("text", { x: 0, y: y(move) + 4 }, `${decimals(move)} mm`),
    );
  }
  const day = (time) => new Date(time).toLocaleDateString(lang, { timeZone: "UTC" });
  chart.append(
    shape("polyline", { points: places.join(" ") }),
    ...places.map(([cx, cy]) => shape("circle", { cx, cy, r: 3 })),
    shape("text", { x: 65, y: 150 }, day(start)),
    shape("text", { x: 390, y: 150, "text-anchor": "end" }, day(end)),
  );
  return element(
    "figure",
    { class: "gauge" },
    element("strong", {}, name),
    chart,
    furthest > limit + 1e-9 ? notice(say("A crack gauge is past its threshold.")) : null,
  );
}

function versionsTab(page) {
  const restore = (version) => async () => {
    if (!(await page.save())) return;
    page.record = await api(`/buildings/${page.number}/versions/${version}`);
    page.changed();
    await Promise.all([page.draw(), page.save()]);
  };
  const rows = page.stored.versions.map(({ version, saved, differs }) => [
    String(version),
    new Date(saved).toLocaleString(lang),
    fieldNames(differs),
    button(say("Restore"), restore(version)),
  ]);
  return rows.length
    ? table([say("Version"), say("Saved"), say("Differs from today in"), ""], rows, [0, 1, 2, 3])
    : empty(say("Each save keeps the earlier version here."));
}
