// All that lies under a plan: tiles where they load, and else the offline map.

// Where the shores are out by more pixels than this, the map shows so little that it gets coordinate lines.
const GRID_FROM = 45;

/** It outlasts the scenes of its map, so that a new plan in the same view does not paint it again. */
class Ground {
  constructor(map) {
    this.map = map;
    this.tiles = new Tiles(map);
    this.sheet = element("div", "dw-sheet leaflet-zoom-animated", map.createPane("ground"));
    this.canvas = element("canvas", "dw-ground", this.sheet);
    this.canvas.getContext("2d", { willReadFrequently: true });
  }

  show(scene) {
    this.scene = scene;
    this.basemap = basemapOf(scene);
    this.tiles.use(scene.geographic ? scene.tiles : null);
  }

  /** Before the plan is painted, so that its labels keep clear of the credit. */
  credit() {
    const credit = [this.basemap && !this.tiles.shown && BASEMAP_CREDIT, this.tiles.remark]
      .filter(Boolean)
      .join("<br>");
    if (credit !== this.credited) {
      this.map.attributionControl.removeAttribution(this.credited).addAttribution((this.credited = credit));
    }
  }

  /** Paints what goes under the plan. Returns the painting of its labels, which take the room left over. */
  paint(pen) {
    const { map, scene } = this;
    const basemap = !this.tiles.shown && this.basemap;
    const places = [scene.key, scene.sites.map(({ xy }) => xy)];
    const picture = JSON.stringify([
      basemap?.id,
      places,
      map.getZoom(),
      map.getPixelBounds(),
      pen.colours,
      pen.density,
    ]);
    this.canvas.hidden = !basemap;
    if (basemap && picture !== this.picture) paintBasemap(penOn(this.canvas, map), basemap, scene, map);
    this.picture = picture;
    if (this.tiles.shown) return () => {};
    paintStreets(pen, scene.streetLines);
    const bare = !scene.streetLines.length && (!basemap || shoreError(basemap, map) > GRID_FROM);
    const gridLabels = bare ? paintGrid(pen, map, scene.geographic) : [];
    return () => {
      if (basemap) paintTowns(pen, basemap, scene, map);
      paintGridLabels(pen, gridLabels);
    };
  }
}
