// The map and the table. The filters last while the browser's tab is open.
const listing = inTab.get("listing") ?? {
  text: "",
  typology: "",
  show: "",
  sort: "rank",
  descending: false,
  start: 0,
};
const PAGE = 100;
const MARKS = { draft: say("Draft"), example: say("Example values") };

const VERDICTS = { pass: say("passes"), fail: say("fails"), incomplete: say("not fully checked") };

const addBuilding = () => goTo("#/building/new");
const badge = (text, style = "") => element("span", { class: `badge ${style}` }, text);
// As in the verdict, a building that falls short never shows 1.00.
const factorOf = (factor) =>
  decimals(factor !== null && factor < 1 ? Math.min(factor, 0.99) : factor);

function basisOf({ level, form }) {
  const detailed = form === "church" ? say("church form (LV1)") : say("imported index");
  return [say("type alone"), say("quick survey"), detailed][level] ?? "–";
}

function listNotices(overview, unsaved) {
  const typed = unsaved.map(({ number, name }) =>
    element("a", { href: `#/building/${number || "new"}` }, name || say("New building")),
  );
  const review = () => {
    Object.assign(listing, { show: "to_review", start: 0 });
    goTo(location.hash);
  };
  return [
    typed.length &&
      notice(say("Typed, and not saved:"), ...typed.flatMap((link, i) => [i ? ", " : " ", link])),
    overview.to_review &&
      notice(
        say("Churches with an item that was judged twice, and now counts once: {count}.", {
          count: overview.to_review,
        }),
        button(say("Show"), review, "quiet"),
      ),
  ].filter(Boolean);
}

async function listView(view) {
  const [overview, typed] = await Promise.all([api("/overview"), UnsavedTyping.buildings()]);
  const [notices, isChosen] = [listNotices(overview, typed), overview.is_chosen];
  if (!overview.count) {
    const importing = element(
      "a",
      { href: "#/import", class: "primary" },
      say("Import an inventory"),
    );
    const actions = element(
      "div",
      { class: "actions centred" },
      importing,
      button(say("Add a building"), addBuilding),
    );
    return view.replaceChildren(
      ...notices,
      empty(
        say(
          "The register is empty. Bring in a spreadsheet or a GIS layer, or start with one building.",
        ),
      ),
      actions,
    );
  }
  const [canvas, rows] = [
    element("div", { id: "map", "aria-label": say("Map") }),
    element("div", { id: "ranking" }),
  ];
  const scenario = scenarioForm(overview.scenario);
  const figures = overview.headlines.map(([figure, caption]) =>
    element("div", {}, element("dt", {}, figure), element("dd", {}, caption)),
  );
  const streets = element("input", {
    type: "checkbox",
    onchange: () => map.showStreets(streets.checked),
  });
  const legend = setup.view.classes.map((name, i) =>
    element("span", {}, element("i", { style: `background: ${setup.view.colours[i]}` }), name),
  );
  const key = element(
    "div",
    { class: "legend" },
    ...(isChosen ? legend.reverse() : []),
    element("label", {}, streets, ` ${say("Street map (online)")}`),
  );
  const exports = [
    element("span", {}, say("Export the whole ranking:")),
    ...["xlsx", "csv", "gpkg", "html"].map((ending) =>
      downloadButton(`.${ending}`, `/ranking.${ending}`),
    ),
  ];
  view.replaceChildren(
    ...notices,
    element(
      "div",
      { class: "top" },
      element("h1", {}, (isChosen && overview.title) || say("Buildings")),
      isChosen
        ? element("dl", { class: "headlines" }, ...figures)
        : notice(say("No earthquake has been chosen yet. Run one to rank the buildings.")),
    ),
    scenario.form,
    element(
      "div",
      { class: "desk" },
      element("section", { class: "map-pane" }, canvas, key),
      element("section", { class: "list-pane" }, rows),
    ),
    element(
      "div",
      { class: "actions" },
      button(say("Add a building"), addBuilding),
      ...(isChosen ? exports : []),
    ),
    ...overview.warnings.map((warning) => notice(warning)),
  );

  const open = (mark) => scenario.wantsEpicentre() || (location.hash = `#/building/${mark.number}`);
  const map = new PointMap(canvas, { land: overview.land, places: overview.places, onPick: open });
  const showPoints = settled(async () => {
    if (!canvas.isConnected) return;
    const box = map.map.getBounds().pad(0.1);
    const found = await api("/points", {
      ...listing,
      west: box.getWest(),
      south: box.getSouth(),
      east: box.getEast(),
      north: box.getNorth(),
    });
    map.show(
      found.number.map((number, i) => ({
        number,
        lon: found.lon[i],
        lat: found.lat[i],
        colour: colourOf(isChosen ? found.mean_damage[i] : null),
        label: () => found.name[i] + (isChosen ? `: ${decimals(found.mean_damage[i])}` : ""),
      })),
    );
    canvas.dataset.marks = found.number.length;
  }, 30);
  map.map.on("moveend", showPoints);
  map.map.on("click", ({ latlng }) => {
    if (!scenario.wantsEpicentre()) return;
    scenario.place(latlng);
    map.highlight(latlng.lng, latlng.lat);
  });
  map.map.fitBounds(overview.bounds, { padding: [30, 30], maxZoom: 15, animate: false });
  if (overview.scenario.earthquake)
    map.addStar(
      overview.scenario.earthquake.slice(1).map((v) => Number(v.replace(",", "."))),
      say("Epicentre"),
    );
  rankingTable(rows, overview, showPoints);
  showPoints();
  return { leave: () => map.map.remove() };
}

