// Which names and costs fit on the screen. The important ones are placed first; the rest appear on zooming in.
const LETTER = 6.8;
const MOST_COSTS = 250;

class Room {
  #taken = [];

  take({ x, y }, width, height, always = false) {
    const box = [x - width / 2, y - height / 2, x + width / 2, y + height / 2];
    const free = always || !this.#taken.some((b) => box[0] < b[2] && b[0] < box[2] && box[1] < b[3] && b[1] < box[3]);
    if (free) this.#taken.push(box);
    return free;
  }
}

function costTexts(map, link) {
  const [there, back] = [link.arc, link.back].map((arc) => (arc ? map.costText(arc) : ""));
  return there === back || !link.back ? { start: "", middle: there, end: "" } : { start: there, middle: "", end: back };
}

export function placeLabels(map) {
  const { cy } = map;
  const room = new Room();
  const onScreen = ({ x, y }) => x > -20 && y > -20 && x < cy.width() + 20 && y < cy.height() + 20;
  const rank = (node) =>
    4000 * node.hasClass("found") + 2000 * node.hasClass("root") + 1000 * node.hasClass("key") -
    500 * node.hasClass("dim") - 200 * node.hasClass("lan") + node.data("degree");
  const nodes = cy.nodes().toArray().map((node) => [rank(node), node]).sort((a, b) => b[0] - a[0]);
  const spacing = nodes.length > 150 ? 26 : 2;
  for (const [importance, node] of nodes) {
    const at = node.renderedPosition();
    const margin = importance > 700 ? 0 : spacing;
    const width = node.data("label").length * LETTER + margin;
    node.toggleClass("named", onScreen(at) && room.take({ x: at.x, y: at.y + 15 }, width, 13 + margin, importance > 1700));
  }

  cy.remove(".cost");
  const labels = [];
  const urgency = (link) => 2 * map.isChanged(link) + map.litLinks.has(link);
  for (const link of [...map.links].sort((a, b) => urgency(b) - urgency(a))) {
    const [from, to] = [link.arc.from, link.arc.to].map((id) => map.element(id).renderedPosition());
    const length = Math.hypot(to.x - from.x, to.y - from.y);
    if (labels.length >= MOST_COSTS || !(onScreen(from) || onScreen(to)) || (map.litLinks.size && !urgency(link))) continue;
    const texts = costTexts(map, link);
    const changed = map.isChanged(link);
    if (!(texts.start || texts.middle || texts.end) || (!changed && length < (texts.middle ? 38 : 76))) continue;
    const along = (share, aside) => ({
      x: from.x + share * (to.x - from.x) - (aside * (to.y - from.y)) / length,
      y: from.y + share * (to.y - from.y) + (aside * (to.x - from.x)) / length,
    });
    const inset = Math.max(20, Math.min(0.22 * length, 60));
    const spots = [[texts.start, (inset + 6) / length, 0.3], [texts.middle, 0.5, 0.5], [texts.end, 1 - (inset + 6) / length, 0.3]];
    const fits = ([text, share, bulge]) =>
      !text || room.take(along(share, link.bend * bulge), text.length * LETTER + spacing / 2, 11 + spacing / 2, changed || link.bend !== 0);
    if (spots.every(fits)) labels.push(map.edge(link.arc, link.bend, `cost ${changed ? "changed" : ""}`, { ...texts, inset: inset / cy.zoom() }));
  }
  cy.add(labels);
}
