// A bar for each shift (see outputs/timeline.py). One page is drawn at a time, so a thousand cost no more than twenty.

const SHIFTS_A_PAGE = 20;
const TIMELINE_KEYS = { load: "Loading", drive: "Driving", wait: "Waiting", serve: "Service" };

/** Users' text only ever enters the page here and in titles, as text. */
function part(tag, className, parent, text = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent: text }));
}

const clock = (minutes) => `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}`;
const between = (from, to) => `${clock(from)}–${clock(to)}`;

function readShift({ who, flags, routes }, index) {
  const stops = routes.flatMap((route) =>
    route.stops.map(([name, arrives, starts, leaves, opens, closes, late]) => {
      const window = closes !== null ? between(opens, closes) : opens ? `from ${clock(opens)}` : "";
      const facts = [`arrives ${clock(arrives)}`, starts > arrives && `waits until ${clock(starts)}`];
      facts.push(`leaves ${clock(leaves)}`, window && `window ${window}`, late && "late");
      const title = `${name}, route ${route.number}: ${facts.filter(Boolean).join(", ")}`;
      return { name, arrives, starts, leaves, opens, closes, late, window, title, route };
    }),
  );
  const name = `Shift ${index + 1}`;
  const words = [name, who, ...stops.map((stop) => stop.name)].join("\n").toLowerCase();
  return { name, who, flags, routes, stops, words, start: routes[0].loads, end: routes.at(-1).returns };
}

/** Whole ticks around the shifts, and a way to lay a stretch of time on them. */
function axisFor(shifts) {
  const first = Math.min(...shifts.map(({ start }) => start));
  const last = Math.max(...shifts.map(({ end }) => end), first + 1);
  const fitting = [15, 30, 60, 120, 180, 360, 720].find((minutes) => (last - first) / minutes <= 12);
  const step = fitting ?? 1440 * Math.ceil((last - first) / 1440 / 12);
  const [from, to] = [Math.floor(first / step) * step, Math.ceil(last / step) * step];
  const share = (minutes) => Math.min(Math.max((100 * (minutes - from)) / (to - from), 0), 100);
  const lay = (track, kind, start, end, title = "") => {
    const block = Object.assign(part("i", kind, track), { title });
    Object.assign(block.style, { left: `${share(start)}%`, width: `${share(end) - share(start)}%` });
    return block;
  };
  return { lay, ticks: Array.from({ length: (to - from) / step + 1 }, (_, count) => from + count * step) };
}

function layStop({ lay }, track, stop) {
  if (stop.starts > stop.arrives) lay(track, "wait", stop.arrives, stop.starts, stop.title);
  lay(track, stop.late ? "serve late" : "serve", stop.starts, stop.leaves, stop.title);
}

function layWindow({ lay }, track, { opens, closes, window }) {
  return lay(track, "window", opens, closes ?? Infinity, `Window ${window}`);
}

function timelineRow(tag, parent, name, detail, figure) {
  const row = part(tag, "row", parent);
  const label = Object.assign(part("span", "label", row), { title: `${name} ${detail}` });
  part("bdi", "", label, name);
  part("small", "", label, detail);
  const track = part("span", "track", row);
  part("span", "figure", row, figure);
  return track;
}

function drawShift(axis, parent, shift) {
  const folder = part("details", shift.flags.length ? "shift flagged" : "shift", parent);
  const figure = `${between(shift.start, shift.end)} · ${((shift.end - shift.start) / 60).toFixed(1)} h`;
  const track = timelineRow("summary", folder, shift.name, shift.who, figure);
  const bar = part("span", "bar", track);
  for (const { number, loads, leaves, returns } of shift.routes) {
    axis.lay(bar, "drive", leaves, returns, `Route ${number}: ${between(leaves, returns)}`);
    axis.lay(bar, "load", loads, leaves, `Loading for route ${number}: ${between(loads, leaves)}`);
  }
  for (const stop of shift.stops) layStop(axis, bar, stop);
  // Stops with the same window share a line.
  const bound = [...new Map(shift.stops.map((stop) => [stop.window, stop])).values()].filter((stop) => stop.window);
  const lanes = bound.length && part("span", "lanes", track);
  const pitch = Math.min(4, 20 / bound.length);
  if (lanes) lanes.style.height = `${pitch * bound.length}px`;
  bound.forEach((stop, lane) =>
    Object.assign(layWindow(axis, lanes, stop).style, { top: `${lane * pitch}px`, height: `${0.6 * pitch}px` }),
  );
  folder.addEventListener("toggle", () => drawStops(axis, folder, shift), { once: true });
}

