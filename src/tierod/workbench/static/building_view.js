const TABS = {
  identity: [say("Identity"), identityTab],
  survey: [say("Quick survey"), surveyTab],
  inspections: [say("Inspections"), inspectionsTab],
  church: [say("Church"), (page) => modelTab(page, "church")],
  tower: [say("Tower"), (page) => modelTab(page, "tower")],
  palace: [say("Palace"), (page) => modelTab(page, "palace")],
  mechanisms: [say("Mechanisms"), (page) => modelTab(page, "mechanisms")],
  file: [say("File and LV3"), fileTab],
  results: [say("Results"), resultsTab],
  versions: [say("Versions"), versionsTab],
  merge: [say("Merge or delete"), mergeTab],
};

// One building. Number 0 is a new one, which enters the register when it is first saved.
class BuildingPage {
  constructor(view, number, tab) {
    Object.assign(this, { view, number, tab, edits: 0, savedEdits: 0, draws: 0 });
    // `form` is a form's data with the text that it began from, until `settle` makes them the file.
    Object.assign(this, {
      form: null,
      saving: Promise.resolve(),
      typing: new UnsavedTyping(number),
    });
    [this.title, this.offers, this.marks, this.body] = [0, 1, 2, 3].map(() => element("div", {}));
    this.state = element("span", { class: "small", role: "status" });
    this.working = element("div", { class: "actions" });
    this.tabs = element("nav", { class: "tabs", "aria-label": say("Building") });
    this.discarding = button(say("Discard my changes"), () => this.discard(), "quiet");
    const save = button(say("Save"), () => this.save(), "primary");
    const actions = element(
      "div",
      { class: "actions" },
      this.working,
      this.state,
      this.discarding,
      save,
    );
    this.top = element("div", { class: "top sticky" }, this.title, actions);
  }

  get isEdited() {
    return this.edits !== this.savedEdits;
  }

  get place() {
    return `#/building/${this.number || "new"}`;
  }

  async open() {
    const others = await this.typing.others();
    await this.load().catch((error) => {
      // As after going back to a backup: the typing is shown, though its building is not there.
      if (error.kind === "no_building")
        this.offers.append(...others.map((other) => this.offer(other)));
      throw error;
    });
    const own = others.find(({ isOwn, key }) => isOwn && key === this.stored.key);
    if (own) await this.takeUp(own).catch(({ message }) => tell(message));
    this.offers.append(
      ...others.filter((other) => other !== own).map((other) => this.offer(other)),
    );
    this.view.replaceChildren(this.top, this.offers, this.marks, this.tabs, this.body);
    await this.draw();
  }

  async load() {
    await this.refresh();
    const { record, version } = this.stored;
    Object.assign(this, {
      record: structuredClone(record),
      version,
      form: null,
      savedEdits: this.edits,
    });
    this.showState("");
    this.showMarks(this.stored);
  }

  async discard() {
    const { kept } = this.typing;
    await this.load();
    this.resumed?.remove();
    const regret = () =>
      Promise.all([tell(), this.takeUp({ ...kept, sitting: null }), this.draw()]);
    tell(say("The changes are discarded."), button(say("Undo"), regret));
    await Promise.all([this.typing.clear(), this.draw()]);
  }

  showState(text) {
    this.state.textContent = text;
    this.discarding.hidden = !this.isEdited;
  }

  async refresh() {
    this.stored = this.number
      ? await api(`/buildings/${this.number}`)
      : {
          record: {},
          versions: [],
          forms: [],
          examples: [],
          example_places: [],
          mechanisms: [],
          cautions: [],
        };
    const { record, ranking } = this.stored;
    const facts = [choiceOf(record.typology), record.place, ...standingOf(ranking)];
    const colour = swatch(ranking?.is_chosen ? ranking.mean_damage : null);
    this.title.replaceChildren(
      element("h1", {}, record.name ?? say("New building")),
      element("p", { class: "kicker", id: "standing" }, colour, facts.filter(Boolean).join(" · ")),
    );
  }

  async takeUp({ record, version, form, sitting, time }) {
    Object.assign(this, { record, version, form });
    this.changed();
    if (sitting) this.typing.remove(sitting);
    this.resumed?.remove();
    this.resumed = notice(
      say("What was typed up to {time} is back, and is not saved yet.", { time: when(time) }),
    );
    this.offers.prepend(this.resumed);
    this.showMarks(await api("/previews/text", { body: this.fileState() }));
  }

  offer(other) {
    const take = async () => {
      // What is on the page now becomes an offer in its turn.
      const mine = this.isEdited && this.typing.kept;
      await this.typing.send();
      this.typing = new UnsavedTyping(this.number);
      offered.replaceWith(mine ? this.offer(mine) : "");
      await Promise.all([this.takeUp(other), this.draw()]);
    };
    const drop = () => this.typing.remove(other.sitting).then(() => offered.remove());
    const values = { time: when(other.time), name: other.record.name ?? "" };
    const isOfThis = this.stored && other.key === this.stored.key;
    const offered = notice(
      isOfThis
        ? say("Another window has typing from {time} that was not saved.", values)
        : say(
            "There is typing from {time} for {name}, which had this number in another register.",
            values,
          ),
      isOfThis
        ? button(say("Take it up"), take, "quiet")
        : element("pre", {}, JSON.stringify(other.record, null, 1)),
      button(say("Discard it"), drop, "quiet"),
    );
    return offered;
  }

  // `found` is what the server last found in the file: its forms, mechanisms and example values.
  showMarks(found = this.found) {
    this.found = found;
    this.marks.replaceChildren(...markNotices(this));
    this.body.querySelector(".finish")?.dispatchEvent(new Event("marks"));
  }

