// What has been typed on a building's page and not saved. The browser has it at once, which holds
// when the server is down or its disk is full. The register has it a moment later, which holds for
// another browser or another address. Each spell of work, a sitting, has a copy of its own.
class UnsavedTyping {
  constructor(number) {
    Object.assign(this, {
      number,
      sitting: crypto.randomUUID(),
      kept: null,
      isSafe: true,
      taken: [],
    });
    this.sent = Promise.resolve();
  }

  static async buildings() {
    const own = inBrowser.keys("typing ").map((key) => inBrowser.get(key));
    const all = [
      ...(await api("/unsaved")),
      ...own.map(({ number, record }) => ({ number, name: record.name })),
    ];
    return [...new Map(all.map((building) => [building.number, building])).values()];
  }

  // Of other sittings, from the latest.
  async others() {
    const stored = (await api(`/buildings/${this.number}/unsaved`)).map(({ typing }) =>
      JSON.parse(typing),
    );
    const own = inBrowser
      .keys(`typing ${this.number} `)
      .map((key) => ({ ...inBrowser.get(key), isOwn: true }));
    const bySitting = new Map([...stored, ...own].map((typing) => [typing.sitting, typing]));
    bySitting.delete(this.sitting);
    return [...bySitting.values()].sort((a, b) => b.time - a.time);
  }

  keep(state) {
    this.kept = { ...state, number: this.number, sitting: this.sitting, time: Date.now() };
    this.isSafe = inBrowser.set(`typing ${this.number} ${this.sitting}`, this.kept);
    this.timer ??= setTimeout(() => this.send(), 400);
  }

  clear() {
    [this.kept, this.isSafe] = [null, true];
    inBrowser.remove(`typing ${this.number} ${this.sitting}`);
    return this.send();
  }

  // From the register it goes only after this sitting's own copy has arrived there.
  remove(sitting) {
    inBrowser.remove(`typing ${this.number} ${sitting}`);
    this.taken.push(sitting);
    return this.send();
  }

  // A failure is no news here: the browser has its copy, and a save will tell of it.
  send() {
    this.timer = clearTimeout(this.timer);
    return (this.sent = this.sent.then(() => this.mirror()).catch(() => {}));
  }

  async mirror() {
    const { kept, number: building } = this;
    if (kept) {
      const name = [...(kept.record.name ?? "").toWellFormed()].slice(0, 300).join("");
      const body = { building, name, typing: JSON.stringify(kept) };
      this.isInRegister = true;
      await api(`/unsaved/${this.sitting}`, { method: "PUT", body });
      this.isSafe ||= kept === this.kept;
    } else if (this.isInRegister) {
      await api(`/unsaved/${this.sitting}`, { method: "DELETE" });
      this.isInRegister = false;
    }
    while (this.taken.length) {
      await api(`/unsaved/${this.taken[0]}`, { method: "DELETE" });
      this.taken.shift();
    }
  }
}
