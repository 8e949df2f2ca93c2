// The map's search field, buttons and keys.
import { $, $$ } from "../page.js";
import { savePicture } from "./picture.js";

const STEP = 80;
const PANS = { ArrowLeft: [STEP, 0], ArrowRight: [-STEP, 0], ArrowUp: [0, STEP], ArrowDown: [0, -STEP] };
const ZOOMS = { "+": 1.6, "=": 1.6, "-": 0.625 };

function zoomBy(cy, factor) {
  cy.zoom({ level: cy.zoom() * factor, renderedPosition: { x: cy.width() / 2, y: cy.height() / 2 } });
}

function firstContaining(map, text) {
  const wanted = text.trim().toLowerCase();
  return map.routers().find(({ id, label }) => [label, id].some((name) => name.toLowerCase().includes(wanted)));
}

export function isAddress(text) {
  return /^(\d{1,3}(\.\d{1,3}){3}|[\da-f]*:[\da-f]*:[\da-f:.]*)(\/\d{1,3})?$/i.test(text.trim());
}

/** A router, an address, or the link between two routers: "A - B". */
function find(map, text) {
  if (isAddress(text) && (map.named(text)?.lan ?? true)) return { address: text.trim() };
  const router = (name) => map.named(name) ?? firstContaining(map, name);
  const [from, to] = text.split(/\s+[-–>]+\s+/).map(router);
  const arc = to && from?.leaving.find((one) => one.to === to.id);
  return arc ? { arc: arc.id } : { node: router(text)?.id };
}

function wireSearch(map) {
  const field = $("[data-find]", map.root);
  field.oninput = () => map.named(field.value) && map.choose({ node: map.named(field.value).id });
  field.onkeydown = (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    if (!field.value.trim()) return;
    const found = find(map, field.value);
    if (found.node || found.arc || found.address) map.choose({ ...found, by: "enter" });
    else map.details.say(`No router or link matches “${field.value.trim()}”.`);
  };
  $("[data-reach]", map.root).onchange = ({ target }) => {
    const near = target.selectedIndex ? map.neighbourhood(map.centre, target.selectedIndex) : null;
    map.isolate(near);
    map.fit(near);
  };
}

function wireKeys(map) {
  map.root.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    map.isolate(null);
    map.choose({});
  });
  map.cy.container().onkeydown = (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [pan, zoom] = [PANS[event.key], ZOOMS[event.key]];
    if (pan) map.cy.panBy({ x: pan[0], y: pan[1] });
    if (zoom) zoomBy(map.cy, zoom);
    if (pan || zoom) event.preventDefault();
  };
}

export function wireTools(map) {
  const { cy, root } = map;
  for (const button of $$("[data-zoom]", root)) button.onclick = () => zoomBy(cy, button.dataset.zoom);
  $("[data-fit]", root).onclick = () => {
    map.isolate(null);
    map.fit();
  };
  $("[data-picture]", root).onclick = () => savePicture(map);
  wireSearch(map);
  wireKeys(map);
  cy.on("mouseover mouseout", "node, edge", ({ type, target }) => {
    const isOver = type === "mouseover";
    cy.container().title = isOver && target.isNode() ? target.data("label") : "";
    cy.container().classList.toggle("pointing", isOver);
  });
}
