// Street tiles from a server. One tile is tried first, so that a map with no internet asks for little.

const RETRY_MS = 60_000;
// The dashboard's hidden button, which remembers a no.
const REFUSE_BUTTON = ".st-key-refuse_tiles button";

/** A server may send a picture that says "blocked". Only its status tells, where the browser may read it. */
async function tileLoads(address) {
  const request = { referrerPolicy: "origin", credentials: "omit", signal: AbortSignal.timeout(15_000) };
  const response = await fetch(address, request).catch(() => null);
  if (response && !response.ok) return false;
  const image = Object.assign(new Image(), { referrerPolicy: "origin", src: address });
  return new Promise((resolve) =>
    Object.assign(image, { onload: () => resolve(true), onerror: () => resolve(false) }),
  );
}

/** It outlasts the scenes of its map. It fires `groundchange` when `shown` changes. */
class Tiles {
  constructor(map) {
    this.map = map;
    this.host = hostPage();
    // By address: the time before which a server is not asked again. All maps of the page share it.
    this.silent = this.host.depotwiseSilentServers ??= {};
    this.inDashboard = Boolean(this.host.document.querySelector(".stApp"));
    this.shown = false;
    // A no reaches the maps of every tab at once, even while the dashboard is busy.
    this.channel = new BroadcastChannel("depotwise-no-tiles");
    this.channel.onmessage = () => this.drop(Infinity);
    map.on("moveend", () => this.connect());
    addEventListener("online", () => {
      if (Number.isFinite(this.silent[this.source?.url])) delete this.silent[this.source.url];
      this.connect();
    });
  }

  use(source) {
    const barred = source?.liveOnly && !this.inDashboard;
    const usable = source?.url && !barred ? source : null;
    this.remark = usable ? "" : (source?.remark ?? "");
    if (usable && usable.url === this.source?.url) return;
    // The planner has chosen anew, so a server that is chosen again later gets another try.
    if (this.source || !usable) for (const url of Object.keys(this.silent)) delete this.silent[url];
    this.source = usable;
    this.drop(0);
  }

  async connect() {
    const { map, source } = this;
    if (!source || this.layer || Date.now() < this.silent[source.url] || !map.getSize().x) return;
    const options = {
      attribution: source.credit,
      maxNativeZoom: source.maxZoom,
      maxZoom: 22,
      referrerPolicy: "origin",
    };
    const layer = (this.layer = L.tileLayer(source.url, options));
    const z = Math.min(Math.round(map.getZoom()), source.maxZoom);
    const { x, y } = map.project(map.getCenter().wrap(), z).divideBy(256).floor();
    const loads = await tileLoads(
      L.Util.template(source.url, { x, y, z, "-y": 2 ** z - 1 - y, s: "a", r: "" }),
    );
    if (layer !== this.layer) return;
    if (!loads || Date.now() < this.silent[source.url]) return this.drop(Date.now() + RETRY_MS);
    let [loaded, failed] = [0, 0];
    layer.on({
      loading: () => ([loaded, failed] = [0, 0]),
      tileerror: () => failed++,
      tileload: () => (loaded++, layer === this.layer && this.show(true)),
      // Leaflet is still at work on the layer when it tells of this.
      load: () =>
        failed > loaded && setTimeout(() => layer === this.layer && this.drop(Date.now() + RETRY_MS)),
    });
    layer.addTo(map);
  }

  /** Takes the tiles away, and leaves their server alone until then. */
  drop(until) {
    const url = this.source?.url;
    if (url) this.silent[url] = Math.max(until, this.silent[url] ?? 0);
    this.layer?.remove();
    this.layer = null;
    this.show(false);
  }

  show(shown) {
    if (shown === this.shown) return;
    this.shown = shown;
    this.notice?.remove();
    if (shown && this.inDashboard) this.notice = this.noticeControl().addTo(this.map);
    this.map.fire("groundchange");
  }

  noticeControl() {
    return control("topright", () => {
      const notice = element("div", "dw-notice");
      notice.title = `${this.source.host} sees which area you look at.`;
      element("span", "", notice, "Streets come from outside. ");
      element("button", "", notice, "Turn off").onclick = () => {
        this.channel.postMessage(null);
        this.drop(Infinity);
        this.host.document.querySelector(REFUSE_BUTTON)?.click();
      };
      L.DomEvent.disableClickPropagation(notice);
      return notice;
    });
  }
}
