// Where a map looks, and in which theme. Maps of the same retailers on one page move together,
// and a map that is drawn again comes back where it was left.

const VIEW_EVENT = "depotwise-view";
const WHOLE = "whole";
// The same on every map, whatever its legend, so that two maps agree.
const PADDING = { paddingTopLeft: [46, 30], paddingBottomRight: [46, 76] };

function hostPage() {
  try {
    return globalThis.parent.document ? globalThis.parent : globalThis;
  } catch {
    return globalThis; // Embedded in another site.
  }
}

class View {
  constructor(map) {
    this.map = map;
    this.host = hostPage();
    this.saved = this.host.depotwiseViews ??= {};
    map.on("moveend", () => this.restoring || this.share({ ...map.getCenter(), zoom: map.getZoom() }));
    const follow = ({ detail }) => detail.key === this.scene?.key && detail.from !== this && this.restore();
    this.host.addEventListener(VIEW_EVENT, follow);
    addEventListener(
      "pagehide",
      ({ persisted }) => persisted || this.host.removeEventListener(VIEW_EVENT, follow),
    );
    new ResizeObserver(() => this.restore()).observe(map.getContainer());
  }

  show(scene) {
    const outline = JSON.stringify([scene.key, scene.corners, scene.mainArea]);
    const same = outline === this.outline;
    Object.assign(this, { scene, outline });
    // Setting the view again would make Leaflet fetch its tiles again.
    if (!same) this.restore();
  }

  /** `view` is WHOLE, or null for the main area where the scene has one. */
  jump(view) {
    this.share(view);
    this.restore();
  }

  share(view) {
    // As text, since an object would keep its whole frame alive after the frame is gone.
    this.saved[this.scene.key] = JSON.stringify(view);
    this.host.dispatchEvent(new CustomEvent(VIEW_EVENT, { detail: { key: this.scene.key, from: this } }));
  }

  restore() {
    const { map, scene } = this;
    const { clientWidth, clientHeight } = map.getContainer();
    if (!scene || clientWidth < 120 || clientHeight < 120) return;
    this.restoring = true;
    map.invalidateSize({ pan: false });
    const boundsOf = ({ corners }) => corners.map(([x, y]) => [y, x]);
    Object.assign(
      map.options,
      scene.geographic ? { minZoom: 0, maxZoom: 21 } : { minZoom: -60, maxZoom: 60 },
    );
    if (!scene.geographic) {
      const whole = map.getBoundsZoom(boundsOf(scene));
      Object.assign(map.options, { minZoom: whole - 3, maxZoom: whole + 20 });
    }
    const saved = JSON.parse(this.saved[scene.key] ?? "null");
    if (saved && saved !== WHOLE) map.setView(saved, saved.zoom, { reset: true });
    else map.fitBounds(boundsOf((!saved && scene.mainArea) || scene), { ...PADDING, reset: true });
    this.restoring = false;
  }
}

function isDark() {
  if (document.documentElement.classList.contains("printing")) return false;
  // Streamlit hands its theme to a component as a style variable.
  const background = getComputedStyle(document.documentElement).getPropertyValue("--background-color").trim();
  if (!background) return matchMedia("(prefers-color-scheme: dark)").matches;
  const probe = document.createElement("canvas").getContext("2d");
  probe.fillStyle = background;
  return readableOn(probe.fillStyle) === "#ffffff";
}

function followTheme(map) {
  const container = map.getContainer();
  const update = () => {
    if (container.classList.contains("dw-dark") === isDark()) return;
    container.classList.toggle("dw-dark");
    map.fire("themechange");
  };
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", update);
  addEventListener("message", () => setTimeout(update));
  update();
  return update;
}
