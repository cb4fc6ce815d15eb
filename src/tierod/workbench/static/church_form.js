// The 28 mechanisms. A score is a number, or a list of judgements from which it follows (Table 5.1).
function scoreOf(judged = 0) {
  if (typeof judged !== "object") return Number(judged);
  const judgements = Object.values(judged).map(Number);
  const best = Math.max(0, ...judgements);
  return Math.min(best + (judgements.filter((judgement) => judgement === best).length > 1), 3);
}

function churchForm(church, changed, photographsOf) {
  const mechanisms = (church.mechanisms ??= {});
  const typed = (name) => name.toLowerCase().replace(/[ -]/g, "_").replace(/^0+/, "");
  const card = ([number, entry]) => {
    const key = Object.keys(mechanisms).find((name) => [number, entry.key].includes(typed(name)));
    return mechanismCard(number, key ?? number, mechanisms, changed, photographsOf(entry.key));
  };
  return element("div", {}, ...Object.entries(setup.church).map(card));
}

function mechanismCard(number, own, mechanisms, changed, photographs) {
  const entry = setup.church[number];
  const body = element("div", {});
  const survey = mechanisms[own] ?? {};
  const present = element("input", {
    type: "checkbox",
    checked: own in mechanisms ? "" : undefined,
    onchange: inTurn(draw, changed),
  });
  const set = (key) => (value) =>
    changed(value === "" ? delete survey[key] : (survey[key] = value));
  function draw() {
    if (present.checked) mechanisms[own] = survey;
    else delete mechanisms[own];
    const weights = ["1", "0.9", "0.8", "0.7", "0.6", "0.5"].map((weight) => [
      weight,
      decimals(Number(weight), 1),
    ]);
    const parts = () => [
      scoreField(say("Vulnerability"), setup.items[entry.key], survey, "vulnerability", changed),
      scoreField(say("Devices"), setup.items[entry.key], survey, "devices", changed),
      element(
        "div",
        { class: "fields" },
        labelled(
          say("Weight"),
          select(weights, String(survey.weight ?? entry.weight), set("weight")),
        ),
        labelled(
          say("Damage grade"),
          select(orBlank([..."012345"], String), String(survey.damage ?? ""), set("damage")),
        ),
      ),
    ];
    body.replaceChildren(...(present.checked ? parts() : []));
  }
  draw();
  return element(
    "section",
    { class: "mechanism", id: `mechanism-${number}` },
    element("label", { class: "tick" }, present, element("strong", {}, `${number}. ${entry.name}`)),
    body,
    photographs,
  );
}

function scoreField(title, sides, survey, key, changed) {
  const labels = { ...sides[key], other: say("other") };
  const name = `score-${crypto.randomUUID()}`;
  const radios = [0, 1, 2, 3].map((score) =>
    element("input", {
      type: "radio",
      name,
      value: score,
      onchange: inTurn(() => (survey[key] = score), drawItems, changed),
    }),
  );
  const items = element("div", { class: "fields" });
  const showScore = () => ((radios[scoreOf(survey[key])] ?? radios[0]).checked = true);
  function drawItems() {
    const judged = typeof survey[key] === "object" ? { ...survey[key] } : {};
    const judge = (item) => (value) => {
      if (value) judged[item] = value;
      else delete judged[item];
      survey[key] = judged;
      changed(showScore());
    };
    const names = new Set([...Object.keys(labels), ...Object.keys(judged)]);
    items.replaceChildren(
      ...[...names].map((item) =>
        labelled(
          known(labels, item),
          select(orBlank([..."123"], String), String(judged[item] ?? ""), judge(item)),
        ),
      ),
    );
    showScore();
  }
  drawItems();
  const scores = element(
    "div",
    { class: "scores" },
    ...radios.map((radio) => element("label", {}, radio, radio.value)),
  );
  return element(
    "fieldset",
    { class: `score ${key}` },
    element("legend", {}, title),
    scores,
    element("details", {}, element("summary", {}, Object.values(sides[key]).join("; ")), items),
  );
}

function blankChurchView(view) {
  const boxes = (scores) =>
    element("span", { class: "boxes" }, [...scores].map((score) => `☐\u00a0${score}`).join(" "));
  const rows = Object.entries(setup.church).map(([number, entry]) => [
    `☐ ${number}. ${entry.name}`,
    [element("small", {}, entry.indicators), boxes("0123")],
    [element("small", {}, entry.devices), boxes("0123")],
    boxes("012345"),
  ]);
  const blanks = [say("Church"), say("Municipality"), say("Date"), say("Surveyor")].map((text) =>
    element("p", { class: "rule" }, text),
  );
  view.replaceChildren(
    element(
      "div",
      { class: "top" },
      element("h1", {}, say("Survey of a church")),
      button(say("Print"), () => print(), "primary"),
    ),
    element("div", { class: "fields" }, ...blanks),
    element(
      "p",
      { class: "small" },
      say(
        "Tick each mechanism that can occur. Judge each item found from 1 to 3: the score is the highest judgement, and one more if two items have it.",
      ),
    ),
    table(
      [say("Mechanism"), say("Vulnerability"), say("Devices"), say("Damage grade")],
      rows,
      [0, 1, 2, 3],
    ),
  );
}