  async draw(tab = this.tab) {
    this.tab = Object.hasOwn(TABS, tab) ? tab : "identity";
    this.drawTabs();
    const turn = ++this.draws;
    // Nothing can be typed into a form that is about to be replaced.
    this.body.inert = true;
    const content = await Promise.resolve(this)
      .then(TABS[this.tab][1])
      .catch((error) =>
        notice(
          error.message,
          button(say("Try again"), () => this.draw(), "quiet"),
        ),
      );
    if (turn !== this.draws) return;
    this.body.replaceChildren(content);
    this.body.inert = false;
  }

  drawTabs() {
    const hadFocus = this.tabs.contains(document.activeElement);
    const link = ([key, [text]]) =>
      element(
        "a",
        { href: `${this.place}/${key}`, "aria-current": key === this.tab ? "page" : undefined },
        text,
      );
    this.tabs.replaceChildren(...Object.entries(TABS).map(link));
    if (hadFocus) this.tabs.querySelector("[aria-current]").focus();
  }

  changed() {
    this.edits++;
    this.showState(say("Not saved"));
    this.keepTyping();
  }

  keepTyping() {
    const { record, version, form } = this;
    if (this.isEdited) this.typing.keep({ record, version, form, key: this.stored.key });
  }

  // The building file as the routes of previews take it.
  fileState() {
    const { file: text, drafts, own_values } = this.record;
    return { text, drafts, own_values, ...this.form };
  }

  async settle() {
    while (this.form) {
      const { form } = this;
      const found = await api("/previews/text", { body: this.fileState() });
      if (form !== this.form) continue;
      [this.record.file, this.form] = [found.text, null];
      this.showMarks(found);
    }
  }

  // One at a time, or a second click would meet the first one's version.
  save() {
    const saved = this.saving.then(() => this.saveNow());
    this.saving = saved.catch(() => {});
    return saved;
  }

  async saveNow() {
    if (!this.isEdited && this.number) return true;
    this.showState(say("Saving…"));
    let sent;
    try {
      await this.settle();
      sent = { edits: this.edits, file: this.record.file };
      await this.store({ record: this.record, version: this.version, key: this.stored.key });
    } catch (error) {
      this.showState(say("Not saved"));
      if (error.status === 409) await this.offerChoice();
      else
        tell(
          error.message,
          error.kind === "binned" && restoreButton(this.number, () => this.save()),
        );
      return false;
    }
    this.savedEdits = sent.edits;
    this.resumed?.remove();
    tell();
    if (this.isEdited) this.keepTyping();
    else await this.typing.clear();
    await this.refresh();
    if (!this.isEdited) {
      // A save puts the church form's items under their keys.
      const { file, doubled_items } = this.stored.record;
      const isRewritten = (file ?? "") !== (sent.file ?? "");
      if (isRewritten) Object.assign(this.record, { file, doubled_items });
      this.showMarks(this.stored);
      if (isRewritten || ["results", "versions"].includes(this.tab)) await this.draw();
    }
    this.showState(this.isEdited ? say("Not saved") : say("Saved"));
    return true;
  }

  async store(body) {
    if (this.number) {
      this.version = (await api(`/buildings/${this.number}`, { method: "PUT", body })).version;
      return;
    }
    if (!body.record.name) throw new Error(say("Give the building a name first."));
    [this.number, this.version] = [(await api("/buildings", { body })).number, 1];
    const ofNew = this.typing;
    this.typing = new UnsavedTyping(this.number);
    if (this.view.isConnected) history.replaceState(null, "", `${this.place}/${this.tab}`);
    this.drawTabs();
    await Promise.all([ofNew.clear(), this.refresh()]);
  }

  async offerChoice() {
    const reconciled = async () => {
      await this.settle();
      const body = { record: this.record, version: this.version, key: this.stored.key };
      return api(`/buildings/${this.number}/reconciliation`, { body });
    };
    const { clashes } = await reconciled();
    const saveOver = (keepsTheirs) => async () => {
      this.body.inert = true;
      const { record, version } = await reconciled().finally(() => (this.body.inert = false));
      Object.assign(this, { version }, keepsTheirs && { record });
      await Promise.all([this.draw(), this.save()]);
    };
    tell(
      say("This building was saved elsewhere after you opened it. Nothing was overwritten."),
      clashes.length &&
        `\n${say("You both changed: {fields}. There yours will stand, and theirs stays under Versions.", { fields: fieldNames(clashes) })}`,
      "\n",
      button(say("Keep both"), saveOver(true), "primary"),
      button(say("Save mine over it"), saveOver(false)),
      button(say("Discard my changes"), () => this.discard()),
    );
  }

  leave() {
    this.keepTyping();
    this.typing.send();
  }
}

function standingOf(ranking) {
  if (!ranking) return [say("It enters the register when you save it.")];
  const { rank, of, tied, mean_damage, acceleration_factor: factor, outcome } = ranking;
  const figures = {
    rank: decimals(rank, 0),
    of: decimals(of, 0),
    damage: decimals(mean_damage),
    others: decimals(tied, 0),
  };
  const place = tied
    ? say("Rank {rank} of {of}, tied with {others} more, mean damage {damage}", figures)
    : say("Rank {rank} of {of}, mean damage {damage}", figures);
  return [
    !rank
      ? (ranking.status ?? say("Not assessed"))
      : ranking.is_chosen
        ? place
        : say("No rank until an earthquake is chosen"),
    factor !== null &&
      `${say("Acceleration factor")} ${factorOf(factor)}, ${VERDICTS[ranking.verdict]}`,
    outcome && `${say("Outcome")} ${choiceOf(`outcome ${outcome}`)}`,
  ];
}
