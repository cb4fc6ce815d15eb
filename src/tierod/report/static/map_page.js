const data = readJson("data");
const words = readJson("words");
const { view, quantities, buildings, unassessed } = data;
const byId = (id) => document.getElementById(id);

const colourOf = (value) => view.colours[view.breaks.filter((limit) => value >= limit).length];
const show = (name, value) => showNumber(value, quantities[name]);
const typeName = (code) => (Object.hasOwn(data.types, code) ? data.types[code] : (code ?? ""));
const swatch = (value) => element("span", { class: "swatch", style: `background: ${colourOf(value)}` });

function numberColumn(table, name) {
  const values = table[name];
  const withSwatch = (row) => name === view.measure && values[row] !== null;
  return {
    label: quantities[name].label,
    values,
    numeric: true,
    smallestFirst: name === "rank",
    cell: (row) => [withSwatch(row) ? swatch(values[row]) : null, show(name, values[row])],
  };
}

function textColumn(label, values, shown = (value) => String(value ?? words.blank)) {
  return { label, values, cell: (row) => shown(values[row]) };
}

function nameColumn(table) {
  const place = (row) => table.place[row] && element("small", {}, table.place[row]);
  return { label: words.building, values: table.name, cell: (row) => [table.name[row], place(row)] };
}

function histogram(row) {
  const chances = data.grades.map((_, grade) => buildings[`p${grade}`][row]);
  const tallest = Math.max(...chances, 0.5);
  const bars = chances.map((chance, grade) =>
    element(
      "div",
      { title: data.grades[grade] },
      showNumber(chance, { style: "percent", digits: 0 }),
      element("i", { style: `height: ${(6 * chance) / tallest}rem; background: ${view.colours[grade]}` }),
      `D${grade}`,
    ),
  );
  return element("figure", { class: "histogram" }, ...bars, element("figcaption", {}, view.chances));
}

function heading(table, row) {
  const count = table.count[row];
  const facts = [
    typeName(table.typology[row]),
    table.place[row],
    count !== 1 && `${show("buildings", count)} ${words.buildings}`,
    table.rank && `${quantities.rank.label} ${show("rank", table.rank[row])}`,
  ];
  return [element("h2", {}, table.name[row]), element("p", { class: "kicker" }, facts.filter(Boolean).join(" · "))];
}

function pickBuilding(row) {
  const value = buildings[view.measure][row];
  const [low, high] = [buildings.mean_damage_low?.[row], buildings.mean_damage_high?.[row]];
  const range = low != null && `${words.range} ${show("mean_damage", low)} – ${show("mean_damage", high)}`;
  const facts = view.details
    .filter((name) => buildings[name]?.[row] != null)
    .flatMap((name) => [element("dt", {}, quantities[name].label), element("dd", {}, show(name, buildings[name][row]))]);
  byId("detail").replaceChildren(
    element(
      "div",
      {},
      ...heading(buildings, row),
      element(
        "p",
        {},
        swatch(value),
        element("strong", {}, `${quantities[view.measure].label} ${show(view.measure, value)}`),
        element("small", {}, range || ""),
      ),
      element("dl", {}, ...facts),
    ),
    ...(buildings.p0 ? [histogram(row)] : []),
    ...(buildings.note[row] ? [element("p", { class: "notice" }, buildings.note[row])] : []),
  );
  ranking.select(row);
  map?.highlight(buildings.lon[row], buildings.lat[row]);
}

function pickUnassessed(row) {
  const reason = element("p", { class: "notice" }, `${words.unassessed}: ${unassessed.status[row]}`);
  byId("detail").replaceChildren(element("div", {}, ...heading(unassessed, row), reason));
  ranking.select(undefined);
  map.highlight(unassessed.lon[row], unassessed.lat[row]);
}

function marksOf(table, describe) {
  return table.lon.flatMap((lon, row) => (lon === null ? [] : [{ lon, lat: table.lat[row], row, ...describe(row) }]));
}

const buildingMarks = marksOf(buildings, (row) => ({
  colour: colourOf(buildings[view.measure][row]),
  label: () => `${buildings.name[row]}: ${show(view.measure, buildings[view.measure][row])}`,
  pick: () => pickBuilding(row),
})).reverse();

const backgroundMarks = data.cells
  ? marksOf(data.cells, (row) => ({
      size: data.cells.width,
      colour: colourOf(data.cells.value[row]),
      label: () =>
        `${show("buildings", data.cells.count[row])} ${words.buildings}: ${show(view.measure, data.cells.value[row])}`,
    }))
  : marksOf(unassessed, (row) => ({
      minor: true,
      colour: "#ccc",
      label: () => `${unassessed.name[row]}: ${words.unassessed}`,
      pick: () => pickUnassessed(row),
    }));

// A search leaves only its matches on the map. Over cells, buildings show only when searched for.
function showMarks(rows) {
  const wanted = new Set(rows);
  if (rows) map?.show(buildingMarks.filter((mark) => wanted.has(mark.row)));
  else map?.show(data.cells ? backgroundMarks : backgroundMarks.concat(buildingMarks));
}

const { land, places } = data;
const map = land && new PointMap(byId("map"), { land, places, onPick: (mark) => mark.pick?.() });
if (map) {
  showMarks(null);
  map.fit();
  if (data.epicentre) map.addStar(data.epicentre, words.epicentre);
  byId("tiles").addEventListener("change", (event) => map.showStreets(event.target.checked));
}

const ranking = new DataTable(byId("ranking"), {
  words,
  columns: [
    numberColumn(buildings, "rank"),
    nameColumn(buildings),
    textColumn(words.type, buildings.typology, typeName),
    ...view.ranking.map((name) => numberColumn(buildings, name)),
  ],
  searched: [buildings.name, buildings.typology.map(typeName), buildings.place, buildings.id],
  onPick: pickBuilding,
  onFilter: showMarks,
});
ranking.headings[0].setAttribute("aria-sort", "ascending");
if (buildings.name.length) pickBuilding(0);

const figures = Object.keys(data.totals).filter((name) => !data.keys.includes(name));
new DataTable(byId("totals"), {
  words,
  columns: [
    ...data.keys.map((key) =>
      key === "typology" ? textColumn(words.type, data.totals[key], typeName) : textColumn(key, data.totals[key]),
    ),
    ...figures.map((name) => numberColumn(data.totals, name)),
  ],
  searched: data.keys.map((key) => data.totals[key]),
});

if (byId("unassessed")) {
  new DataTable(byId("unassessed"), {
    words,
    columns: [
      { ...textColumn(words.row, unassessed.row), numeric: true, smallestFirst: true },
      nameColumn(unassessed),
      textColumn(words.reason, unassessed.status),
    ],
    searched: [unassessed.name, unassessed.place, unassessed.status, unassessed.id],
  });
}
