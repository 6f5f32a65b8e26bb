// Highlights and badges on the canvas's symbols. The editor paints only what is in view and
// remakes what changes, so they are put back after every frame.

import { svg } from "./elements.js";

export class Marks {
  /** @type {Map<string, Set<string>>} The ids that have each tone. */
  tones = new Map();
  /** @type {Map<string, string>} */
  badges = new Map();
}

let marked = false;

/**
 * @param {SVGGElement} group
 * @param {string | undefined} text
 */
function paintBadge(group, text) {
  const old = group.querySelector(".badge");
  if (old?.textContent === text) return;
  old?.remove();
  if (text === undefined) return;
  const box = (group.querySelector("path") ?? group).getBBox();
  const along = group.matches('.edge, [data-mark~="counted"]') ? 0.5 : 0;
  const width = Math.max(22, 12 + 8 * text.length);
  const transform = `translate(${box.x + box.width / 2} ${box.y + box.height * along})`;
  const pill = svg("rect", { x: -width / 2, y: -11, width, height: 22, rx: 11 });
  group.append(svg("g", { class: "badge", transform }, pill, svg("text", { y: 4.5 }, text)));
}

/** @param {Marks} [marks] */
export function paintMarks({ tones, badges } = new Marks()) {
  const any = badges.size > 0 || [...tones.values()].some((ids) => ids.size > 0);
  if (!any && !marked) return;
  marked = any;
  for (const group of /** @type {NodeListOf<SVGGElement>} */ (document.querySelectorAll("#symbols > g"))) {
    const id = group.dataset.id ?? "";
    const mark = [...tones].flatMap(([tone, ids]) => (ids.has(id) ? [tone] : [])).join(" ");
    if (!mark) delete group.dataset.mark;
    else if (group.dataset.mark !== mark) group.dataset.mark = mark;
    paintBadge(group, badges.get(id));
  }
}
