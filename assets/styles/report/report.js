// Today's scene holds only what differs from the proposal's.
if (scenes.today) {
  const points = { ...scenes.proposed.points, ...scenes.today.points };
  scenes.today = structuredClone({ ...scenes.proposed, ...scenes.today, points });
}
for (const [name, scene] of Object.entries(scenes)) {
  const crs = scene.geographic ? L.CRS.EPSG3857 : L.CRS.Simple;
  const map = L.map(`${name}-map`, { crs, center: [0, 0], zoom: 1, zoomControl: false, trackResize: false });
  let layer = Depotwise.layer(scene).addTo(map);
  if (name === "proposed")
    document.getElementById("by-cost").onchange = ({ target }) => {
      layer.remove();
      layer = Depotwise.layer({ ...scene, shades: target.checked && shades }).addTo(map);
    };
}
document.getElementById("print")?.addEventListener("click", () => print());
