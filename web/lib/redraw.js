// Redraws in place, so that focus, a click in progress and an animation all survive an update.
// Of event handlers, only `onclick` is renewed.

/**
 * Makes `shown` look like `wanted`, which is used up.
 * @param {ChildNode} shown
 * @param {ChildNode} wanted
 */
function morph(shown, wanted) {
  if (shown.nodeName !== wanted.nodeName) return shown.replaceWith(wanted);
  if (!(shown instanceof Element && wanted instanceof Element)) {
    if (shown.nodeValue !== wanted.nodeValue) shown.nodeValue = wanted.nodeValue;
    return;
  }
  for (const name of shown.getAttributeNames())
    if (!wanted.hasAttribute(name)) shown.removeAttribute(name);
  for (const name of wanted.getAttributeNames()) {
    const value = wanted.getAttribute(name) ?? "";
    if (shown.getAttribute(name) !== value) shown.setAttribute(name, value);
  }
  Reflect.set(shown, "onclick", Reflect.get(wanted, "onclick"));
  redraw(shown, [...wanted.childNodes]);
}

/**
 * Makes an element's children look like these, matched by position.
 * @param {Element} parent
 * @param {(ChildNode | false | null | undefined | "")[]} children
 */
export function redraw(parent, children) {
  const shown = [...parent.childNodes];
  const wanted = children.filter((child) => !!child);
  for (const [index, child] of wanted.entries()) {
    if (index < shown.length) morph(shown[index], child);
    else parent.append(child);
  }
  for (const extra of shown.slice(wanted.length)) extra.remove();
}

/**
 * Returns a function that shows a list of items in `parent`. An element stays with its item's `id`,
 * and is drawn again only when the item's content changes.
 * @template {{id: number | string}} T
 * @param {Element} parent
 * @param {(item: T) => Element} draw
 */
export function keyedList(parent, draw) {
  /** @type {Map<T["id"], {element: Element, content: string}>} */
  const shown = new Map();

  /** @param {T} item */
  function elementOf(item) {
    const content = JSON.stringify(item);
    const entry = shown.get(item.id) ?? { element: draw(item), content };
    if (entry.content !== content) morph(entry.element, draw(item));
    entry.content = content;
    shown.set(item.id, entry);
    return entry.element;
  }

  return (/** @type {T[]} */ items) => {
    const focused = document.activeElement;
    const ids = new Set(items.map((item) => item.id));
    for (const [id, { element }] of shown) {
      if (ids.has(id)) continue;
      element.remove();
      shown.delete(id);
    }
    let next = parent.firstElementChild;
    for (const element of items.map(elementOf)) {
      if (element === next) next = next.nextElementSibling;
      else parent.insertBefore(element, next);
    }
    if (focused instanceof HTMLElement && focused !== document.activeElement)
      focused.focus({ preventScroll: true });
  };
}
