// The map of a network, with layers of arcs drawn over its links.
import cytoscape from "../vendor/cytoscape/cytoscape.esm.min.js";
import { placeLabels } from "./map-labels.js";
import { EXIT_TONES, stylesheet } from "./map-style.js";
import { Areas } from "./map/areas.js";
import { Details } from "./map/details.js";
import { drawLand } from "./map/land.js";
import { wireTools } from "./map/tools.js";
import { $, byLabel, element, fetchJson } from "./page.js";

const PARALLEL_GAP = 44;
const LANE_GAP = 15;
const CLOSEST_FOCUS = 2.6;
const ALWAYS_WHOLE = 12;
// Emphasis on more arcs than this would only bury the map.
const MOST_STRONG = 60;

export class NetworkMap {
  weights = null;
  // For each arc, a {value, text} to print in place of its cost.
  figures = null;
  litLinks = new Set();
  legend = [];
  // The router that was last chosen, whose neighbourhood can be shown alone.
  centre = null;
  #held = [];
  #pageHandlesNodes = false;
  #onChoose = (choice) => {
    if (choice.address) return this.details.say("Addresses are looked up on the network's map.");
    this.details.show(choice);
    this.select(choice, choice.by !== "click");
  };
  #timer;
  #styledAt;

  static async load(root = $("[data-map]"), data = null) {
    try {
      return new NetworkMap(root, data ?? (await fetchJson(root.dataset.map)));
    } catch (error) {
      $(".map-status", root).textContent = `The map could not be loaded. ${error.message}`;
      throw error;
    }
  }

  constructor(root, data) {
    this.root = root;
    root.map = this;
    this.costWord = root.dataset.cost;
    this.cy = cytoscape({ container: $(".map-canvas", root), minZoom: 0.01, maxZoom: 30, autounselectify: true, boxSelectionEnabled: false });
    this.details = new Details(this);
    this.draw(data);
    this.areas = data.areas && new Areas(this, data.areas);
    this.cy.on("viewport resize dragfree", () => this.#refreshSoon());
    if (data.positions) this.cy.on("dragfree", () => this.#savePositions(data.positions));
    document.addEventListener("themechange", () => this.refresh(true));
    wireTools(this);
    this.cy.on("tap", ({ target }) => this.#tapped(target));
    $(".map-status", root).hidden = true;
    this.fit();
    // The map is whole without the land, so it neither waits for it nor fails with it.
    if (data.projection) drawLand($(".map-land", root), this.cy, data.projection).catch(console.warn);
  }

  draw({ nodes, arcs }) {
    this.details.close();
    // Users' ids can be any text, so Cytoscape gets numbers.
    this.nodes = new Map(nodes.map((node, number) => [node.id, { ...node, key: `n${number}`, leaving: [], entering: [] }]));
    this.arcs = new Map(arcs.map((arc) => [arc.id, { ...arc }]));
    this.links = [];
    const bundles = new Map();
    for (const arc of this.arcs.values()) {
      const [from, to] = [this.nodes.get(arc.from), this.nodes.get(arc.to)];
      from.leaving.push(arc);
      to.entering.push(arc);
      if (arc.link) continue;
      const link = { arc, back: this.arcs.get(arc.opposite), way: from.key < to.key ? 1 : -1 };
      for (const half of [arc, link.back]) if (half) half.link = link;
      const pair = [from.key, to.key].sort().join();
      bundles.set(pair, [...(bundles.get(pair) ?? []), link]);
      this.links.push(link);
    }
    for (const bundle of bundles.values()) {
      bundle.forEach((link, lane) => (link.bend = link.way * (lane - (bundle.length - 1) / 2) * PARALLEL_GAP || 0));
    }
    this.cy.elements().remove();
    this.cy.add([...this.nodes.values()].map(({ id, key, label, lan, at, leaving }) => ({
      data: { id: key, node: id, label, lan, degree: leaving.length }, classes: lan ? "lan" : "", position: { x: at[0], y: at[1] },
    })));
    this.cy.add(this.links.map((link) => this.edge(link.arc, link.bend, link.back ? "link" : "link one-way", { arc: link.arc.id })));
    $("datalist", this.root).replaceChildren(...this.routers().map(({ label }) => element("option", { value: label })));
  }

  routers() {
    return [...this.nodes.values()].filter((node) => !node.lan).sort(byLabel);
  }

  label(id) {
    return this.nodes.get(id)?.label ?? id;
  }

  named(text) {
    const wanted = text.trim().toLowerCase();
    const nodes = [...this.nodes.values()];
    return this.nodes.get(text.trim()) ?? nodes.find((node) => node.label === text.trim()) ??
      nodes.find((node) => [node.label, node.id].some((name) => name.toLowerCase() === wanted));
  }

  element(id) {
    return this.cy.getElementById(this.nodes.get(id).key);
  }

  edge(arc, bend, classes, more = {}) {
    return { group: "edges", classes, data: { source: this.nodes.get(arc.from).key, target: this.nodes.get(arc.to).key, bend, ...more } };
  }

  #weight(arc) {
    return this.weights && Object.hasOwn(this.weights, arc.id) ? this.weights[arc.id] : arc.cost;
  }

  costText(arc) {
    const cost = this.#weight(arc);
    return !cost ? "" : arc.cost && arc.cost !== cost ? `${arc.cost}→${cost}` : `${cost}`;
  }

  isChanged(link) {
    return this.marksChanges && [link.arc, link.back].some((arc) => arc?.cost && arc.cost !== this.#weight(arc));
  }

  /** Print these costs instead of the deployed ones. A few changes stand out; many would only be noise. */
  setWeights(weights) {
    this.weights = weights;
    this.marksChanges = [...this.arcs.values()].filter((arc) => arc.cost && arc.cost !== this.#weight(arc)).length <= 60;
  }

  /**
   * layers: [{arcs, tone, strong, pale, label}], where tone is first, second, both, mark or down.
   * roots: [[node, tone]] are drawn as stars. focus: the arcs to bring into view.
   * groups: [{nodes, tone, label}] colour nodes.
   */
  show({ layers = [], roots = [], groups = [], focus = [], note = "" } = {}) {
    const lanes = new Map();
    layers = layers.map((layer) => ({ ...layer, strong: layer.strong && [...layer.arcs].length <= MOST_STRONG }));
    for (const layer of layers) {
      for (const arc of this.#known(layer.arcs)) lanes.set(arc.link, [...(lanes.get(arc.link) ?? []), [arc, layer]]);
    }
    const anyStrong = layers.some((layer) => layer.strong);
    this.litLinks = new Set([...lanes].filter(([, uses]) => !anyStrong || uses.some(([, layer]) => layer.strong)).map(([link]) => link));
    this.cy.batch(() => {
      this.cy.remove(".layer");
      this.cy.nodes().removeClass(["key", "root", "first", "second", "both", "mark", ...EXIT_TONES]);
      this.cy.elements().toggleClass("dim", lanes.size > 0);
      const edges = [];
      for (const [link, uses] of lanes) {
        uses.forEach(([arc, layer], lane) => {
          const bend = (link.bend + (lane - (uses.length - 1) / 2) * LANE_GAP) * (arc === link.arc ? 1 : -1) || 0;
          edges.push(this.edge(arc, bend, `layer ${layer.tone} ${layer.strong ? "strong" : ""} ${layer.pale ? "pale" : ""}`, { arc: arc.id }));
          if (!layer.pale) for (const end of [arc.from, arc.to]) this.element(end).removeClass("dim").addClass(layer.strong ? "key" : "");
        });
      }
      this.cy.add(edges);
      for (const { nodes, tone } of groups) for (const node of nodes) this.element(node).removeClass("dim").addClass(tone);
      for (const [node, tone] of roots) if (this.nodes.has(node)) this.element(node).removeClass("dim").addClass(`root ${tone}`);
    });
    this.legend = [...layers.filter((layer) => layer.label), ...groups, ...this.#held];
    $(".map-legend", this.root).replaceChildren(
      ...this.legend.map(({ tone, label }) => element("li", {}, element("i", { className: tone }), label)),
      ...(note ? [element("li", { className: "muted" }, note)] : []),
    );
    const ends = this.#known(focus).flatMap((arc) => [arc.from, arc.to]);
    this.areas?.reveal(ends);
    if (ends.some((id) => this.element(id).hasClass("outside"))) this.isolate(null);
    if (ends.length) this.fit(this.nodes.size > ALWAYS_WHOLE ? ends : null);
    else this.refresh();
  }

  #known(arcs) {
    return [...arcs].map((id) => this.arcs.get(id)).filter(Boolean);
  }

  /** Bring these nodes, or all, into view. */
  fit(ids = null) {
    const points = (ids ?? [...this.nodes.keys()]).map((id) => this.element(id).position());
    if (!points.length) return;
    const range = (axis) => [Math.min(...points.map((p) => p[axis])), Math.max(...points.map((p) => p[axis]))];
    const [[left, right], [top, bottom]] = [range("x"), range("y")];
    const [width, height] = [this.cy.width(), this.cy.height()];
    const margin = Math.min(ids ? 150 : 100, width / (ids ? 3.5 : 6));
    const zoom = Math.min((width - margin) / (right - left || 1), (height - margin) / (bottom - top || 1), CLOSEST_FOCUS);
    this.cy.viewport({ zoom, pan: { x: width / 2 - (zoom * (left + right)) / 2, y: height / 2 + 8 - (zoom * (top + bottom)) / 2 } });
    this.refresh();
  }

  highlight(id) {
    this.cy.nodes(".found").removeClass("found");
    if (this.nodes.has(id)) this.element(id).addClass("found");
    this.refresh();
  }

  /** A node and those within so many hops of it. Crossing a LAN is one hop. */
  neighbourhood(id, hops) {
    const beside = (one) => {
      const { leaving, entering } = this.nodes.get(one);
      return [...leaving.map((arc) => arc.to), ...entering.map((arc) => arc.from)];
    };
    const found = new Set([id]);
    for (let hop = 0; hop < hops; hop++) {
      const next = [...found].flatMap(beside);
      const beyondLans = next.filter((one) => this.nodes.get(one).lan).flatMap(beside);
      for (const one of [...next, ...beyondLans]) found.add(one);
    }
    return [...found];
  }

  /** Hide all but these nodes. With null, hide none. */
  isolate(ids) {
    if (!ids && this.cy.nodes(".outside").empty()) return;
    if (!ids) $("[data-reach]", this.root).selectedIndex = 0;
    const kept = new Set(ids ?? this.nodes.keys());
    this.cy.batch(() => {
      for (const id of this.nodes.keys()) this.element(id).toggleClass("outside", !kept.has(id));
    });
    this.#refreshSoon();
  }

  onNodeClick(handler) {
    this.#pageHandlesNodes = true;
    this.cy.on("tap", "node", ({ target }) => handler(target.data("node")));
  }

  /** The page, not the map's own card, answers a choice: {node, arc, by}, where `by` may be "click" or "enter". */
  onChoose(handler) {
    this.#onChoose = handler;
  }

  choose(choice) {
    this.details.close();
    this.#onChoose(choice);
  }

  /** Mark a router or a link as chosen, and with `reveal` bring it into view. */
  select({ node, arc }, reveal) {
    const [router, link] = [this.nodes.get(node), this.arcs.get(arc)];
    this.cy.elements(".chosen, .found").removeClass("chosen found");
    if (router) this.element(node).addClass("found");
    if (link) this.#edgesOf([arc]).addClass("chosen");
    this.centre = router?.id ?? this.centre;
    $("[data-reach]", this.root).hidden = !this.centre;
    const around = router ? this.neighbourhood(node, 1) : link && [link.from, link.to];
    this.areas?.reveal(link ? around : [node]);
    if (reveal && around?.some((id) => this.element(id).hasClass("outside"))) this.isolate(null);
    if (reveal && around) this.fit(this.nodes.size > ALWAYS_WHOLE ? around : null);
    else this.#refreshSoon();
  }

  /** Mark the places that plans in force hold. */
  markHeld({ nodes, arcs }) {
    this.#edgesOf(arcs).addClass("held");
    for (const node of nodes) if (this.nodes.has(node)) this.element(node).addClass("held");
    this.#held = this.cy.elements(".held").empty() ? [] : [{ tone: "held", label: "Held by a plan in force" }];
  }

  #edgesOf(arcs) {
    const links = new Set(this.#known(arcs).map((arc) => arc.link.arc.id));
    return this.cy.edges(".link").filter((edge) => links.has(edge.data("arc")));
  }

  #tapped(target) {
    if (target === this.cy) this.choose({ by: "click" });
    else if (target.isEdge()) this.choose({ arc: target.data("arc"), by: "click" });
    else if (!this.#pageHandlesNodes) this.choose({ node: target.data("node"), by: "click" });
  }

  refresh(restyle = false) {
    clearTimeout(this.#timer);
    if (this.cy.destroyed()) return;
    const zoom = this.cy.zoom();
    if (restyle || zoom !== this.#styledAt) {
      this.#styledAt = zoom;
      this.nodeSize = Math.max(this.nodes.size > 150 ? 5 : 9, Math.min(14, 16 * zoom));
      this.cy.style(stylesheet(1 / zoom, this.nodeSize));
    }
    if (restyle) this.cy.emit("restyled");
    this.cy.batch(() => placeLabels(this));
  }

  async #savePositions(url) {
    const at = (id) => Object.values(this.element(id).position()).map(Math.round);
    const answer = await fetchJson(url, Object.fromEntries([...this.nodes.keys()].map((id) => [id, at(id)]))).catch((error) => ({ error }));
    Object.assign($(".map-status", this.root), { hidden: !answer.error, textContent: "The positions could not be saved." });
  }

  #refreshSoon() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.refresh(), 90);
  }
}
