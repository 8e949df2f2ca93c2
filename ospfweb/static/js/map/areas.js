// A domain's areas, as regions under the map. A folded one shows only its border routers.
import { $, element } from "../page.js";

const MARGIN = 20;
const COLOURS = 6;

/** The corners of the smallest convex shape around the points (Andrew's monotone chain). */
function hull(points) {
  const sorted = points.toSorted((a, b) => a.x - b.x || a.y - b.y);
  const turnsLeft = (a, b, c) => (b.x - a.x) * (c.y - a.y) > (b.y - a.y) * (c.x - a.x);
  const side = (ordered) => {
    const corners = [];
    for (const point of ordered) {
      while (corners.length > 1 && !turnsLeft(corners.at(-2), corners.at(-1), point)) corners.pop();
      corners.push(point);
    }
    return corners;
  };
  return [...side(sorted), ...side(sorted.toReversed())];
}

export class Areas {
  #folded = new Set();

  constructor(map, areas) {
    Object.assign(this, { map, areas, canvas: $(".map-areas", map.root) });
    this.homes = Map.groupBy(areas.flatMap((area) => area.nodes.map((node) => ({ node, area }))), ({ node }) => node);
    for (const [node, homes] of this.homes) map.element(node).toggleClass("border", homes.length > 1);
    this.buttons = areas.map((area, number) => this.#button(area, number));
    const key = element("span", { className: "muted small" }, "◆ border router. Press an area to fold it.");
    $(".map-folds", map.root).replaceChildren(...this.buttons, key);
    $(".map-folds", map.root).hidden = this.canvas.hidden = false;
    map.cy.on("render", () => this.#draw());
  }

  /** Open the areas that hide any of these nodes. */
  reveal(nodes) {
    const hidden = nodes.filter((node) => this.#isHidden(node));
    for (const node of hidden) this.#folded.delete(this.homes.get(node)[0].area);
    if (hidden.length) this.#apply();
  }

  #button(area, number) {
    const swatch = element("i", { className: `swatch exit-${number % COLOURS}` });
    const button = element("button", { type: "button", className: "btn btn-sm", ariaPressed: false }, swatch, area.title);
    button.onclick = () => {
      if (!this.#folded.delete(area)) this.#folded.add(area);
      this.#apply();
    };
    return button;
  }

  #isHidden(node) {
    const homes = this.homes.get(node) ?? [];
    return homes.length === 1 && this.#folded.has(homes[0].area);
  }

  #apply() {
    this.map.cy.batch(() => {
      for (const node of this.homes.keys()) this.map.element(node).toggleClass("folded", this.#isHidden(node));
    });
    for (const [number, area] of this.areas.entries()) this.buttons[number].ariaPressed = this.#folded.has(area);
    this.map.refresh();
  }

  #draw() {
    const { canvas, map } = this;
    const scale = window.devicePixelRatio;
    Object.assign(canvas, { width: canvas.clientWidth * scale, height: canvas.clientHeight * scale });
    const pen = canvas.getContext("2d");
    const css = getComputedStyle(canvas);
    pen.scale(scale, scale);
    Object.assign(pen, { lineJoin: "round", lineCap: "round", lineWidth: 2 * MARGIN, font: "600 12px system-ui", textAlign: "center" });
    for (const [number, area] of this.areas.entries()) {
      const corners = hull(area.nodes.map((node) => map.element(node).renderedPosition()));
      pen.fillStyle = pen.strokeStyle = css.getPropertyValue(`--map-exit-${number % COLOURS}`);
      this.#region(pen, corners, this.#folded.has(area) ? 0.3 : 0.1);
      if (this.#folded.has(area)) this.#caption(pen, area, corners, css.getPropertyValue("--ink"));
    }
  }

  #region(pen, corners, opacity) {
    const shape = new Path2D();
    for (const { x, y } of corners) shape.lineTo(x, y);
    shape.closePath();
    pen.globalAlpha = opacity;
    pen.fill(shape);
    // The margin is drawn outside the shape alone, or it would darken the inner rim.
    const outside = new Path2D(shape);
    outside.rect(0, 0, this.canvas.width, this.canvas.height);
    pen.save();
    pen.clip(outside, "evenodd");
    pen.stroke(shape);
    pen.restore();
  }

  #caption(pen, area, corners, colour) {
    const middle = (axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length;
    const count = area.nodes.filter((node) => this.#isHidden(node) && !this.map.nodes.get(node).lan).length;
    Object.assign(pen, { globalAlpha: 1, fillStyle: colour });
    pen.fillText(`${area.title}: ${count} more`, middle("x"), middle("y"));
  }
}
