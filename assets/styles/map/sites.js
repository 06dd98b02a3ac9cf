// Sites are page elements rather than paint, so that they can be reached by keyboard.
// DCs in use lie on top of the plan, and unused sites under it.

const SITE_SIZE = { open: 24, candidate: 13, closed: 13 };
// Above this many sites the markers shrink, or they would hide the routes.
const MANY_SITES = { open: 8, candidate: 20, closed: 20 };
const SHRUNK = 0.68;

function siteSize(scene, site) {
  const rivals = site.kind === "open" ? scene.sites.filter(({ kind }) => kind === "open") : scene.sites;
  return Math.round(SITE_SIZE[site.kind] * (rivals.length > MANY_SITES[site.kind] ? SHRUNK : 1));
}

function siteMarker(map, scene, site) {
  const size = (site.size = siteSize(scene, site));
  const body = element("div", `dw-site dw-${site.kind}`);
  body.dataset.id = site.id;
  body.site = site;
  if (site.badge) element("span", site.flags ? "dw-badge dw-overfull" : "dw-badge", body, site.badge);
  site.caption = element("span", "dw-caption", body, site.label);
  site.caption.dir = "auto";
  const icon = L.divIcon({ html: body, className: "dw-marker", iconSize: [size, size] });
  const position = map.unproject([...site.world], 0);
  const pane = site.kind !== "open" && scene.routes.length ? "unused" : "markerPane";
  return L.marker(position, { icon, pane, zIndexOffset: site.kind === "open" ? 1000 : 0 });
}

function reserveSites({ screen, space, colours }, scene, kinds) {
  for (const site of scene.sites.filter(({ kind }) => kinds.includes(kind))) {
    const [spot, size] = [screen.at(site.world), site.size];
    site.caption.hidden = true;
    if ("colour" in site) {
      site.caption.parentElement.style.setProperty("--dw-territory", colours.routes[site.colour]);
    }
    space.take(spot, size);
    if (site.badge) space.take({ x: spot.x + size / 2 + 3, y: spot.y - size / 2 - 3 }, 15);
  }
}

function placeCaptions(pen, scene, kinds) {
  const sites = scene.sites.filter((site) => kinds.includes(site.kind));
  for (const site of sites) {
    const [spot, open] = [pen.screen.at(site.world), site.kind === "open"];
    const width = Math.min(textWidth(pen, site.label, open ? "700 12px" : "600 11px"), 150) + (open ? 12 : 2);
    const gap = site.size / 2 + 4;
    let place = pen.space.claimBeside(spot, gap, width, open ? 18 : 13);
    if (!place && open && sites.length <= 12) {
      // A chosen DC is named even where its name must cover something.
      place = { x: spot.x, y: spot.y - gap - 9 };
      pen.space.take(place, width, 18);
    }
    site.caption.hidden = !place;
    if (place) {
      site.caption.style.translate = `calc(${place.x - spot.x}px - 50%) calc(${place.y - spot.y}px - 50%)`;
    }
  }
}
