// A large picture of one node, with handles for its size, its corners and its ports.

import { svg } from "../dock/elements.js";
import { paint } from "./common.js";

/** The stage, and the most of it that the node takes. */
const [WIDTH, HEIGHT, ROOM] = [440, 230, [260, 140]];
/** Sizes snap to so many pixels, and places to so many parts of the box. */
const [PIXELS, PARTS] = [4, 20];

/**
 * @typedef {[number, number]} Pair
 * @typedef {{name: string, flow: string, place?: Pair}} Port
 * @typedef {Record<"name" | "kind" | "title" | "role" | "shape" | "fill" | "line" | "label" | "mark" | "head" | "tail" | "route", string>
 *   & {corners: Pair[], size: Pair, double: boolean, ports: Port[]}} Terminal
 * @typedef {(key: string, ...values: string[]) => unknown} Write Sets a property of the terminal.
 */

/** @param {string} text */
export const quoted = (text) => `"${text.replace(/["\\]/g, "\\$&")}"`;

/** @param {Port[]} ports */
export function portValues(ports) {
  const name = (/** @type {string} */ text) => (/^(\p{L}[\p{L}\p{N}_]*|[1-9]\d{0,5})$/u.test(text) ? text : quoted(text));
  return ports.map((port) => [name(port.name), port.flow, port.place && `at ${port.place.join(" ")}`].filter(Boolean).join(" "));
}

/** @param {Pair[]} corners */
export const polygonValue = (corners) => `polygon ${corners.map((corner) => corner.join(" ")).join(", ")}`;

/** @param {number[]} fractions */
const snap = (fractions) => /** @type {Pair} */ (fractions.map((it) => Math.round(Math.min(1, Math.max(0, it)) * PARTS) / PARTS));

/**
 * Changes are made to `terminal` as a handle moves, and written when it is let go.
 * @param {Terminal} terminal
 * @param {import("./common.js").Drawing} drawing
 * @param {Write} write
 */
