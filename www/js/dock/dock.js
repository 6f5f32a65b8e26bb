// The dock: tabs of panels beside the canvas, or below it on a narrow screen.

import { zoom_to_fit } from "../../diagrammar-app.js";
import { setSetting, setting } from "../platform.js";
import { fill, html, iconButton, messageOf, stylesheet } from "./elements.js";
import { Page } from "./page.js";
import { PANELS } from "./panels.js";

/** The least and the most of the window that the dock takes, in percent. */
const [LEAST, MOST] = [20, 80];
/** These keys do in the dock what they do everywhere. */
const SHARED_KEYS = ["k", "o", "s"];

const narrow = matchMedia("(width < 760px)");
/** @type {Map<string, {root: HTMLElement, page: Page, mounted: Promise<void>}>} */
const made = new Map();
let current = "";

const tabs = html("div", { role: "tablist", onkeydown: moveAlongTabs });
const grip = html("div", { class: "grip", role: "separator", tabindex: 0, "aria-label": "Size of the dock", "aria-valuemin": LEAST, "aria-valuemax": MOST });
const dock = html("aside", { id: "dock", hidden: true }, html("header", {}, tabs, iconButton("Close the dock", "M6 6l12 12M18 6L6 18", close)), grip);

const sizeSetting = () => (narrow.matches ? "dock-height" : "dock-width");
const size = () => Number(grip.getAttribute("aria-valuenow"));

/** @param {number} [percent] */
function resize(percent = Number(setting(sizeSetting())) || (narrow.matches ? 50 : 40)) {
  const kept = Math.round(10 * Math.min(MOST, Math.max(LEAST, percent))) / 10;
  grip.setAttribute("aria-valuenow", String(kept));
  grip.setAttribute("aria-orientation", narrow.matches ? "horizontal" : "vertical");
  document.documentElement.style.setProperty("--dock", String(kept / 100));
  setSetting(sizeSetting(), String(kept));
  // The editor measures its room on this event.
  dispatchEvent(new Event("resize"));
}

/** @param {KeyboardEvent} event */
function moveAlongTabs(event) {
  const names = [...tabs.children].map((tab) => tab.id.replace("tab-", ""));
  const here = names.indexOf(current);
  const next = { ArrowRight: here + 1, ArrowLeft: here - 1, Home: 0, End: -1 }[event.key];
  if (next === undefined) return;
  event.preventDefault();
  void show(names.at(next % names.length) ?? current);
}

/** @param {import("./panels.js").Panel} panel */
function make({ name, load }) {
  const root = html("section", { id: `panel-${name}`, class: "panel", role: "tabpanel", "aria-labelledby": `tab-${name}` });
  const page = new Page();
  const mount = async () => {
    try {
      await (await load()).mount(root, page);
    } catch (error) {
      fill(root, html("p", { class: "empty", role: "alert" }, `This panel could not be loaded. ${messageOf(error)}`));
    }
  };
  grip.before(root);
  return { root, page, mounted: mount() };
}

/**
 * Opens the dock at a panel, and resolves when that is ready.
 * @param {string} name
 */
export async function show(name) {
  const panel = PANELS.find((panel) => panel.name === name);
  if (!panel) throw new Error(`There is no panel "${name}".`);
  await stylesheet("dock");
  current = name;
  const tab = (/** @type {import("./panels.js").Panel} */ { name, title }) => {
    const chosen = name === current;
    const state = { "aria-selected": String(chosen), "aria-controls": chosen && `panel-${name}`, tabindex: chosen ? 0 : -1 };
    return html("button", { id: `tab-${name}`, role: "tab", onclick: () => show(name), ...state }, title);
  };
  fill(tabs, ...PANELS.filter(({ group }) => group === panel.group).map(tab));
  dock.ariaLabel = panel.group;
  const entry = made.get(name) ?? make(panel);
  made.set(name, entry);
  for (const other of made.values()) other.root.hidden = other !== entry;
  if (dock.hidden) slideIn();
  document.getElementById(`tab-${name}`)?.focus();
  Page.show(undefined);
  await entry.mounted;
  if (current === name) Page.show(entry.page);
}

/** A diagram that was wholly in view stays so. */
function slideIn() {
  const box = document.getElementById("symbols")?.getBoundingClientRect();
  const wasWhole = box && box.width > 0 && box.left >= 0 && box.top >= 0 && box.right <= innerWidth && box.bottom <= innerHeight;
  dock.hidden = false;
  resize();
  if (wasWhole) zoom_to_fit();
}

function close() {
  current = "";
  dock.hidden = true;
  Page.show(undefined);
  dispatchEvent(new Event("resize"));
  document.getElementById("canvas")?.focus();
}

grip.addEventListener("pointerdown", (event) => grip.setPointerCapture(event.pointerId));
grip.addEventListener("pointermove", ({ pointerId, clientX, clientY }) => {
  if (grip.hasPointerCapture(pointerId)) resize(100 - 100 * (narrow.matches ? clientY / innerHeight : clientX / innerWidth));
});
grip.addEventListener("keydown", ({ key }) => {
  const by = { ArrowLeft: 2, ArrowUp: 2, ArrowRight: -2, ArrowDown: -2 }[key];
  if (by) resize(size() + by);
});
narrow.addEventListener("change", () => resize());

// The editor listens on the window, and would take typing here for commands.
dock.addEventListener("keydown", (event) => {
  if (!((event.ctrlKey || event.metaKey) && SHARED_KEYS.includes(event.key))) event.stopPropagation();
  if (event.key === "Escape" && !event.defaultPrevented) document.getElementById("canvas")?.focus();
});
for (const name of ["copy", "cut", "paste"]) dock.addEventListener(name, (event) => event.stopPropagation());
dock.addEventListener("drop", (event) => event.dataTransfer?.files.length || event.stopPropagation());
document.body.append(dock);
