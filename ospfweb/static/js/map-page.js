// The map of a network or a plan. The address holds the view, the draft holds the edits, and the server answers both.
import { Draft } from "./editor/draft.js";
import { NetworkMap } from "./map.js";
import { Panel } from "./map/panel.js";
import { isAddress } from "./map/tools.js";
import { $, $$, address, embedded } from "./page.js";

const view = embedded("view");
const draft = await Draft.open(view, () => refresh());
const panel = new Panel(view.panel, draft);
const loading = NetworkMap.load();
const firstAnswers = panel.renew();
const map = await loading;
const ends = ["from", "to"].map((name) => $("#pair").elements[name]);
let drawn;

/** Exact paths come before a what-if, and that before the layer. */
function draw() {
  const { paths, trial, layer, exits } = panel.scenes;
  const scene = [paths, trial].find((one) => one?.layers.length || one?.roots) ?? layer ?? {};
  const stars = [[address.get("from"), "first"], [address.get("to"), "second"], ...(exits?.roots ?? [])];
  const wanted = JSON.stringify([scene, stars, exits, trial?.changes]);
  if (wanted === drawn) return;
  drawn = wanted;
  map.figures = scene.figures && new Map(Object.entries(scene.figures));
  map.setWeights({ ...view.weights, ...trial?.changes });
  map.show({ ...scene, groups: exits?.groups, roots: [...(scene.roots ?? []), ...stars] });
}

function showAddress() {
  for (const button of $$("[aria-label=Layer] button")) {
    button.ariaPressed = new URLSearchParams(button.dataset.go).get("layer") === (address.get("layer") ?? "");
  }
  for (const field of ends) if (field !== document.activeElement) field.value = map.label(address.get(field.name) ?? "");
  $("#trace").ariaPressed = address.get("trace") !== null;
  if (address.get("graph")) $("#exact-paths").open = true;
}

async function refresh(answers = panel.renew()) {
  showAddress();
  await Promise.all(answers.map((answer) => answer.then(draw)));
  draft.report(panel.problems);
  $("#discard").disabled &&= !address.get("down");
  $("#draft").hidden = !$("#wishes li") && $("#undo").disabled && $("#discard").disabled;
}

/** Change the view. A router and a link are never chosen together. */
async function go(changes, { reveal = true } = {}) {
  const isChoice = "router" in changes || "arc" in changes;
  address.set(isChoice ? { router: null, arc: null, ...changes } : changes);
  if ("path" in changes) $("#path").value = address.get("path") ?? "";
  const refreshed = refresh();
  if (isChoice) map.select({ node: address.get("router"), arc: address.get("arc") }, reveal);
  await refreshed;
  if (isChoice && !reveal) $("#selection").scrollIntoView({ block: "nearest" });
}

async function edit(fields) {
  const answer = await panel.edit(fields);
  if (!answer) return;
  draft.replace(answer.cells);
  await go(answer.address);
  // What is left to do with a new wish is to save it.
  if (!["intent", "leave_by", "move_exit", "take_out", "move_away"].includes(fields.edit)) return;
  $("#draft").scrollIntoView({ block: "nearest" });
  draft.form.elements.message.focus();
}

async function act(control, typed = {}) {
  const query = new URLSearchParams(control.dataset.go ?? control.dataset.edit);
  if ("edit" in control.dataset) return edit({ ...Object.fromEntries(query), ...typed });
  const changes = Object.fromEntries([...query.keys()].map((name) => [name, query.getAll(name)]));
  await go(control.name ? { ...changes, [control.name]: typed.value } : changes);
  if (query.get("router") || query.get("arc")) $("#selected")?.focus();
}

document.addEventListener("click", (event) => {
  const [button, row, page] = ["button:is([data-go], [data-edit])", "tr[data-arc]", "#layer nav a"].map((one) => event.target.closest(one));
  if (button) act(button);
  if (row) go({ arc: row.dataset.arc });
  if (!page) return;
  event.preventDefault();
  go({ page: new URL(page.href).searchParams.get("page") });
});
for (const [type, selector] of [["input", "input[data-go], select[data-go]"], ["change", "input[data-edit], select[data-edit]"]]) {
  document.addEventListener(type, ({ target }) => {
    if (!target.matches(selector) || !target.reportValidity()) return;
    act(target, { value: target.type === "checkbox" && !target.checked ? "" : target.value });
  });
}
document.addEventListener("submit", (event) => {
  if (event.target.method === "post") return address.set({ sweep: null });
  event.preventDefault();
  if (event.target.dataset.edit) act(event.target, Object.fromEntries(new FormData(event.target)));
});

$("#pair").oninput = ({ target: { name, value } }) => {
  const typedAddress = name === "to" && isAddress(value) ? value.trim() : null;
  return go({ [name]: map.named(value)?.id ?? typedAddress });
};
$("#swap").onclick = () => go({ from: address.get("to"), to: address.get("from") });
$("#trace").onclick = () => go({ trace: address.get("trace") ? null : 1, path: null });

map.onChoose(async ({ node = null, arc = null, address: to, by }) => {
  if (to) return go({ to, router: null });
  if (node && by === "click" && address.get("trace")) return edit({ edit: "path", path: $("#path").value, stop: node });
  // After "Paths from here", the next router is the other end.
  const endsPair = by === "click" && node && address.get("from") && !address.get("to") && node !== address.get("from");
  await go(endsPair ? { to: node, router: null } : { router: node, arc }, { reveal: by !== "click" });
  if (by === "enter") $("#selected")?.focus();
});

for (const name of ["q", "at", "path"]) $(`[name=${name}]`).value = address.get(name) ?? "";
map.markHeld(view.held);
await refresh(firstAnswers);
map.select({ node: address.get("router"), arc: address.get("arc") }, !panel.scenes.trial);
if (matchMedia("(pointer: fine)").matches && document.activeElement === document.body) $("[data-find]").focus({ preventScroll: true });
map.root.dataset.ready = "";
