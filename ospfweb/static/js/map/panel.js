// The parts of the map's panel. Each is asked for again only when something that it depends on has changed.
import { keepingFocus } from "../editor/draft.js";
import { $, address, element, fetchJson } from "../page.js";
import { isAddress } from "./tools.js";

const PAIR = ["from", "to", "down", "traffic"];
const DEPENDS_ON = {
  selection: [...PAIR, "router", "arc", "one", "sort", "graph", "layer", "sweep", "show_of", "within"],
  layer: ["layer", "traffic", "q", "show", "page", "sweep"],
  trial: PAIR,
  exits: ["to"],
  paths: ["graph", "at", "path"],
};

function alsoNeededBy(part) {
  if (part === "exits") return [...PAIR, "router"];
  return part === "paths" && address.get("graph") ? ["router"] : [];
}

export class Panel {
  scenes = {};
  problems = [];
  #asked = {};
  #answers = {};
  #edits = Promise.resolve();

  constructor(url, draft) {
    Object.assign(this, { url, draft });
  }

  /** A promise for each part. */
  renew() {
    return Object.entries(DEPENDS_ON).map(([part, names]) => {
      const wanted = [...names, ...alsoNeededBy(part)];
      if (part === "exits" && !isAddress(address.get("to") ?? "")) return this.#clear(part);
      const query = new URLSearchParams([...new URLSearchParams(location.search)].filter(([name]) => wanted.includes(name)));
      const body = { part, cells: part === "layer" ? [] : this.draft.cells() };
      const question = JSON.stringify([`${query}`, body]);
      if (this.#asked[part] !== question) {
        this.#asked[part] = question;
        this.#answers[part] = this.#fill(query, body, question);
      }
      return this.#answers[part];
    });
  }

  /** The new cells, or nothing if it is refused. Each edit waits for the one before, whose cells it builds on. */
  edit(fields) {
    const query = location.search.slice(1);
    this.#edits = this.#edits.then(async () => {
      await new Promise((resolve) => setTimeout(resolve));
      const answer = await this.#ask(query, { fields, cells: this.draft.cells() });
      Object.assign($("#refusal"), { textContent: answer.error ?? "", hidden: !answer.error });
      if (!answer.error) return answer;
      $("#refusal").scrollIntoView({ block: "nearest" });
    });
    return this.#edits;
  }

  async #clear(part) {
    this.#asked[part] = this.scenes[part] = null;
    Object.assign($(`#${part}`), { ariaBusy: false, textContent: "" });
  }

  #ask(query, body) {
    return fetchJson(`${this.url}&${query}`, body).catch((error) => ({ error: error.message }));
  }

  async #fill(query, body, question) {
    const place = $(body.part === "paths" ? "#entries" : `#${body.part}`);
    place.ariaBusy = true;
    const answer = await this.#ask(query, body);
    if (this.#asked[body.part] !== question) return;
    place.ariaBusy = false;
    this.scenes[body.part] = answer.scene;
    if (body.part === "trial") this.problems = answer.problems ?? [];
    if (answer.error) {
      this.#asked[body.part] = null;
      return place.replaceChildren(element("p", { className: "note note-bad", role: "alert" }, answer.error));
    }
    keepingFocus(() => {
      // The server has escaped every name in it.
      for (const [id, html] of Object.entries(answer.html)) $(`#${id}`).innerHTML = html;
    });
    window.htmx.process(place);
  }
}
