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
};

// One building. Its edits last from tab to tab, until they are saved or the page is left.
class BuildingPage {
  constructor(view, number) {
    Object.assign(this, { view, number, edits: 0, savedEdits: 0 });
    this.title = element("div", {});
    this.state = element("span", { class: "small", role: "status" });
    this.tabs = element("nav", { class: "tabs", "aria-label": say("Building") });
    this.body = element("div", {});
    const actions = element(
      "div",
      { class: "actions" },
      this.state,
      button(say("Save"), () => this.save(), "primary"),
    );
    this.top = element("div", { class: "top sticky" }, this.title, actions);
  }

  get isEdited() {
    return this.edits !== this.savedEdits;
  }

  async reload() {
    await this.refresh();
    [this.record, this.version, this.savedEdits] = [
      this.stored.record,
      this.stored.version,
      this.edits,
    ];
    this.state.textContent = "";
    this.view.replaceChildren(this.top, this.tabs, this.body);
    await this.draw();
  }

  async refresh() {
    this.stored = await api(`/buildings/${this.number}`);
    const { record, ranking } = this.stored;
    const figures = {
      rank: decimals(ranking.rank, 0),
      of: decimals(ranking.of, 0),
      damage: decimals(ranking.mean_damage),
    };
    const standing = ranking.rank
      ? say("Rank {rank} of {of}, mean damage {damage}", figures)
      : (ranking.status ?? say("Not assessed"));
    const facts = [choiceOf(record.typology), record.place, standing].filter(Boolean).join(" · ");
    this.title.replaceChildren(
      element("h1", {}, record.name),
      element("p", { class: "kicker", id: "standing" }, swatch(ranking.mean_damage), facts),
      this.stored.has_other_site
        ? notice(
            say(
              "The checks use another position or soil than Identity has. Set it under Site in the form.",
            ),
          )
        : "",
    );
  }

  async draw(tab = this.tab) {
    this.tab = Object.hasOwn(TABS, tab) ? tab : "identity";
    const hadFocus = this.tabs.contains(document.activeElement);
    const link = ([key, [text]]) =>
      element(
        "a",
        {
          href: `#/building/${this.number}/${key}`,
          "aria-current": key === this.tab ? "page" : undefined,
        },
        text,
      );
    this.tabs.replaceChildren(...Object.entries(TABS).map(link));
    if (hadFocus) this.tabs.querySelector("[aria-current]").focus();
    await Promise.allSettled([this.pending]);
    const [wanted, content] = [this.tab, await TABS[this.tab][1](this)];
    if (wanted === this.tab) this.body.replaceChildren(content);
  }

  // `pending` is the preview that will turn a form's change into the file's text.
  changed(pending = this.pending) {
    this.pending = pending;
    this.edits++;
    this.state.textContent = say("Not saved");
  }

  setFile(text) {
    this.record.file = text;
  }

  async save() {
    await this.pending;
    const { edits, record, version } = this;
    if (!this.isEdited) return true;
    try {
      this.version = (
        await api(`/buildings/${this.number}`, { method: "PUT", body: { record, version } })
      ).version;
    } catch (error) {
      if (error.status !== 409) throw error;
      this.offerChoice();
      return false;
    }
    this.savedEdits = edits;
    tell();
    await this.refresh();
    this.state.textContent = this.isEdited ? say("Not saved") : say("Saved");
    return true;
  }

  offerChoice() {
    const overwrite = async () => {
      await this.refresh();
      this.version = this.stored.version;
      await this.save();
    };
    tell(
      say("This building was saved elsewhere after you opened it. Nothing was overwritten."),
      button(
        say("Discard my changes"),
        inTurn(tell, () => this.reload()),
      ),
      button(say("Save mine over it"), overwrite),
    );
  }
}