export function shaper(terminal, drawing, write) {
  const drawnSize = [...terminal.size];
  const scale = Math.min(3, ROOM[0] / drawnSize[0], ROOM[1] / drawnSize[1]);
  const origin = [(WIDTH - drawnSize[0] * scale) / 2, (HEIGHT - drawnSize[1] * scale) / 2];
  const stage = svg("svg", { class: "shaper", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "group", "aria-label": `Shape of ${terminal.name}` });
  const [figure, frame, caption] = [svg("g", { class: "figure" }, ...paint(drawing.figures)), svg("path", { class: "frame" }), svg("text", { class: "caption" })];
  stage.append(frame, figure, caption);

  /** @type {[SVGElement, () => number[]][]} */
  const handles = [];
  const onStage = (/** @type {number[]} */ fractions) => fractions.map((it, axis) => origin[axis] + it * terminal.size[axis] * scale);
  const update = () => {
    const [[left, top], [right, bottom]] = [onStage([0, 0]), onStage([1, 1])];
    figure.setAttribute("transform", `translate(${origin}) scale(${terminal.size.map((size, axis) => (scale * size) / drawnSize[axis])})`);
    const outline = terminal.corners.map(([x, y]) => `${x * drawnSize[0]} ${y * drawnSize[1]}`);
    if (outline.length > 0) figure.querySelector("path")?.setAttribute("d", `M${outline.join("L")}Z`);
    frame.setAttribute("d", `M${left} ${top}H${right}V${bottom}H${left}Z`);
    caption.textContent = terminal.size.join(" × ");
    caption.setAttribute("transform", `translate(${WIDTH - 10} ${HEIGHT - 10})`);
    for (const [handle, place] of handles) handle.setAttribute("transform", `translate(${place()})`);
  };

  /**
   * @param {{key: string, label: string, look: SVGElement[], place: () => number[]}} handle
   * @param {(pixels: number[]) => unknown} moveTo Is given a place in the node's own pixels.
   * @param {(step: number[]) => unknown} moveBy Is given the direction of an arrow key.
   * @param {() => unknown} done
   */
  const addHandle = ({ key, label, look, place }, moveTo, moveBy, done) => {
    const handle = svg("g", { class: "handle", tabindex: 0, role: "button", "aria-label": label, "data-key": key }, svg("circle", { class: "reach", r: 13 }), ...look);
    /** @type {{x: number, y: number, from: number[], moved: boolean} | undefined} */
    let drag;
    handle.addEventListener("pointerdown", ({ pointerId, x, y }) => {
      handle.setPointerCapture(pointerId);
      drag = { x, y, from: place(), moved: false };
    });
    handle.addEventListener("pointermove", ({ x, y }) => {
      if (!drag) return;
      const [zoom, from] = [stage.getScreenCTM()?.a ?? 1, drag.from];
      moveTo([x - drag.x, y - drag.y].map((by, axis) => (from[axis] + by / zoom - origin[axis]) / scale));
      drag.moved = true;
      update();
    });
    handle.addEventListener("lostpointercapture", () => {
      if (drag?.moved) done();
      drag = undefined;
    });
    handle.addEventListener("keydown", (event) => {
      const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
      if (!step) return;
      event.preventDefault();
      moveBy(step);
      update();
      done();
    });
    handles.push([handle, place]);
    return stage.appendChild(handle);
  };
  /**
   * A handle for a place that is given in fractions of the box.
   * @param {string} key
   * @param {string} label
   * @param {SVGElement[]} look
   * @param {() => Pair} get
   * @param {(place: Pair) => unknown} set
   * @param {() => unknown} done
   */
  const addPlace = (key, label, look, get, set, done) => {
    const moveTo = (/** @type {number[]} */ pixels) => set(snap(pixels.map((it, axis) => it / terminal.size[axis])));
    const moveBy = (/** @type {number[]} */ step) => set(snap(get().map((it, axis) => it + step[axis] / PARTS)));
    return addHandle({ key, label, look, place: () => onStage(get()) }, moveTo, moveBy, done);
  };

  // The size's handle stands off the box, to leave the corner to a port or a polygon.
  const OFF = 14;
  const resize = (/** @type {number[]} */ size) => {
    const snapped = size.map((it) => Math.min(2000, Math.max(PIXELS, Math.round(it / PIXELS) * PIXELS)));
    terminal.size = terminal.shape === "circle" ? [Math.max(...snapped), Math.max(...snapped)] : [snapped[0], snapped[1]];
  };
  const grow = (/** @type {number[]} */ step) => resize(terminal.size.map((it, axis) => it + PIXELS * (terminal.shape === "circle" ? step[0] + step[1] : step[axis])));
  const size = { key: "size", label: "Size", look: [svg("path", { class: "size", d: "M5 -6V5H-6Z" })], place: () => onStage([1, 1]).map((it) => it + OFF) };
  addHandle(size, (pixels) => resize(pixels.map((it) => it - OFF / scale)), grow, () => write("size", terminal.size.join(" ")));

  const { corners, ports } = terminal;
  const writeCorners = () => write("shape", polygonValue(corners));
  corners.forEach((corner, index) => {
    const next = corners[(index + 1) % corners.length];
    let added = false;
    const middle = () => (added ? corners[index + 1] : /** @type {Pair} */ (corner.map((it, axis) => (it + next[axis]) / 2)));
    const add = (/** @type {Pair} */ place) => {
      corners.splice(index + 1, Number(added), place);
      added = true;
    };
    addPlace(`side ${index}`, `New corner after corner ${index + 1}`, [svg("circle", { class: "side", r: 3.5 })], middle, add, writeCorners);
  });
  corners.forEach((corner, index) => {
    const look = [svg("rect", { class: "corner", x: -4.5, y: -4.5, width: 9, height: 9, rx: 1.5 })];
    const handle = addPlace(`corner ${index}`, `Corner ${index + 1}`, look, () => corner, (place) => Object.assign(corner, place), writeCorners);
    const remove = () => corners.length > 3 && write("shape", polygonValue(corners.filter((other) => other !== corner)));
    handle.addEventListener("dblclick", remove);
    handle.addEventListener("keydown", ({ key }) => ["Delete", "Backspace"].includes(key) && remove());
  });
  ports.forEach((port, index) => {
    // A port that is the whole outline waits in the middle until it is given a place.
    const waiting = snap([(index + 1) / (ports.length + 1), 0.5]);
    const look = [svg("circle", { class: port.place ? "port" : "port unplaced", r: 6 }), svg("text", { x: 10, y: -9 }, port.name)];
    addPlace(`port ${index}`, `Port ${port.name}`, look, () => port.place ?? waiting, (place) => (port.place = place), () => write("port", ...portValues(ports)));
  });
  update();
  return stage;
}
