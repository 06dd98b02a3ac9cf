// The offline background: sea, lakes, rivers, borders and towns.

const BASEMAPS = new Map();

/** A scene may give `{id}` alone for a background that this page has had before. */
function basemapOf({ basemap }) {
  if (basemap && Object.keys(basemap).length > 1 && !BASEMAPS.has(basemap.id)) BASEMAPS.set(basemap.id, basemap);
  return BASEMAPS.get(basemap?.id);
}
