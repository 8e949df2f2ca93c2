// Which names, costs and interfaces fit on the screen. No label covers another.
// The important ones are placed first; the rest appear on zooming in.
import { boxAround, Room, textWidth } from "./map/room.js";
import { $$ } from "./page.js";

const LINE = 15;
const MOST_LINK_LABELS = 300;
// How long a link must be on the screen for one figure, for one at each end, and for its interfaces.
const ROOM_FOR = { one: 30, two: 76, interfaces: 220 };
// Where along a link to try a label, best first.
const MIDDLE = [0.5, 0.42, 0.58, 0.34, 0.66];
const NEAR_END = [0.24, 0.32, 0.17, 0.39];
const SIDES = { below: [0, 1], above: [0, -1], right: [1, 0], left: [-1, 0] };
const ROOT = 1700;
const KEY = 700;
const HUB_DEGREE = 10;
// So many of the fullest links get their figures before routers get their names.
const FULLEST = 3;

const rank = (node) =>
  4000 * node.hasClass("found") + 2000 * node.hasClass("root") + 1000 * node.hasClass("key") -
  500 * node.hasClass("dim") - 200 * node.hasClass("lan") + Math.min(node.data("degree"), 199);

class Labels {
  edges = [];
  #texts = new Room();
  #dots = new Room();

  constructor(map) {
    this.map = map;
    this.screen = [map.cy.width(), map.cy.height()];
    this.crowded = map.cy.nodes().not(".outside, .folded").length > 150;
    const origin = map.cy.container().getBoundingClientRect();
    for (const tool of $$(".map-tools > *", map.root)) {
      const { left, top, right, bottom } = tool.getBoundingClientRect();
      if (right > left) this.#texts.take([left - origin.x, top - origin.y, right - origin.x, bottom - origin.y]);
    }
  }

  inView({ x, y }) {
    return x >= 0 && y >= 0 && x <= this.screen[0] && y <= this.screen[1];
  }

  addDot(node) {
    this.#dots.take(boxAround(node.renderedPosition(), ...this.#dotSize(node)));
  }

  addName(node, importance) {
    const at = node.renderedPosition();
    const [dotWidth, dotHeight] = this.#dotSize(node);
    const width = textWidth(node.data("label"), 12, importance > KEY) + 4;
    const spots = Object.entries(SIDES).map(([side, [right, down]]) => {
      const x = at.x + right * ((dotWidth + width) / 2 + 1);
      const y = at.y + down * ((dotHeight + LINE) / 2 + 1);
      return { side, box: boxAround({ x, y }, width, LINE) };
    });
    const gap = this.crowded && importance <= KEY ? 12 : 0;
    // A name on another router's dot reads as that router's, so only those that must be shown go there.
    const overDots = importance > KEY || (this.crowded && node.data("degree") >= HUB_DEGREE);
    const spot = this.#choose(spots, { gap, overDots });
    if (!spot) return false;
    this.#texts.take(spot.box);
    if ((node.data("side") ?? "below") !== spot.side) node.data("side", spot.side);
    return true;
  }

  /** wishes: [[text, shares of the way along the link]]. All are placed or none: one cost of two would mislead. */
  addToLink(line, wishes, classes) {
    if (this.edges.length >= MOST_LINK_LABELS) return false;
    const urgent = classes.includes("urgent");
    const together = new Room();
    const chosen = [];
    for (const [text, shares] of wishes.filter(([text]) => text)) {
      const width = textWidth(text, 11, urgent) + 5;
      const points = line.points(shares, urgent ? [0, LINE, -LINE] : [0]);
      const spots = points.map((at) => ({ text, at, box: boxAround(at, width, LINE) }));
      const gap = this.crowded && !line.urgency ? 6 : 0;
      const spot = this.#choose(spots.filter(({ box }) => together.isFree(box)), { gap, overDots: urgent });
      if (!spot) return false;
      together.take(spot.box);
      chosen.push(spot);
    }
    const zoom = this.map.cy.zoom();
    for (const { text, at, box } of chosen) {
      this.#texts.take(box);
      const offset = { right: (at.x - line.middle.x) / zoom, down: (at.y - line.middle.y) / zoom };
      this.edges.push(this.map.edge(line.link.arc, 0, `text ${classes}`, { text, ...offset }));
    }
    return true;
  }

  #dotSize(node) {
    const size = this.map.nodeSize;
    if (node.hasClass("root")) return [size + 11, size + 11];
    if (node.hasClass("lan")) return [1.7 * size + 2, 0.75 * size + 2];
    return node.hasClass("key") ? [size + 3, size + 3] : [size, size];
  }

  #choose(spots, { gap, overDots }) {
    const free = spots.filter(({ box: [left, top, right, bottom] }) =>
      this.inView({ x: left, y: top }) && this.inView({ x: right, y: bottom }) &&
      this.#texts.isFree([left - gap, top - gap, right + gap, bottom + gap]));
    return free.find(({ box }) => this.#dots.isFree(box)) ?? (overDots ? free[0] : undefined);
  }
}

