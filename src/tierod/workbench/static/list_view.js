// The map, the table and the scenario. The filters last while the page is open.
const listing = { text: "", typology: "", show: "", sort: "rank", descending: false, start: 0 };
const PAGE = 100;

async function addBuilding() {
  const { number } = await api("/buildings", {
    body: { record: { name: say("New building"), typology: "church" } },
  });
  location.hash = `#/building/${number}`;
}

async function listView(view) {
  const overview = await api("/overview");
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
    ...legend.reverse(),
    element("label", {}, streets, ` ${say("Street map (online)")}`),
  );
  view.replaceChildren(
    element(
      "div",
      { class: "top" },
      element("h1", {}, overview.title ?? say("Buildings")),
      element("dl", { class: "headlines" }, ...figures),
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
      element("span", {}, say("Export the whole ranking:")),
      ...["xlsx", "csv", "gpkg", "html"].map((ending) =>
        downloadButton(`.${ending}`, `/ranking.${ending}`),
      ),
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
        colour: colourOf(found.mean_damage[i]),
        label: () => `${found.name[i]}: ${decimals(found.mean_damage[i])}`,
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
  rankingTable(rows, overview.types, showPoints);
  showPoints();
  return { leave: () => map.map.remove() };
}

function scenarioForm(current) {
  const input = (value) => element("input", { value, required: "", size: 8 });
  const [magnitude, lon, lat] = (current.earthquake ?? ["6", "", ""]).map(input);
  const [intensity, years] = [input(current.intensity ?? 8), input(current.return_period ?? 475)];
  const soil = select(
    [..."ABCDE"].map((letter) => [letter, letter]),
    current.soil ?? "B",
    () => {},
  );
  const file = element("input", { type: "file", accept: ".xml,.zip", required: "" });
  const kinds = {
    intensity: [
      say("Intensity"),
      [labelled(say("Intensity"), intensity)],
      () => ({ intensity: intensity.value }),
    ],
    earthquake: [
      say("Epicentre"),
      [
        labelled(say("Magnitude"), magnitude),
        labelled(say("Longitude"), lon),
        labelled(say("Latitude"), lat),
        element("small", {}, say("Click the map to place it.")),
      ],
      () => ({ earthquake: [magnitude.value, lon.value, lat.value] }),
    ],
    shakemap: ["ShakeMap", [labelled("grid.xml", file)], () => upload(file.files[0])],
    return_period: [
      say("Return period (years)"),
      [
        labelled(say("Return period (years)"), years),
        labelled(say("Soil, where not surveyed"), soil),
      ],
      () => ({ return_period: years.value, soil: soil.value }),
    ],
  };
  const fields = element("div", { class: "actions" });
  const choose = (kind) => fields.replaceChildren(...kinds[kind][1]);
  const kind = select(
    Object.entries(kinds).map(([name, [text]]) => [name, text]),
    Object.keys(kinds).find((name) => name in current),
    choose,
  );
  let isPlacing = false;
  kind.addEventListener("change", () => (isPlacing = kind.value === "earthquake"));
  lon.addEventListener("focus", () => (isPlacing = true));
  choose(kind.value);
  async function onsubmit(event) {
    event.preventDefault();
    await api("/scenario", { method: "PUT", body: await kinds[kind.value][2]() });
    await route();
  }
  return {
    form: element(
      "form",
      { class: "actions", onsubmit },
      labelled(say("Earthquake"), kind),
      fields,
      element("button", { class: "primary" }, say("Run")),
    ),
    wantsEpicentre: () => isPlacing,
    place: (at) => ([lon.value, lat.value] = [at.lng.toFixed(4), at.lat.toFixed(4)]),
  };
}

function rankingTable(container, types, filtered) {
  const columns = {
    rank: say("Rank"),
    name: say("Building"),
    typology: say("Type"),
    level: say("Level"),
    vulnerability_index: "V",
    mean_damage: say("Mean damage"),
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
      element("small", {}, remarks.filter(Boolean).join(" · ")),
    ];
    const cells = [
      decimals(row.rank, 0),
      name,
      choiceOf(row.typology),
      decimals(row.level, 0),
      decimals(row.vulnerability_index),
      [swatch(row.mean_damage), decimals(row.mean_damage)],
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
    const { rows, total } = await api("/buildings", listing);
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
