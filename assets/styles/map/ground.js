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

  /** `pen` is the plan's, and tells of its colours and density. */
  paint({ colours, density }) {
    const { map, scene, basemap } = this;
    this.canvas.hidden = this.tiles.shown;
    const content = [basemap?.id, scene.key, scene.sites.map(({ xy }) => xy), scene.streets.length];
    const picture = JSON.stringify([content, map.getZoom(), map.getPixelBounds(), colours, density]);
    if (this.tiles.shown || picture === this.picture) return;
    this.picture = picture;
    const pen = penOn(this.canvas, map);
    if (basemap) paintBasemap(pen, basemap, scene, map);
    paintStreets(pen, scene.streetLines);
    const bare = !scene.streets.length && (!basemap || shoreError(basemap, map) > GRID_FROM);
    this.gridLabels = bare ? paintGrid(pen, map, scene.geographic) : [];
  }

  /** With the plan's pen and after the plan, since they take the room that it leaves. */
  paintLabels(pen) {
    if (this.tiles.shown) return;
    if (this.basemap) paintTowns(pen, this.basemap, this.scene, this.map);
    paintGridLabels(pen, this.gridLabels);
  }
}
