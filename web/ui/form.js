import { messageOf } from "../lib/api.js";
import { h } from "../lib/dom.js";

/** @import { Attributes, Child } from "../lib/dom.js" */

let hints = 0;

/**
 * @param {string} label
 * @param {HTMLElement} control
 * @param {Attributes[string]} hint
 */
function labelled(label, control, hint) {
  const note = hint ? h("p", { class: "hint", id: `hint-${++hints}` }, `${hint}`) : null;
  if (note) control.setAttribute("aria-describedby", note.id);
  return h("div", { class: "field" }, h("label", {}, h("span", {}, label), control), note);
}

/**
 * A labelled input. All options but `hint` are its attributes.
 * @param {string} label
 * @param {string} name
 * @param {Attributes} options
 */
export function field(label, name, { hint, ...attributes } = {}) {
  return labelled(label, h("input", { name, autocomplete: "off", ...attributes }), hint);
}

/** A labelled box of several lines. @type {(label: string, name: string, text: string, hint: string) => HTMLElement} */
export const linesField = (label, name, text, hint) =>
  labelled(label, h("textarea", { name, rows: 8 }, text), hint);

/**
 * A labelled menu.
 * @param {string} label
 * @param {string} name
 * @param {(string | number)[][]} choices each a value and its text
 * @param {Attributes} options `value`, `hint`, and attributes
 */
export function choice(label, name, choices, { hint, value: chosen, ...attributes } = {}) {
  const options = choices.map(([value, text]) =>
    h("option", { value, selected: value === chosen }, text),
  );
  return labelled(label, h("select", { name, ...attributes }, options), hint);
}

/** Fields side by side, where there is room. @param {Child[]} fields */
export const fieldRow = (...fields) => h("div", { class: "field-row" }, fields);

/**
 * @typedef {object} FormOptions
 * @property {Child[]} body
 * @property {string} action the words on its button
 * @property {(values: Record<string, string>) => unknown} submit may throw; the form then says why
 * @property {boolean} [danger]
 * @property {string} [problem] shown from the start
 */

/**
 * A form that is sent once at a time, and keeps what was typed if that fails.
 * @param {FormOptions & {done?: (result: any) => void, cancel?: () => void}} options
 */
export function form({ body, action, submit, danger, problem, done, cancel }) {
  const message = h("p", { class: "problem", role: "alert" }, problem);
  const buttons = h(
    "div",
    { class: "actions" },
    cancel && h("button", { type: "button", onclick: cancel }, "Cancel"),
    h("button", { class: danger ? "danger" : "primary" }, action),
  );
  const element = h("form", {}, body, message, buttons);
  element.onsubmit = async (event) => {
    event.preventDefault();
    if (element.ariaBusy) return;
    element.ariaBusy = "true";
    message.textContent = "";
    try {
      const entries = [...new FormData(element)].map(([name, value]) => [name, `${value}`]);
      const result = await submit(Object.fromEntries(entries));
      done?.(result);
    } catch (error) {
      message.textContent = messageOf(error);
    }
    element.ariaBusy = null;
  };
  return element;
}
