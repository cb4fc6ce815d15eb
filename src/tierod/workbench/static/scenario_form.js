// The choice of an earthquake. What is typed in it lasts until it is run.
function scenarioForm(chosen) {
  const current = inTab.get("scenario") ?? chosen;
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
    inTab.remove("scenario");
    goTo(location.hash);
  }
  const remember = () => kind.value !== "shakemap" && inTab.set("scenario", kinds[kind.value][2]());
  return {
    form: element(
      "form",
      { class: "actions", onsubmit, oninput: remember },
      labelled(say("Earthquake"), kind),
      fields,
      element("button", { class: "primary" }, say("Run")),
    ),
    wantsEpicentre: () => isPlacing,
    place: (at) => remember(([lon.value, lat.value] = [at.lng.toFixed(4), at.lat.toFixed(4)])),
  };
}
