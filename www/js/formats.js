// Asks the worker to read, write and lay out diagrams. It is started when first needed.

import { Background } from "./background.js";
import { download } from "./platform.js";

/** A PNG has this many pixels to one of the canvas, if browsers' limits on bitmaps allow. */
const DENSITY = 2;
const LONGEST_SIDE = 16_000;
const MOST_PIXELS = 64_000_000;

const background = new Background();

/**
 * @param {string} name
 * @param {unknown[]} values
 * @returns {Promise<{text: string, notes: string[]}>}
 */
function ask(name, ...values) {
  return background.call(name, values);
}

/**
 * @param {Uint8Array} bytes
 * @param {string | undefined} language
 * @param {string | undefined} page
 */
export function openFile(bytes, language, page) {
  return ask("open", bytes, language, page);
}

/** @param {string} text */
export function tidy(text) {
  return ask("tidy", text);
}

/**
 * @param {string} text
 * @param {string} format
 */
export function exportAs(text, format) {
  return ask("write", text, format);
}

/** @param {string} text */
async function png(text) {
  const answer = await exportAs(text, "svg");
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([answer.text], { type: "image/svg+xml" }));
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const { naturalWidth: width, naturalHeight: height } = image;
  const scale = Math.min(DENSITY, LONGEST_SIDE / Math.max(width, height), Math.sqrt(MOST_PIXELS / (width * height)));
  if (scale < 1) answer.notes.push(`It was shrunk to ${(scale * 100).toPrecision(2)}% to fit a bitmap. SVG keeps all the detail.`);
  const bitmap = new OffscreenCanvas(Math.ceil(width * scale), Math.ceil(height * scale));
  const context = bitmap.getContext("2d");
  if (!context) throw new Error("The browser has no room for the bitmap.");
  context.fillStyle = "white";
  context.fillRect(0, 0, bitmap.width, bitmap.height);
  context.drawImage(image, 0, 0, width * scale, height * scale);
  return { answer, blob: await bitmap.convertToBlob({ type: "image/png" }) };
}

/**
 * @param {string} text
 * @param {string} name
 */
export async function savePng(text, name) {
  const { answer, blob } = await png(text);
  download(name, "image/png", blob);
  return answer;
}

/** @param {string} text */
export async function copyPng(text) {
  // The clipboard is claimed at once, while the user's click still counts.
  const picture = png(text);
  const written = navigator.clipboard.write([new ClipboardItem({ "image/png": picture.then(({ blob }) => blob) })]);
  return (await Promise.all([picture, written]))[0].answer;
}

export function stopWork() {
  background.stop("You stopped it.");
}
