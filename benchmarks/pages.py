"""How much longer the main pages take on hundreds of routers than on GÉANT, in a browser, and a click on its map."""

import shutil
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any

from playwright.sync_api import Page, sync_playwright

from benchmarks.installation import installed, until
from benchmarks.instances import middle_sized
from benchmarks.measure import Table, median
from checker import Intent, Network, Plan, plan_to_document
from checker.examples import geant_compatible

REPEATS = 11
PASSWORD = "only for the benchmark"
LINKS_OF_A_DRAINED_ROUTER = 3
PAGES = {"Plan": "revisions/1/", "Review": "revisions/2/", "Diff": "diff/"}
CLICKS = {"A router": "node", "A link": "edge.link"}
PAUSE_MS = 700
TIME_A_CLICK = """async ([selector, share]) => {
    const all = document.querySelector("[data-map]").map.cy.elements(selector);
    const panel = document.querySelector("#selection");
    const answered = new Promise((resolve) => new MutationObserver(resolve).observe(panel, { childList: true }));
    const start = performance.now();
    all[Math.floor(share * all.length)].emit("tap");
    await answered;
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    return performance.now() - start;
}"""


def pages() -> None:
    title, mesh = middle_sized()
    with tempfile.TemporaryDirectory() as folder, installed(Path(folder)) as made, sync_playwright() as playwright:
        site = made.start()
        page = playwright.chromium.launch(
            executable_path=shutil.which("chromium-headless-shell") or shutil.which("chromium")
        ).new_page(base_url=site.url)
        _sign_up(page, site.link)
        small, large = (_in_review(site, network) for network in (geant_compatible().network, mesh))
        table = Table(f"Pages of {title}, until their text is shown", ["Page", "GÉANT", "Large", "Ratio", "Target"])
        for name, path in PAGES.items():
            on_small, on_large = (_milliseconds(page, f"/plans/{plan}/{path}") for plan in (small, large))
            target = table.target(f"{name} at most 2×", on_large <= 2 * on_small)
            table.row(name, f"{on_small:.0f} ms", f"{on_large:.0f} ms", f"{on_large / on_small:.1f}×", target)
        _clicks(page, [site.api("GET", f"plans/{plan}/")["network"] for plan in (small, large)])


def _clicks(page: Page, networks: list[int]) -> None:
    table = Table("A click on the map, until its answer is painted", ["Click", "GÉANT", "Large", "Ratio", "Target"])
    for name, selector in CLICKS.items():
        on_small, on_large = (_click_milliseconds(page, network, selector) for network in networks)
        target = table.target(f"{name} at most 2×", on_large <= 2 * on_small)
        table.row(name, f"{on_small:.0f} ms", f"{on_large:.0f} ms", f"{on_large / on_small:.1f}×", target)


def _click_milliseconds(page: Page, network: int, selector: str) -> float:
    page.goto(f"/networks/{network}/")
    page.wait_for_selector("[data-map][data-ready]")
    times = []
    for number in range(REPEATS):
        page.wait_for_timeout(PAUSE_MS)
        times.append(page.evaluate(TIME_A_CLICK, [selector, number / REPEATS]))
    return median(times)


def _sign_up(page: Page, link: str) -> None:
    """As the user whose token the installation's API calls carry."""
    page.goto(link)
    page.locator("[name=username]").fill("ann")
    for field in page.locator("[type=password]").all():
        field.fill(PASSWORD)
    page.locator("main form button").click()
    page.wait_for_url("/")


def _in_review(site: Any, network: Network) -> int:
    """A plan whose first revision drains one router, and whose second, which is proposed, drains two."""
    routers = [router for router in network.routers if len(network.arcs_at(router)) == 2 * LINKS_OF_A_DRAINED_ROUTER]
    drains = tuple(Intent(f"drain {router}", "drain", nodes=(router,)) for router in routers[:2])
    first = Plan(network, intents=drains[:1], name="Drains")
    plan = site.api("POST", "plans/", plan_to_document(first))["id"]
    site.api("POST", f"plans/{plan}/revisions/?parent=1", plan_to_document(replace(first, intents=drains)))

    def is_idle() -> bool:
        return all(run["state"] == "done" for run in site.api("GET", f"plans/{plan}/runs/")["results"])

    until(is_idle)
    site.api("POST", f"plans/{plan}/revisions/2/review/", {"action": "propose"})
    until(is_idle)
    return plan


def _milliseconds(page: Page, path: str) -> float:
    times = []
    for _ in range(REPEATS):
        page.goto(path)
        page.wait_for_selector("[data-map][data-ready]")
        times.append(page.evaluate("performance.getEntriesByType('navigation')[0].domInteractive"))
    return median(times)
