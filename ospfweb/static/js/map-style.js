// Cytoscape's stylesheet. `pixel` is one screen pixel in map units, so that sizes do not change with the zoom.
export const LOAD_WIDTHS = new Map([
  ["load-0", 1.2], ["load-1", 2.2], ["load-2", 3.2], ["load-3", 4.4], ["load-4", 5.6],
]);

export const EXIT_TONES = [0, 1, 2, 3, 4, 5, "split", "none"].map((name) => `exit-${name}`);

export function palette() {
  const css = getComputedStyle(document.documentElement);
  const names = { ink: "--ink", muted: "--muted", surface: "--surface", changed: "--warn", changedBack: "--warn-bg" };
  for (const name of ["link", "faint", "node", "first", "second", "both", "mark", "down", "held", ...LOAD_WIDTHS.keys(), ...EXIT_TONES]) names[name] = `--map-${name}`;
  Object.assign(names, { land: "--map-land", coast: "--map-coast" });
  return Object.fromEntries(Object.entries(names).map(([name, variable]) => [name, css.getPropertyValue(variable).trim()]));
}

export function stylesheet(pixel, nodeSize) {
  const colour = palette();
  const size = (pixels) => ({ width: pixels * pixel, height: pixels * pixel });
  const thin = Math.min(1, nodeSize / 11);
  const beside = (side, margin) => ({
    "text-valign": "center", "text-halign": side, "text-margin-x": margin * pixel, "text-margin-y": 0,
  });
  const rules = {
    node: {
      ...size(nodeSize), "background-color": colour.node, color: colour.ink, "font-size": 12 * pixel,
      "font-family": "system-ui, sans-serif", "text-valign": "bottom", "text-margin-y": 2 * pixel,
      "text-outline-color": colour.surface, "text-outline-width": 2 * pixel, "overlay-opacity": 0,
    },
    "node.named": { label: "data(label)", "z-index": 2 },
    "node[side = 'above']": { "text-valign": "top", "text-margin-y": -2 * pixel },
    "node[side = 'right']": beside("right", 3),
    "node[side = 'left']": beside("left", -3),
    "node.outside, node.folded": { display: "none" },
    "node.border": { shape: "diamond", ...size(nodeSize + 6) },
    "node.lan": {
      shape: "rectangle", width: 1.7 * nodeSize * pixel, height: 0.75 * nodeSize * pixel, "font-style": "italic",
      "background-color": colour.surface, "border-color": colour.node, "border-width": 1.5 * pixel,
    },
    "node.dim": { "background-color": colour.link, color: colour.muted },
    "node.key": { "font-weight": "bold", "z-index": 3 },
    "node.key[!lan]": size(nodeSize + 3),
    "node.root": { ...size(nodeSize + 11), shape: "star", "font-weight": "bold", "z-index": 4 },
    "node.held": { "underlay-color": colour.held, "underlay-opacity": 0.7, "underlay-padding": 7 * pixel, "underlay-shape": "ellipse" },
    "node.found": { "underlay-color": colour.mark, "underlay-opacity": 0.35, "underlay-padding": 8 * pixel, "underlay-shape": "ellipse" },
    edge: { "curve-style": "straight", width: 1.5 * thin * pixel, "line-color": colour.link, events: "no" },
    "edge.link, edge.layer": { events: "yes", "overlay-opacity": 0 },
    "edge[bend != 0]": { "curve-style": "unbundled-bezier", "control-point-distances": (edge) => edge.data("bend") * Math.min(pixel, 1) },
    "edge.one-way, edge.layer": { "target-arrow-shape": "triangle", "target-arrow-color": colour.link },
    "edge.dim": { "line-color": colour.faint, "target-arrow-color": colour.faint },
    "edge.layer": { width: 2 * thin * pixel, "z-index": 2 },
    "edge.pale": { opacity: 0.4 },
    "edge.strong": { width: 4.5 * pixel, "z-index": 3 },
    "edge.second": { "line-style": "dashed", "line-dash-pattern": [8 * pixel, 4 * pixel] },
    "edge.mark": { "line-style": "dashed", "line-dash-pattern": [3 * pixel, 3 * pixel] },
    "edge.down": { "line-style": "dashed", "line-dash-pattern": [2 * pixel, 7 * pixel] },
    "edge.held": { "underlay-color": colour.held, "underlay-opacity": 0.7, "underlay-padding": 5 * pixel },
    "edge.chosen": { "underlay-color": colour.mark, "underlay-opacity": 0.35, "underlay-padding": 7 * pixel },
    // An unseen edge carries each label. A haystack's middle is exactly halfway, whatever the sizes of its ends.
    "edge.text": {
      "curve-style": "haystack", "haystack-radius": 0, "line-opacity": 0, label: "data(text)",
      "z-compound-depth": "top",
      "text-margin-x": "data(right)", "text-margin-y": "data(down)", "font-size": 11 * pixel, color: colour.muted,
      "font-family": "system-ui, sans-serif", "text-background-color": colour.surface, "text-background-opacity": 0.95,
      "text-background-padding": 1.5 * pixel, "text-background-shape": "roundrectangle",
    },
    "edge.urgent": { color: colour.ink, "font-weight": "bold" },
    "edge.interface": { "font-style": "italic" },
    "edge.cost.changed": { color: colour.changed, "text-background-color": colour.changedBack, "font-weight": "bold" },
  };
  for (const tone of ["first", "second", "both", "mark", "down"]) {
    rules[`edge.${tone}`] = { ...rules[`edge.${tone}`], "line-color": colour[tone], "target-arrow-color": colour[tone] };
    rules[`node.${tone}`] = { "background-color": colour[tone] };
  }
  for (const tone of EXIT_TONES) rules[`node.${tone}`] = { "background-color": colour[tone] };
  // Cytoscape draws an arrowhead of at least 29 units, whatever the zoom; this undoes that.
  const arrow = (width, pixels) => (pixels * pixel) / Math.max((width * pixel * 13.37) ** 0.9, 29);
  rules["edge.one-way, edge.layer"]["arrow-scale"] = arrow(2 * thin, 28 * thin);
  rules["edge.strong"]["arrow-scale"] = arrow(4.5, 46);
  for (const [tone, width] of LOAD_WIDTHS) {
    const size = { width: width * pixel, "arrow-scale": arrow(width, 18 + 5 * width), "z-index": Math.ceil(width) };
    rules[`edge.${tone}`] = { ...size, "line-color": colour[tone], "target-arrow-color": colour[tone] };
  }
  return Object.entries(rules).map(([selector, style]) => ({ selector, style }));
}
