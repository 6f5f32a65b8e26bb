// Makes elements. Text only ever becomes text nodes, so users' words stay words.

/**
 * @typedef {Node | string | false | undefined | null} Child
 * @typedef {Record<string, string | number | boolean | undefined | ((event: never) => unknown)>} Attributes
 *   A function, under a name such as `onclick`, listens. `false` and `undefined` set nothing.
 */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function dress(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), /** @type {EventListener} */ (value));
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? "" : String(value));
  }
  return fill(element, ...children);
}

/**
 * Replaces what an element holds.
 * @template {Element} E
 * @param {E} element
 * @param {Child[]} children
 */
export function fill(element, ...children) {
  element.replaceChildren(.../** @type {(Node | string)[]} */ (children.filter(Boolean)));
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} [attributes]
 * @param {Child[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return dress(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} [attributes]
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return dress(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @param {string} text
 * @param {() => unknown} onclick
 * @param {Attributes} [attributes]
 */
export function button(text, onclick, attributes = {}) {
  return html("button", { type: "button", class: "outlined", onclick, ...attributes }, text);
}

/**
 * @param {string} title
 * @param {string} path Its picture, in a box of 24 by 24.
 * @param {() => unknown} onclick
 */
export function iconButton(title, path, onclick) {
  const icon = svg("svg", { class: "icon", viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d: path }));
  return html("button", { type: "button", class: "square", title, "aria-label": title, onclick }, icon);
}

/** @type {Map<string, Promise<unknown>>} */
const sheets = new Map();

/**
 * Loads a file of www/css, once.
 * @param {string} name
 * @param {ParentNode} [parent]
 */
export async function stylesheet(name, parent = document.head) {
  const loading =
    sheets.get(name) ??
    new Promise((onload, reject) => {
      const onerror = () => {
        sheets.delete(name);
        reject(new Error(`The style sheet ${name}.css could not be loaded.`));
      };
      parent.append(html("link", { rel: "stylesheet", href: new URL(`../../css/${name}.css`, import.meta.url).href, onload, onerror }));
    });
  sheets.set(name, loading);
  await loading;
}

/**
 * A number with its noun, such as `1 error` or `2 errors`.
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}
