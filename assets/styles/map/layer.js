// A scene as one Leaflet layer. It paints on a canvas, so ten thousand stops cost no page elements.

// A map that paints faster than this is also painted while it is dragged.
const SMOOTH_MS = 25;

/** What a map keeps when its layer is swapped. */
function furnish(map) {
  if (map.depotwise) return map.depotwise;
  const container = map.getContainer();
  container.classList.add("dw-map");
  map.options.zoomSnap = 0.05;
  map.attributionControl.setPrefix(false).setPosition("topright");
  map.createPane("unused");
  shareTheWheel(container);
  const view = new View(map);
  buttonsControl(map, () => view.jump(WHOLE)).addTo(map);
  const card = element("div", "leaflet-tooltip dw-card", container);
  card.hidden = true;
  const updateTheme = followTheme(map);
  // A print is laid out without waiting for observers, so the map must be ready before it starts.
  for (const event of ["beforeprint", "afterprint"]) {
    addEventListener(event, () => {
      document.documentElement.classList.toggle("printing", event === "beforeprint");
      updateTheme();
      view.restore();
    });
  }
  return (map.depotwise = container.depotwise = { map, view, card, ground: new Ground(map) });
}

const SceneLayer = L.Layer.extend({
  initialize(scene, options) {
    this.scene = scene;
    L.setOptions(this, options);
  },

  onAdd(map) {
    Object.assign(this, { map, shared: furnish(map), paintMs: 0 });
    const scene = (this.shared.scene = prepare(this.scene, map));
    this.shared.ground.show(scene);
    this.shared.view.show(scene);
    this.shared.ground.tiles.connect();
    this.sheet = element("div", "dw-sheet leaflet-zoom-animated", map.getPane("overlayPane"));
    [this.canvas, this.focusCanvas] = ["dw-base", "dw-focus"].map((name) =>
      element("canvas", name, this.sheet),
    );
    this.parts = scene.sites.map((site) => this.marker(site));
    if (scene.mainArea) this.parts.push(farPointsControl(map, this.shared.view, scene));
    this.legend = legendControl(legendOf(scene));
    this.scale = control("bottomleft", () => element("div", "dw-scale"));
    for (const part of [...this.parts, this.legend, this.scale]) part.addTo(map);
    map.getContainer().classList.toggle("dw-clickable", Boolean(this.options.clickable));
    this.events = {
      moveend: () => this.paint(),
      themechange: () => this.paint(),
      groundchange: () => this.paint(),
      drag: () => this.paintMs < SMOOTH_MS && this.paint(),
      zoomanim: ({ center, zoom }) => this.stretch(center, zoom),
      zoom: ({ pinch }) => pinch && this.stretch(map.getCenter(), map.getZoom()),
      movestart: () => this.point(null),
      mouseout: () => this.point(null),
      mousemove: ({ containerPoint, originalEvent }) => this.hover(containerPoint, originalEvent),
      click: ({ latlng }) => this.describeClick(latlng),
    };
    map.on(this.events);
    this.paint();
  },

  onRemove(map) {
    this.point(null);
    map.off(this.events);
    for (const part of [...this.parts, this.legend, this.scale, this.sheet]) part.remove();
    // streamlit-folium keeps every layer that it was ever given.
    for (const name of ["scene", "parts", "sheet", "canvas", "focusCanvas", "legend"]) this[name] = null;
  },

  getAttribution() {
    const link = '<a href="https://www.openstreetmap.org/copyright" target="_blank">OpenStreetMap</a>';
    return (this.credited ??= this.scene.streetCredit ? `© ${link} contributors` : "");
  },

  marker(site) {
    const marker = siteMarker(this.map, this.scene, site);
    const show = () => this.point(this.map.latLngToContainerPoint(marker.getLatLng()), site);
    const choose = () => this.map.fire("click", { latlng: { ...marker.getLatLng(), site: site.id } });
    marker.on({ click: choose, keypress: ({ originalEvent }) => originalEvent.key === "Enter" && choose() });
    return marker.on("add", () =>
      Object.assign(marker.getElement(), {
        ariaLabel: site.title,
        onfocus: show,
        onblur: () => this.point(null),
      }),
    );
  },

  /** streamlit-folium reports this very object a moment later; outputs/maps/clicks.py reads it. */
  describeClick(latlng) {
    const { geographic } = this.scene;
    const x = geographic ? L.Util.wrapNum(latlng.lng, [-180, 180], true) : latlng.lng;
    Object.assign(latlng, { x, y: latlng.lat, serial: Date.now() });
  },

  paint() {
    const { map, scene } = this;
    if (!map.getSize().x || !map.getSize().y) return;
    const started = performance.now();
    this.point(null);
    const { ground } = this.shared;
    for (const { sheet } of [this, ground]) {
      L.DomUtil.setPosition(sheet, map.containerPointToLayerPoint([0, 0]));
    }
    this.painted = { zoom: map.getZoom(), corner: map.getPixelBounds().min };
    updateScale(this.scale.getContainer(), map, scene.geographic);
    const pen = penOn(this.canvas, map);
    ground.credit();
    this.reserveControls(pen.space);
    ground.paint(pen);
    const { numbers, bySite } = paintScene(pen, scene);
    ground.paintLabels(pen);
    map.getContainer().classList.toggle("dw-numbered", numbers);
    map.getContainer().classList.toggle("dw-by-site", bySite);
    this.paintMs = performance.now() - started;
  },

  reserveControls(space) {
    const frame = this.map.getContainer().getBoundingClientRect();
    for (const each of this.map.getContainer().querySelectorAll(".leaflet-control")) {
      const { x, y, width, height } = each.getBoundingClientRect();
      space.take({ x: x - frame.x + width / 2, y: y - frame.y + height / 2 }, width, height);
    }
  },

  /** Scales the last painting while a zoom is under way. */
  stretch(center, zoom) {
    const { map, painted } = this;
    const scale = map.getZoomScale(zoom, painted.zoom);
    const corner = map.project(center, zoom).subtract(map.getSize().divideBy(2));
    const offset = painted.corner
      .multiplyBy(scale)
      .subtract(corner)
      .add(map.containerPointToLayerPoint([0, 0]));
    for (const { sheet } of [this, this.shared.ground]) L.DomUtil.setTransform(sheet, offset, scale);
  },

  hover(pointer, { target, buttons }) {
    const busy = buttons || target.closest(".leaflet-control");
    this.point(busy ? null : pointer, target.closest(".dw-site")?.site);
  },

  point(pointer, site) {
    if (!this.scene) return;
    const screen = screenOf(this.map);
    const { entries = [], route } = pointer ? inspect(this.scene, screen, pointer, site) : {};
    if (pointer) showCard(this.shared.card, entries, pointer, screen);
    else this.shared.card.hidden = true;
    if (route && route !== this.focused) paintFocus(penOn(this.focusCanvas, this.map), this.scene, route);
    this.focused = route;
    this.sheet.classList.toggle("dw-focused", Boolean(route));
  },
});

globalThis.Depotwise = {
  decode,
  layer: (scene, options) => new SceneLayer(typeof scene === "string" ? decode(scene) : scene, options),
};
