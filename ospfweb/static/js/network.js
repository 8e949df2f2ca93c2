// A network's page: the map, and a row of the table shown on it.
import { NetworkMap } from "./map.js";
import { address } from "./page.js";

const map = await NetworkMap.load();

function choose(arc) {
  address.set({ arc });
  const layers = arc ? [{ arcs: [arc], tone: "first", strong: true, label: "The chosen interface" }] : [];
  map.show({ layers, focus: arc ? [arc] : [], note: "Numbers are today's costs; where two differ, each stands at its own router." });
}

document.addEventListener("click", ({ target }) => target.closest("[data-arc]") && choose(target.closest("[data-arc]").dataset.arc));
choose(address.get("arc"));
map.root.dataset.ready = "";