function rankingTable(container, { types, is_chosen: isChosen }, filtered) {
  const columns = {
    rank: say("Rank"),
    name: say("Building"),
    typology: say("Type"),
    vulnerability_index: say("Macroseismic index V"),
    mean_damage: say("Mean damage"),
    acceleration_factor: say("Acceleration factor"),
    outcome: say("Outcome"),
  };
  const [body, position] = [element("tbody", {}), element("span", { "aria-live": "polite" })];
  const turn = (pages) => () => draw((listing.start += pages * PAGE));
  const [previous, next] = [button(say("Previous"), turn(-1)), button(say("Next"), turn(1))];
  const filter = (key) => (value) => {
    Object.assign(listing, { [key]: value, start: 0 });
    draw();
    filtered();
  };
  const sortBy = (sort) => () =>
    draw(
      Object.assign(listing, {
        sort,
        descending: listing.sort === sort && !listing.descending,
        start: 0,
      }),
    );
  const headings = Object.entries(columns).map(([key, text], i) =>
    element(
      "th",
      { scope: "col", class: [1, 2].includes(i) ? undefined : "number" },
      button(text, sortBy(key)),
    ),
  );
  const line = (row) => {
    const remarks = [
      row.municipality,
      row.status !== "ok" && row.status,
      row.gauge_alarm && `⚠ ${say("A crack gauge is past its threshold.")}`,
    ];
    const name = [
      element("a", { href: `#/building/${row.number}` }, row.name),
      row.mark && badge(MARKS[row.mark]),
      row.to_review ? badge(say("To review")) : null,
      element("small", {}, remarks.filter(Boolean).join(" · ")),
    ];
    const cells = [
      isChosen
        ? [
            decimals(row.rank, 0),
            row.tied
              ? element("small", {}, say("{count} tied", { count: decimals(row.tied + 1, 0) }))
              : null,
          ]
        : "–",
      name,
      choiceOf(row.typology),
      [
        decimals(row.vulnerability_index),
        row.level === null ? null : element("small", {}, basisOf(row)),
      ],
      isChosen ? [swatch(row.mean_damage), decimals(row.mean_damage)] : "–",
      [
        factorOf(row.acceleration_factor),
        row.verdict && element("small", {}, VERDICTS[row.verdict]),
      ],
      row.outcome
        ? element("abbr", { title: choiceOf(`outcome ${row.outcome}`) }, row.outcome)
        : "–",
    ];
    return element(
      "tr",
      {},
      ...cells.map((cell, i) =>
        element("td", { class: [1, 2].includes(i) ? undefined : "number" }, ...[cell].flat()),
      ),
    );
  };
  const draw = settled(async () => {
    inTab.set("listing", listing);
    const { rows, total } = await api("/buildings", listing);
    if (listing.start && !rows.length) return void draw((listing.start = 0));
    const nothing = element(
      "tr",
      {},
      element("td", { colspan: headings.length, class: "empty" }, say("Nothing matches.")),
    );
    body.replaceChildren(...(rows.length ? rows.map(line) : [nothing]));
    position.textContent = `${decimals(listing.start + Math.sign(total), 0)}–${decimals(listing.start + rows.length, 0)} ${say("of")} ${decimals(total, 0)}`;
    [previous.disabled, next.disabled] = [!listing.start, listing.start + PAGE >= total];
    Object.keys(columns).forEach(
      (key, i) =>
        (headings[i].ariaSort =
          key !== listing.sort ? null : listing.descending ? "descending" : "ascending"),
    );
  }, 30);
  const search = element("input", {
    type: "search",
    value: listing.text,
    placeholder: say("Search by name or place"),
    "aria-label": say("Search by name or place"),
    oninput: () => filter("text")(search.value),
  });
  const shows = [
    ["", say("All buildings")],
    ["surveyed", say("Surveyed")],
    ["unassessed", say("Not assessed")],
    ["alarm", say("Gauge past its threshold")],
    ["unusable", say("Outcome B to F")],
    ["unfinished", say("Drafts and examples")],
    ["to_review", say("To review")],
  ];
  container.append(
    element(
      "div",
      { class: "toolbar" },
      search,
      select(orBlank(types, choiceOf, say("All types")), listing.typology, filter("typology"), {
        "aria-label": say("Type"),
      }),
      select(shows, listing.show, filter("show"), { "aria-label": say("Show") }),
    ),
    element(
      "div",
      { class: "scroller" },
      element("table", {}, element("thead", {}, element("tr", {}, ...headings)), body),
    ),
    element("div", { class: "toolbar" }, position, previous, next),
  );
  draw();
}
