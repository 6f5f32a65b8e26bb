// The Translate panel: the diagram as text or as another diagram, linked both ways with its symbols.

import { button, fill, html, messageOf, stylesheet } from "../dock/elements.js";
import { copyText, download, setSetting, setting } from "../platform.js";
import { notGreen, remarkList } from "./shared.js";

/**
 * @typedef {import("./shared.js").Remark} Remark
 * @typedef {{name: string, title: string, extension: string, isDiagram: boolean}} Target
 * @typedef {object} Answer See app/src/worker/translating.rs.
 * @property {Target[]} targets
 * @property {number} [target]
 * @property {Remark[]} errors
 * @property {Remark[]} warnings
 * @property {string} [refusal]
 * @property {string} [text]
 * @property {[string, string | undefined][]} stretches
 * @property {string} [picture]
 * @property {boolean} isCut
 */

const NONE = `This language has no translations.

Structured flowcharts, Nassi-Shneiderman diagrams, class diagrams and statecharts have, and a language of your own can define some. To change this diagram's language, use the list in the top bar.`;

/**
 * Our own SVG export, made part of the page.
 * @param {string} text
 * @param {string} title
 */
function picture(text, title) {
  const image = document.importNode(new DOMParser().parseFromString(text, "image/svg+xml").documentElement, true);
  image.querySelectorAll("title, metadata").forEach((element) => element.remove());
  for (const group of image.querySelectorAll("[data-id]")) {
    // On this page, `data-id` means a symbol on the canvas.
    group.setAttribute("data-symbol", group.getAttribute("data-id") ?? "");
    group.removeAttribute("data-id");
  }
  image.setAttribute("role", "img");
  image.setAttribute("aria-label", title);
  return image;
}

/**
 * @param {Answer} answer
 * @param {Target} target
 */
function result({ stretches, picture: drawn, isCut }, target) {
  const more = target.isDiagram ? "It is too large to show here. Open it to see it." : "The rest is too long to show here. Copy and Download take all of it.";
  const code = html("pre");
  for (const [text, id] of stretches) code.append(id === undefined ? text : html("span", { "data-symbol": id }, text));
  return [drawn ? picture(drawn, target.title) : code, isCut && html("p", { class: "empty" }, more)];
}

/**
 * @param {HTMLElement} root
 * @param {import("./shared.js").Page} page
 */
export async function mount(root, page) {
  await stylesheet("translating");
  let wanted = setting("target");
  /** @type {{text: string, target: Target} | undefined} */
  let shown;

  const choice = html("select", { class: "grow", "aria-label": "Translate to" });
  const open = button("Open as a diagram", () => shown && page.open(`${page.name()} (${shown.target.title})`, shown.text), { class: "primary" });
  const copy = button("Copy", () =>
    copyText(shown?.text ?? "").then(
      () => page.mention("The translation was copied."),
      () => page.mention("The browser did not allow copying. Download it instead."),
    ),
  );
  const save = button("Download", () => shown && download(`${page.name()}.${shown.target.extension}`, "application/octet-stream", shown.text));
  const toolbar = html("div", { class: "toolbar", hidden: true }, choice, open, copy, save);
  const notice = html("div", { class: "notice-area" }, html("p", { class: "empty" }, "Translating…"));
  const output = html("div", { class: "scroll translation", tabindex: 0, role: "region", "aria-label": "Translation", hidden: true });
  fill(root, toolbar, notice, output);

  /**
   * @param {string[]} ids
   * @param {boolean} reveal
   */
  function markSelected(ids, reveal) {
    const selected = new Set(ids);
    for (const part of output.querySelectorAll("[data-symbol]")) part.classList.toggle("chosen", selected.has(part.getAttribute("data-symbol") ?? ""));
    const box = output.getBoundingClientRect();
    const chosen = [...output.querySelectorAll(".chosen")];
    const isInView = (/** @type {Element} */ part) => part.getBoundingClientRect().top >= box.top && part.getBoundingClientRect().bottom <= box.bottom;
    if (reveal && !chosen.some(isInView)) chosen.at(0)?.scrollIntoView({ block: "center", inline: "nearest" });
  }

  /** @param {Answer} answer */
  function show(answer) {
    const { targets, text, errors, warnings, refusal } = answer;
    const target = targets.at(answer.target ?? 0);
    shown = target && text !== undefined ? { text, target } : undefined;
    // An open list is left alone while the diagram changes.
    if (choice.dataset.targets !== JSON.stringify(targets)) fill(choice, ...targets.map(({ name, title }) => html("option", { value: name }, title)));
    choice.dataset.targets = JSON.stringify(targets);
    choice.value = target?.name ?? "";
    toolbar.hidden = !target;
    open.hidden = !target?.isDiagram;
    copy.hidden = !open.hidden;
    open.disabled = copy.disabled = save.disabled = output.hidden = !shown;
    fill(output, ...(shown ? result(answer, shown.target) : []));
    fill(
      notice,
      !target && html("p", { class: "empty" }, NONE),
      errors.length > 0 && notGreen(page, errors, "translated"),
      refusal && html("pre", { class: "scroll refusal", role: "alert", tabindex: 0 }, refusal),
      warnings.length > 0 && remarkList(page, warnings, "warning"),
    );
    markSelected(page.selection(), false);
  }

  async function update(text = page.text()) {
    try {
      /** @type {Answer | undefined} */
      const answer = await page.latest("translation", text, wanted);
      if (answer) show(answer);
    } catch (error) {
      open.disabled = copy.disabled = save.disabled = output.hidden = true;
      fill(notice, html("p", { class: "empty", role: "alert" }, messageOf(error)));
    }
  }

  const symbolAt = (/** @type {Event} */ { target }) => {
    const id = target instanceof Element ? target.closest("[data-symbol]")?.getAttribute("data-symbol") : undefined;
    return id ? [id] : [];
  };
  choice.addEventListener("change", () => {
    setSetting("target", (wanted = choice.value));
    void update();
  });
  output.addEventListener("click", (event) => getSelection()?.isCollapsed !== false && page.select(symbolAt(event)));
  output.addEventListener("pointerover", (event) => page.highlight(symbolAt(event), "hover"));
  output.addEventListener("pointerleave", () => page.highlight([], "hover"));
  page.onChange(({ text }) => update(text));
  page.onSelect((ids) => markSelected(ids, true));
}