/** A link as it lies on the screen. */
function lineOf(map, link, places) {
  const [from, to] = [places.get(link.arc.from), places.get(link.arc.to)];
  const [across, down] = [to.x - from.x, to.y - from.y];
  const length = Math.hypot(across, down) || 1;
  const bend = link.bend * Math.min(1, map.cy.zoom());
  const point = (share, beside) => {
    const aside = (beside + 2 * share * (1 - share) * bend) / length;
    return { x: from.x + share * across - aside * down, y: from.y + share * down + aside * across };
  };
  const halves = [link.arc, link.back].filter(Boolean);
  const figures = halves.map((arc) => map.figures?.get(arc.id)?.value ?? 0);
  return {
    link,
    halves,
    length,
    ends: [from, to],
    middle: { x: from.x + across / 2, y: from.y + down / 2 },
    points: (shares, asides) => asides.flatMap((beside) => shares.map((share) => point(share, beside))),
    changed: Boolean(map.isChanged(link)),
    urgency: 2 * Boolean(map.isChanged(link)) + map.litLinks.has(link),
    peak: Math.max(...figures),
    fuller: halves[figures.indexOf(Math.max(...figures))],
  };
}

/** Near each end means a fixed distance on a long link, whose other end may be out of view. */
function atEnds(line, texts, reach) {
  const near = NEAR_END.map((share) => share * Math.min(1, reach / line.length));
  return [[texts[0], near], [texts[1], near.map((share) => 1 - share)]];
}

function addCosts(labels, line, urgent) {
  const { map } = labels;
  if (!urgent && line.length < ROOM_FOR.one) return;
  const texts = line.halves.map((arc) => (map.figures ? map.figures.get(arc.id)?.text ?? "" : map.costText(arc)));
  const classes = `cost ${urgent ? "urgent" : ""} ${line.changed ? "changed" : ""}`;
  const add = (wishes) => labels.addToLink(line, wishes, classes);
  const ends = atEnds(line, [texts[0], texts.at(-1)], 260).filter((_, end) => labels.inView(line.ends[end]));
  if (new Set(texts).size === 1) {
    if (!add([[texts[0], MIDDLE]]) && !labels.inView(line.middle)) add(ends);
    return;
  }
  if (line.length >= ROOM_FOR[line.changed ? "one" : "two"] && add(ends)) return;
  // Without room for both directions, the one that matters stands for the link.
  if (map.figures) add([[map.figures.get(line.fuller.id)?.text, MIDDLE]]);
  else if (line.changed) add([[texts.filter((text) => text.includes("→")).join(" / "), MIDDLE]]);
}

function addInterfaces(labels, line) {
  if (line.length < ROOM_FOR.interfaces) return;
  const names = line.halves.map((arc) => arc.interface);
  for (const wish of atEnds(line, names, 420)) labels.addToLink(line, [wish], "interface");
}

export function placeLabels(map) {
  const { cy } = map;
  const labels = new Labels(map);
  const shown = cy.nodes().not(".outside, .folded").toArray();
  const places = new Map(shown.map((node) => [node.data("node"), node.renderedPosition()]));
  const nodes = shown.filter((node) => labels.inView(places.get(node.data("node"))))
    .map((node) => ({ node, importance: rank(node) }))
    .sort((one, other) => other.importance - one.importance);
  const found = cy.nodes(".found").data("node");
  const matters = ({ urgency, link: { arc } }) => urgency || !map.litLinks.size || [arc.from, arc.to].includes(found);
  const lines = map.links.filter(({ arc }) => places.has(arc.from) && places.has(arc.to))
    .map((link) => lineOf(map, link, places))
    .filter((line) => line.ends.some((end) => labels.inView(end)) && matters(line))
    .sort((one, other) => other.urgency - one.urgency || other.peak - one.peak);

  const named = new Set();
  const addNames = (above, upTo) => {
    for (const { node, importance } of nodes) {
      if (importance > above && importance <= upTo && labels.addName(node, importance)) named.add(node.id());
    }
  };
  const isFirst = (line, place) => line.changed || (line.peak > 0 && place < FULLEST);
  for (const { node } of nodes) labels.addDot(node);
  addNames(ROOT, Infinity);
  for (const line of lines.filter(isFirst)) addCosts(labels, line, true);
  addNames(-Infinity, ROOT);
  for (const line of lines.filter((line, place) => !isFirst(line, place))) addCosts(labels, line, false);
  if (cy.zoom() > 1) for (const line of lines) addInterfaces(labels, line);

  cy.nodes().filter((node) => node.hasClass("named") !== named.has(node.id())).toggleClass("named");
  cy.remove(".text");
  cy.add(labels.edges);
}
