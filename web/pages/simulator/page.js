// The teaching simulator: the station measures a simulated arm, and stores nothing.
import { METHODS, traceCharts } from "../../charts/trace.js";
import { api } from "../../lib/api.js";
import { fill, h, stylesheet } from "../../lib/dom.js";
import { pressureText, rhythmText } from "../../lib/vitals.js";
import { choice } from "../../ui/form.js";
import { callout, codeText, figures } from "../../ui/record.js";
import { failed, loading } from "../../ui/states.js";
import { table } from "../../ui/table.js";

await stylesheet(new URL("simulator.css", import.meta.url));

/** @import { Outcome, Trace } from "../../charts/trace.js" */
/** @typedef {Outcome & {id: string, name: string, how: string, truth: Record<string, number>}} Row */

const LEAST_APART = 10;
const RHYTHMS = [
  ["regular", "Regular"],
  ["fibrillation", "Fibrillation"],
  ["ectopic", "Ectopic"],
];
const SWEEPS = [
  ["steady", "Steady"],
  ["stepped", "Stepped"],
  ["inflation", "Inflation"],
];

/** @param {string} label @param {string} name @param {number[]} range least, most and first */
function slider(label, name, [min, max, value]) {
  const input = h("input", { type: "range", name, min, max, value });
  const shown = h("b", { "aria-hidden": "true" }, value);
  input.oninput = () => fill(shown, input.value);
  return {
    element: h("label", { class: "slider" }, h("span", {}, label), shown, input),
    input,
    /** @param {number} next */
    set(next) {
      input.value = `${next}`;
      fill(shown, input.value);
    },
  };
}

/** @param {() => unknown} measure */
function controls(measure) {
  const sys = slider("Systolic", "sys", [40, 260, 120]);
  const dia = slider("Diastolic", "dia", [20, 200, 80]);
  sys.input.addEventListener("input", () =>
    dia.set(Math.min(dia.input.valueAsNumber, sys.input.valueAsNumber - LEAST_APART)),
  );
  dia.input.addEventListener("input", () =>
    sys.set(Math.max(sys.input.valueAsNumber, dia.input.valueAsNumber + LEAST_APART)),
  );
  const sliders = [
    sys,
    dia,
    slider("Pulse", "pulse", [30, 220, 72]),
    slider("Movement", "movement", [0, 5, 0]),
    slider("Vibration", "vibration", [0, 5, 0]),
  ];
  return h(
    "form",
    { class: "card arm", "aria-label": "The simulated arm", onchange: measure },
    sliders.map(({ element }) => element),
    choice("Rhythm", "rhythm", RHYTHMS),
    choice("Sweep", "sweep", SWEEPS),
    choice("Method drawn", "method", METHODS),
  );
}

/** @param {string} heading @param {string} vital @returns {import("../../ui/table.js").Column<Row>} */
const errorColumn = (heading, vital) => [
  heading,
  ({ result, truth }) => {
    if (!result) return "–";
    const error = result[vital] - truth[vital];
    const text = error ? `${error > 0 ? "+" : "−"}${Math.abs(error)}` : "±0";
    return [h("b", {}, result[vital]), h("span", { class: "hint" }, ` ${text}`)];
  },
];

const comparison = () =>
  table(
    "The methods against the truth",
    [
      [
        "Method",
        (/** @type {Row} */ { name, how, refusal }) => [
          h("b", {}, name),
          h("p", { class: "hint" }, refusal ? `No result: ${codeText(refusal.code)}` : how),
        ],
      ],
      errorColumn("Systolic", "sys"),
      errorColumn("Diastolic", "dia"),
      errorColumn("MAP", "map"),
      errorColumn("Pulse", "pulse"),
    ],
    h("div", {}, loading()),
  );

/** @param {Trace} cuff @param {Record<string, number>} truth */
const outcome = (cuff, truth) => [
  figures([
    ["The truth", pressureText(truth)],
    [`By the ${cuff.method} method`, cuff.result ? pressureText(cuff.result) : "No result"],
    ["Rhythm found", rhythmText(cuff.result?.irregular)],
  ]),
  cuff.refusal && callout(codeText(cuff.refusal.code), cuff.refusal.advice),
  traceCharts(cuff),
];

/** @param {import("../../shell/routes.js").PageContext} context */
export function show({ root }) {
  const drawing = h("section", { class: "card stack drawing" }, loading());
  const methods = comparison();
  const arm = controls(measure);
  let seed = 1;
  let turn = 0;

  async function measure() {
    const mine = ++turn;
    const chosen = [...new FormData(arm)].map(([name, value]) => `${name}=${value}`).join("&");
    try {
      const answer = await api.get(`/simulation?${chosen}&seed=${seed}`);
      if (mine !== turn) return;
      const { cuff, truth } = answer;
      fill(drawing, outcome(cuff, truth));
      methods.show(
        METHODS.map(([id, name, how]) => ({ id, name, how, truth, ...answer.methods[id] })),
      );
      methods.element.hidden = false;
    } catch (error) {
      if (mine !== turn) return;
      fill(drawing, failed(error, measure));
      methods.element.hidden = true;
    }
  }

  function again() {
    seed++;
    measure();
  }

  const head = h(
    "div",
    { class: "page-head" },
    h("h1", {}, "Simulator"),
    h("p", { class: "hint" }, "A simulated arm, for teaching. Nothing is stored."),
    h("button", { class: "primary", onclick: again }, "Measure again"),
  );
  const results = h("div", { class: "stack" }, drawing, methods.element);
  fill(root, head, h("div", { class: "simulator" }, arm, results));
  measure();
}
