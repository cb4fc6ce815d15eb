// A Leaflet map that paints its marks on one canvas, since a layer each would crawl at 50,000.
// A mark is {lon, lat, colour, label}, with `minor` for a small grey one or `size` for a cell.
// Later marks lie on top.
class PointMap {
  constructor(container, { land, places, onPick }) {
    this.map = L.map(container, { preferCanvas: true, maxZoom: 19, zoomSnap: 0.5, markerZoomAnimation: false });
    this.map.setView([42, 12], 5);
    this.map.attributionControl.setPrefix("Leaflet").addAttribution("Natural Earth");
    L.control.scale({ imperial: false, position: "bottomright" }).addTo(this.map);
    this.land = L.polygon(
      land.map((ring) => [ring.map(([lon, lat]) => [lat, lon])]),
      { color: "#b3ac9f", weight: 1, fillColor: "#f1efe9", fillOpacity: 1, interactive: false },
    ).addTo(this.map);
    this.tiles = L.tileLayer("https://tile.openstreetmap.org/{z}/{x}/{y}.png", {
      maxZoom: 19,
      attribution: "© OpenStreetMap contributors",
    });
    this.canvas = L.DomUtil.create("canvas", "leaflet-zoom-hide", this.map.createPane("marks"));
    this.map.getPane("marks").style.zIndex = 450;
    this.ring = L.marker([0, 0], {
      icon: L.divIcon({ className: "picked", iconSize: [24, 24] }),
      interactive: false,
      keyboard: false,
    });
    this.tooltip = L.tooltip({ direction: "top", offset: [0, -6] });
    this.marks = this.drawn = [];
    this.sprites = new Map();
    this.places = places;

    this.map.on("moveend resize", () => this.draw());
    this.map.on("mousemove", (event) => this.hover(this.markAt(event.containerPoint)));
    this.map.on("mouseout", () => this.hover(null));
    this.map.on("click", (event) => {
      const mark = this.markAt(event.containerPoint);
      if (mark) onPick(mark);
    });
  }

  show(marks) {
    for (const mark of marks) mark.world ??= this.map.project([mark.lat, mark.lon], 0);
    this.marks = marks;
    this.draw();
  }

  // Frames the marks, but not the few strays that a slip in typing puts far away.
  fit() {
    if (!this.marks.length) return;
    const span = (key) => {
      const values = Float64Array.from(this.marks, (mark) => mark[key]).sort();
      const strays = Math.floor(values.length * 0.02);
      const [low, high] = [values[strays], values[values.length - 1 - strays]];
      const near = values.filter((value) => value >= 2 * low - high && value <= 2 * high - low);
      return [near[0], near[near.length - 1]];
    };
    const [[west, east], [south, north]] = [span("lon"), span("lat")];
    this.map.fitBounds([[south, west], [north, east]], { padding: [40, 40], maxZoom: 16, animate: false });
  }

  showStreets(wanted) {
    (wanted ? this.land : this.tiles).remove();
    (wanted ? this.tiles : this.land).addTo(this.map);
    this.draw();
  }

  addStar([lon, lat], title) {
    const icon = L.divIcon({ className: "epicentre", html: "★", iconSize: [26, 26] });
    L.marker([lat, lon], { icon, alt: title, interactive: false, keyboard: false }).addTo(this.map);
  }

  highlight(lon, lat) {
    if (lon === null) return void this.ring.remove();
    this.ring.setLatLng([lat, lon]).addTo(this.map);
    if (!this.map.getBounds().contains([lat, lon])) this.map.panTo([lat, lon]);
  }

  draw() {
    const size = this.map.getSize();
    const ratio = window.devicePixelRatio || 1;
    L.DomUtil.setPosition(this.canvas, this.map.containerPointToLayerPoint([0, 0]));
    Object.assign(this.canvas, { width: size.x * ratio, height: size.y * ratio });
    Object.assign(this.canvas.style, { width: `${size.x}px`, height: `${size.y}px` });
    const context = this.canvas.getContext("2d");
    context.scale(ratio, ratio);

    this.drawn = this.visible(size);
    const radius = this.drawn.length > 5000 ? 3 : this.drawn.length > 500 ? 4.5 : 6.5;
    for (const mark of this.drawn) {
      if (mark.size) {
        context.fillStyle = mark.colour;
        context.fillRect(mark.x - mark.reach, mark.y - mark.reach, 2 * mark.reach + 0.5, 2 * mark.reach + 0.5);
      } else {
        mark.reach = (mark.minor ? 0.6 * radius : radius) + 1;
        const sprite = this.sprite(mark.colour, mark.reach, ratio);
        context.drawImage(sprite, mark.x - mark.reach, mark.y - mark.reach, 2 * mark.reach, 2 * mark.reach);
      }
    }
    if (this.map.hasLayer(this.land)) this.writePlaces(context, size);
  }

  writePlaces(context, size) {
    Object.assign(context, { font: "12px sans-serif", textAlign: "center", lineJoin: "round" });
    Object.assign(context, { fillStyle: "#3d3a35", strokeStyle: "#fffd", lineWidth: 3 });
    const written = [];
    for (const [i, name] of this.places.name.entries()) {
      const { x, y } = this.map.latLngToContainerPoint([this.places.lat[i], this.places.lon[i]]);
      const crowded = written.some((other) => Math.abs(other.x - x) < 120 && Math.abs(other.y - y) < 45);
      if (crowded || x < 0 || y < 0 || x > size.x || y > size.y) continue;
      written.push({ x, y });
      context.strokeText(name.slice(0, 30), x, y - 26);
      context.fillText(name.slice(0, 30), x, y - 26);
    }
  }

  // The marks in view, without those that another at the same spot would hide.
  visible(size) {
    const scale = 2 ** this.map.getZoom();
    const corner = this.map.getPixelBounds().min;
    const taken = new Set();
    const seen = [];
    for (let i = this.marks.length - 1; i >= 0; i--) {
      const mark = this.marks[i];
      mark.x = mark.world.x * scale - corner.x;
      mark.y = mark.world.y * scale - corner.y;
      mark.reach = mark.size ? Math.max((mark.size * 128 * scale) / 360, 1) : 8;
      const outside = Math.max(-mark.x, -mark.y, mark.x - size.x, mark.y - size.y);
      const spot = Math.floor(mark.x / 3) * 65536 + Math.floor(mark.y / 3);
      if (outside > mark.reach || (!mark.size && taken.has(spot))) continue;
      taken.add(spot);
      seen.push(mark);
    }
    return seen.reverse();
  }

  sprite(colour, reach, ratio) {
    const key = `${colour} ${reach} ${ratio}`;
    if (!this.sprites.has(key)) {
      const side = Math.ceil(2 * reach * ratio);
      const sprite = element("canvas", { width: side, height: side });
      const context = sprite.getContext("2d");
      context.arc(side / 2, side / 2, side / 2 - ratio, 0, 2 * Math.PI);
      Object.assign(context, { fillStyle: colour, strokeStyle: "#000a", lineWidth: (ratio * reach) / 9 });
      context.fill();
      context.stroke();
      this.sprites.set(key, sprite);
    }
    return this.sprites.get(key);
  }

  markAt({ x, y }) {
    return this.drawn.findLast((mark) => Math.max(Math.abs(mark.x - x), Math.abs(mark.y - y)) <= mark.reach);
  }

  hover(mark) {
    this.map.getContainer().style.cursor = mark ? "pointer" : "";
    if (!mark) return void this.tooltip.remove();
    this.tooltip.setLatLng([mark.lat, mark.lon]).setContent(element("span", {}, mark.label())).addTo(this.map);
  }
}
