// The package in Node, whose fetch does not read files.

import { readFile } from "node:fs/promises";
import { init as start } from "./index.js";

export * from "./index.js";

/** @param {Parameters<typeof start>[0]} [source] */
export async function init(source = new URL("./core_bg.wasm", import.meta.url)) {
  const isFile = (typeof source === "string" || source instanceof URL) && String(source).startsWith("file:");
  return start(isFile ? await readFile(new URL(source)) : source);
}
