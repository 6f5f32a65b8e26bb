// Bundles bpmn-js with bpmnlint's recommended rules into a page in dist/.

import { mkdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import compileConfig from "bpmnlint/lib/support/compile-config.js";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL(".", import.meta.url)));
mkdirSync("dist", { recursive: true });
writeFileSync("dist/rules.js", await compileConfig({ extends: "bpmnlint:recommended" }));
writeFileSync(
  "dist/index.html",
  `<!doctype html><link rel="stylesheet" href="rival.css"><body style="margin: 0">
   <div id="canvas" style="height: 100vh"></div><script src="rival.js"></script>`,
);
const contents = `
  import Modeler from "bpmn-js/lib/Modeler";
  import lintModule from "bpmn-js-bpmnlint";
  import "bpmn-js/dist/assets/diagram-js.css";
  import "bpmn-js/dist/assets/bpmn-js.css";
  import "bpmn-js-bpmnlint/dist/assets/css/bpmn-js-bpmnlint.css";
  import * as bpmnlint from "./dist/rules.js";
  window.modeler = new Modeler({ container: "#canvas", additionalModules: [lintModule], linting: { bpmnlint, active: true } });
`;
await build({ stdin: { contents, resolveDir: process.cwd() }, absWorkingDir: process.cwd(), bundle: true, minify: true, outfile: "dist/rival.js" });
