// Builds elements. Strings only ever become text nodes or attribute values, never markup.

/** @typedef {Node | string | number | false | null | undefined} Child */
/** @typedef {(Child | Child[])[]} Children */
/** @typedef {string | number | boolean | null | undefined | ((event: any) => unknown)} Value */
/** @typedef {Record<string, Value>} Attributes */

/**
 * Replaces an element's children. False, null and undefined are left out.
 * @param {Element} element
 * @param {Children} children
 */
export function fill(element, ...children) {
  const given = children.flat().filter((child) => child || child === 0);
  element.replaceChildren(...given.map((child) => (child instanceof Node ? child : `${child}`)));
}

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {Children} children
 */
function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") Reflect.set(element, name, value);
    else if (value === true) element.setAttribute(name, "");
    else if (value !== false && value != null) element.setAttribute(name, `${value}`);
  }
  fill(element, ...children);
  return element;
}

/**
 * An HTML element, as in `h("button", { class: "primary", onclick }, "Save")`.
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Attributes} attributes
 * @param {Children} children
 */
export function h(tag, attributes = {}, ...children) {
  return build(document.createElement(tag), attributes, children);
}

/**
 * An SVG element.
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Attributes} attributes
 * @param {Children} children
 */
export function svg(tag, attributes = {}, ...children) {
  return build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * Adds a page's own style sheet. Await it at the top of the page's module.
 * @param {URL} url
 */
export function stylesheet(url) {
  return new Promise((onload, reject) => {
    const onerror = () => reject(new Error("The page's styles could not be loaded."));
    document.head.append(h("link", { rel: "stylesheet", href: url.href, onload, onerror }));
  });
}
