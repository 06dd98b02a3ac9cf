// The legend, the scale bar and the buttons.

function control(position, build) {
  return Object.assign(L.control({ position }), { onAdd: build });
}

function legendOf({ legend, shades }) {
  return shades ? [...shades.legend, ...legend.filter(([symbol]) => symbol === "carrier")] : legend;
}

function legendControl(entries) {
  return control("bottomleft", () => {
    const legend = element("div", "dw-legend");
    legend.hidden = !entries.length;
    for (const [symbol, meaning] of entries) {
      const when = { route: "dw-when-routes", territory: "dw-when-by-site" }[symbol] ?? "";
      const entry = element("span", `dw-entry ${when}`, legend);
      element("i", `dw-key dw-key-${symbol}`, entry);
      element("span", symbol === "stop" ? "dw-when-numbered" : "", entry, meaning);
      if (symbol === "stop") element("span", "dw-when-dots", entry, "Stop (zoom in for order)");
    }
    L.DomEvent.disableClickPropagation(legend);
    return legend;
  });
}

/** Leaflet's own scale bar knows metres only, and a flat plane has no unit. */
function updateScale(bar, map, geographic) {
  const middle = map.getSize().divideBy(2);
  const span = map.distance(
    map.containerPointToLatLng(middle),
    map.containerPointToLatLng(middle.add([100, 0])),
  );
  if (!(span > 0)) return;
  const round = roundDown(span);
  const [value, unit] = !geographic
    ? [round, round === 1 ? "unit" : "units"]
    : round < 1000
      ? [round, "m"]
      : [round / 1000, "km"];
  bar.style.width = `${(100 * round) / span}px`;
  bar.textContent = `${plainNumber(value)} ${unit}`;
}

function buttonsControl(map, showAll) {
  const buttons = [
    ["+", "Zoom in", () => map.zoomIn()],
    ["−", "Zoom out", () => map.zoomOut()],
    ["", "Show everything", showAll],
  ];
  return control("topleft", () => {
    const bar = element("div", "dw-buttons");
    for (const [sign, title, act] of buttons) {
      Object.assign(element("button", "", bar, sign), {
        title,
        ariaLabel: title,
        type: "button",
        onclick: act,
      });
    }
    L.DomEvent.disableClickPropagation(bar);
    return bar;
  });
}

/** Owns up to the far-off points that the main area leaves out, and leads to them and back. */
function farPointsControl(map, view, { corners, mainArea }) {
  const button = element("button", "dw-far");
  const update = () => {
    const whole = map.getBounds().contains(corners.map(([x, y]) => [y, x]));
    const beyond = mainArea.beyond === 1 ? "1 point lies" : `${plainNumber(mainArea.beyond)} points lie`;
    button.textContent = whole ? "Zoom to the main area" : `${beyond} far off: show all`;
    button.onclick = () => view.jump(whole ? null : WHOLE);
  };
  L.DomEvent.disableClickPropagation(button);
  const made = control("topright", () => {
    map.on("moveend", update);
    update();
    return button;
  });
  return Object.assign(made, { onRemove: () => map.off("moveend", update) });
}

/** The wheel scrolls the page until the map is pressed, so that a map does not trap the reader. */
function shareTheWheel(container) {
  let engaged = false;
  container.addEventListener("pointerdown", () => (engaged = true), true);
  container.addEventListener("pointerleave", () => (engaged = false));
  const alone = () => globalThis === parent && document.documentElement.scrollHeight <= innerHeight;
  container.addEventListener(
    "wheel",
    (event) => engaged || event.ctrlKey || alone() || event.stopPropagation(),
    true,
  );
}
