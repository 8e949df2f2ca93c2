// A plan's main page: the map follows what is chosen in the lists, and the address follows both.
import { NetworkMap } from "./map.js";
import { $, $$, address, byLabel, element, embedded } from "./page.js";
import { conflictScene, Graphs, graphScene } from "./scenes.js";

const view = embedded("view");
const map = await NetworkMap.load();
const graphs = new Graphs(view.graphs);
const NOTHING = { graph: null, source: null, conflict: null, comparison: null, arc: null };
let latest = 0;

function costScene(arc) {
  const changed = [...map.arcs.values()].filter((one) => map.isChanged(one.link) && map.costText(one).includes("→"));
  const arcs = arc ? [arc] : changed.map((one) => one.id);
  const note = view.weights ? "Numbers are the costs found; where two differ, each stands at its own router." : "";
  if (!arcs.length) return { note };
  return { layers: [{ arcs, tone: "first", strong: true, label: arc ? "The chosen interface" : "Cost changes" }], focus: arcs, note };
}

async function choose(choice) {
  const state = { ...NOTHING, ...choice };
  const conflict = view.conflicts.find((one) => one.fingerprint === state.conflict);
  const turn = ++latest;
  let scene;
  if (graphs.index.has(state.graph)) scene = graphScene(map, await graphs.get(state.graph), state.source);
  else if (conflict) scene = await conflictScene(map, graphs, conflict, conflict.comparisons?.[state.comparison] ? state.comparison : null);
  if (turn !== latest) return;
  map.setWeights(view.weights);
  map.show(scene ?? costScene(state.arc));
  address.set(state);
  $("#graph").value = graphs.index.has(state.graph) ? state.graph : "";
  Object.assign($("#source"), { value: state.source ?? "", disabled: !$("#graph").value });
  for (const item of $$("[data-conflict]")) item.classList.toggle("chosen", item.dataset.conflict === state.conflict);
  for (const item of $$("[data-comparison]")) item.ariaPressed = item.dataset.comparison === state.comparison;
}

$("#graph").append(...[...view.graphs].sort(byLabel).map(({ name, label }) => element("option", { value: name }, label)));
$("#source").append(...map.routers().map(({ id, label }) => element("option", { value: id }, label)));
$("#graph").onchange = $("#source").onchange = () => choose({ graph: $("#graph").value, source: $("#source").value });
map.onNodeClick((node) => {
  const rooted = view.graphs.find((graph) => graph.root === node);
  if ($("#graph").value) choose({ graph: $("#graph").value, source: node });
  else if (rooted) choose({ graph: rooted.name });
});
document.addEventListener("click", ({ target }) => {
  const item = target.closest("[data-conflict], [data-arc]");
  if (item && !target.closest("a, form")) choose({ ...item.dataset, ...target.closest("[data-comparison]")?.dataset });
});

const wanted = Object.fromEntries(Object.keys(NOTHING).map((name) => [name, address.get(name)]));
await choose(Object.values(wanted).some((value) => value !== null) ? wanted : { conflict: view.conflicts[0]?.fingerprint });
map.root.dataset.ready = "";
