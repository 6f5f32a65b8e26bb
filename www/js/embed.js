// The read-only view for an iframe: BASE?embed#z1:…

import { embed, fit_view, pan_view, zoom_view } from "../diagrammar-app.js";
import { html, iconButton, messageOf, stylesheet } from "./dock/elements.js";
import { openFile } from "./formats.js";

const BAR = 44;
const STEP = 48;

const fit = () => fit_view(innerWidth, innerHeight, BAR);
const zoom = (/** @type {number} */ factor) => zoom_view(factor, innerWidth / 2, (innerHeight - BAR) / 2);

/** @type {Record<string, (() => void) | undefined>} */
const KEYS = {
  ArrowLeft: () => pan_view(STEP, 0),
  ArrowRight: () => pan_view(-STEP, 0),
  ArrowUp: () => pan_view(0, STEP),
  ArrowDown: () => pan_view(0, -STEP),
  "+": () => zoom(1.25),
  "=": () => zoom(1.25),
  "-": () => zoom(0.8),
  0: fit,
};

/** Returns the diagram's status, in words. */
async function open() {
  if (location.hash.length < 2) throw new Error("The address has no diagram after its #.");
  const encoder = new TextEncoder();
  const link = encoder.encode(location.href);
  return embed(link) ?? embed(encoder.encode((await openFile(link, undefined, undefined)).text));
}

function listen() {
  addEventListener("resize", fit);
  addEventListener("keydown", (event) => {
    const act = event.ctrlKey || event.metaKey || event.altKey ? undefined : KEYS[event.key];
    if (!act) return;
    event.preventDefault();
    act();
  });
  // The plain wheel is left to scroll the page around the frame.
  const pinch = (/** @type {WheelEvent} */ event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoom_view(Math.exp(-Math.max(-25, Math.min(25, event.deltaY)) / 100), event.clientX, event.clientY);
  };
  addEventListener("wheel", pinch, { passive: false });
}

export async function show() {
  const theme = new URLSearchParams(location.search).get("theme");
  if (theme) document.documentElement.dataset.theme = theme;
  await stylesheet("embed");
  addEventListener("hashchange", () => location.reload());
  document.getElementById("canvas-help")?.replaceChildren("The arrow keys pan. Plus and minus zoom, and zero shows the whole diagram.");
  const panels = document.getElementById("panels");
  try {
    const status = await open();
    fit();
    listen();
    const tools = html(
      "div",
      { class: "card bar" },
      iconButton("Zoom out", "M5 12h14", () => zoom(0.8)),
      iconButton("Zoom in", "M5 12h14M12 5v14", () => zoom(1.25)),
      iconButton("Zoom to fit", "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5", fit),
      html("a", { href: location.pathname + location.hash, target: "_blank", rel: "noopener" }, "Open in the editor"),
    );
    panels?.append(html("footer", { class: "embedded" }, html("span", { id: "status", class: "card", role: "status" }, status), tools));
  } catch (error) {
    panels?.append(html("p", { class: "embedded", role: "alert" }, `The diagram could not be shown. ${messageOf(error)}`));
  }
}
