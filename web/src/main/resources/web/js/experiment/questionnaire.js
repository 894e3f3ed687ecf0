import { html } from "../common/dom.js";
import { present } from "./stage.js";

/**
 * Shows the questions until all are answered.
 * @param {import("./types.js").Questionnaire} questionnaire
 * @returns {Promise<number[]>} shape [questions]: each the place of an option, from 0
 */
export async function ask({ title, questions }) {
  const rows = questions.map(({ text, options }, q) =>
    html(
      "fieldset",
      {},
      html("legend", {}, text),
      ...options.map((option, o) => html("label", {}, html("input", { type: "radio", name: q, value: o, required: "" }), option)),
    ),
  );
  const form = html(
    "form",
    { class: "screen questions", autocomplete: "off" },
    html("h1", {}, title ?? "A few questions first"),
    ...rows,
    html("button", { class: "primary" }, "Continue"),
  );
  const sent = new Promise((resolve) =>
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      resolve([...new FormData(form).values()].map(Number));
    }),
  );
  await present(form);
  return sent;
}
