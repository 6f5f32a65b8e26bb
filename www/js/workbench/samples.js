// The Samples panel: random diagrams that the language accepts.

import { button, counted, fill, html, messageOf, stylesheet } from "../dock/elements.js";
import { followGoodText, picture } from "./common.js";
import { draft } from "./draft.js";

const SHOWN = 6;

/**
 * @param {HTMLElement} root
 * @param {import("../dock/page.js").Page} page
 */
export async function mount(root, page) {
  await stylesheet("workbench");
  const list = html("div", { class: "scroll samples" });
  let [first, turn] = [1, 0];

  /** @param {number} seed */
  const sample = async (seed) => {
    /** @type {[import("./common.js").Drawing, number, string]} */
    const [drawing, symbols, text] = await page.call("show_sentence", draft.good, seed);
    const caption = html("span", {}, html("strong", {}, `Sample ${seed}`), ` · ${counted(symbols, "symbol")}`);
    return html("button", { class: "tile", title: "Open it as a new diagram", onclick: () => page.open(`Sample ${seed}`, text) }, picture(drawing), caption);
  };
  const render = async () => {
    const [own, tiles] = [++turn, html("div", { class: "tiles", "aria-busy": "true" })];
    fill(list, tiles);
    for (let seed = first; seed < first + SHOWN && own === turn; seed += 1) {
      try {
        tiles.append(await sample(seed));
      } catch (error) {
        if (own === turn) list.append(html("p", { class: "empty", role: "alert" }, messageOf(error)));
        break;
      }
    }
    tiles.ariaBusy = "false";
  };
  const more = () => {
    first += SHOWN;
    void render();
  };
  const remark = html("span", { class: "grow remark" }, "Random diagrams that the grammar accepts. If one looks wrong, a rule is missing.");
  fill(root, followGoodText(page, render), html("div", { class: "toolbar" }, remark, button("More", more, { class: "primary" })), list);
}
