// Gives short names to what a module imports from its script. Each of wasm-bindgen's own names ends
// in a hash, which gzip cannot compress and which both files hold.
// Usage: node shorten-imports.js MODULE SCRIPT

import { readFileSync, writeFileSync } from "node:fs";
import { list, number, Section, sized, text } from "./binary.js";

const IMPORT_SECTION = 2;
const FUNCTION = 0;

const [modulePath, scriptPath] = process.argv.slice(2);
const [module, script] = [readFileSync(modulePath), readFileSync(scriptPath, "utf8")];
const section = new Section(module, IMPORT_SECTION);
/** @type {Map<string, string>} */
const short = new Map();
const imports = Array.from({ length: section.number() }, () => {
  const [from, name] = [section.text(), section.text()];
  if (section.number() !== FUNCTION) throw new Error(`The import ${name} is not a function.`);
  if (name.startsWith("__wb") && script.includes(name)) short.set(name, `$${short.size}`);
  return [...text(from), ...text(short.get(name) ?? name), FUNCTION, ...number(section.number())];
});
const rewritten = Buffer.from([IMPORT_SECTION, ...sized(list(imports))]);
writeFileSync(modulePath, Buffer.concat([module.subarray(0, section.start), rewritten, module.subarray(section.end)]));
writeFileSync(scriptPath, script.replace(/\b__wb\w+/g, (name) => short.get(name) ?? name));