function drawStops(axis, folder, shift) {
  for (const flag of shift.flags) part("p", "flag", folder, flag);
  for (const stop of shift.stops) {
    const figure = `arrives ${clock(stop.arrives)}${stop.late ? ", late" : ""}`;
    const detail = [`route ${stop.route.number}`, stop.window].filter(Boolean).join(" · ");
    const bar = part("span", "bar", timelineRow("div", folder, stop.name, detail, figure));
    if (stop.window) layWindow(axis, bar, stop);
    layStop(axis, bar, stop);
  }
}

function drawPage(sheet, shifts) {
  sheet.replaceChildren();
  if (!shifts.length) return part("p", "hint", sheet, "No shift matches.");
  const axis = axisFor(shifts);
  sheet.style.setProperty("--tick", `${100 / (axis.ticks.length - 1)}%`);
  const ruler = timelineRow("div", part("div", "ruler", sheet), "", "", "");
  for (const tick of axis.ticks) part("span", "", axis.lay(ruler, "tick", tick, tick), clock(tick));
  for (const shift of shifts) drawShift(axis, sheet, shift);
}

function drawKeys(parent, shifts) {
  const has = (fact) => shifts.some(({ stops }) => stops.some((stop) => stop[fact]));
  const keys = { ...TIMELINE_KEYS, window: has("window") && "Window", late: has("late") && "Late" };
  for (const [kind, meaning] of Object.entries(keys).filter(([, shown]) => shown)) {
    const key = part("span", "key", parent);
    part("i", kind, key);
    key.append(meaning);
  }
  part("span", "hint", parent, "Click a shift for its stops");
}

// deno-lint-ignore no-unused-vars
function drawTimeline(parent, bars) {
  const shifts = bars.map(readShift);
  parent.replaceChildren();
  part("style", "", parent, TIMELINE_STYLE);
  const root = part("div", "dw-timeline", parent);
  const tools = part("div", "bar-tools", root);
  drawKeys(tools, shifts);
  const sheet = part("div", "", root);
  if (shifts.length <= SHIFTS_A_PAGE) return drawPage(sheet, shifts);

  const pager = part("span", "pager", tools);
  const onlyFlagged = part("label", "", pager, "Only flagged");
  onlyFlagged.hidden = !shifts.some(({ flags }) => flags.length);
  const box = Object.assign(part("input", "", onlyFlagged), { type: "checkbox" });
  const placeholder = "Find a DC, vehicle or retailer";
  const search = Object.assign(part("input", "", pager), { type: "search", placeholder, ariaLabel: placeholder });
  const button = (sign, ariaLabel) => Object.assign(part("button", "", pager, sign), { ariaLabel });
  const [back, place, forth] = [button("‹", "Earlier shifts"), part("span", "", pager), button("›", "Later shifts")];
  const show = (first) => {
    const sought = search.value.trim().toLowerCase();
    const found = shifts.filter(({ words, flags }) => words.includes(sought) && (flags.length || !box.checked));
    const last = Math.min(first + SHIFTS_A_PAGE, found.length);
    place.textContent = `${Math.min(first + 1, last)}–${last} of ${found.length.toLocaleString("en-US")}`;
    Object.assign(back, { disabled: !first, onclick: () => show(first - SHIFTS_A_PAGE) });
    Object.assign(forth, { disabled: last === found.length, onclick: () => show(last) });
    drawPage(sheet, found.slice(first, last));
  };
  search.oninput = box.onchange = () => show(0);
  show(0);
}
