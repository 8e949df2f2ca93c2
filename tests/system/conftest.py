import os
import shutil
from contextlib import contextmanager

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from benchmarks import installation as empty
from tests.system import servers

PASSWORD = "a long walk to Umeå"
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def require(present, what):
    """Skip where a tool is missing, but never in CI."""
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"this test needs {what}")
    return present


@pytest.fixture
def installation(tmp_path):
    """One that has no database yet."""
    with empty.installed(tmp_path) as made:
        yield made


@pytest.fixture
def migrated_installation(tmp_path):
    with servers.migrated(tmp_path) as made:
        yield made


@pytest.fixture(scope="session")
def shared_site(tmp_path_factory):
    """Each test module's browser logs in as ann, who made her account by the printed link. That works only once."""
    settings = {"OSPFWEB_WEBHOOK_ALLOW": "127.0.0.1", "OSPFWEB_API_RATE": "1000000"}
    with servers.installed(tmp_path_factory.mktemp("shared"), **settings) as made:
        made.start()
        with chromium() as browser, browser.new_context() as context:
            page = context.new_page()
            page.goto(made.link)
            create_account(page, "ann")
            expect(page.get_by_role("heading", name="Plans", exact=True)).to_be_visible()
            made.cookies = context.storage_state()
        made.keeper = made.run("token", "keeper", check=True).stdout.strip()
        yield made


@pytest.fixture(scope="module")
def site(shared_site):
    """Ann is alone in an empty team, whose id is `team`."""
    shared_site.team = servers.move_to_a_new_team(shared_site, shared_site.keeper)
    return shared_site


@contextmanager
def chromium():
    found = filter(
        None, map(shutil.which, ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"))
    )
    path = require(os.environ.get("CHROMIUM") or next(found, None), "Chromium on PATH, or its path in CHROMIUM")
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture(scope="module")
def browser(shared_site):
    """Playwright's event loop must be gone before a later module uses Django's database."""
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="module")
def first_user(site):
    return site.cookies


def create_account(page, name):
    page.get_by_label("User name").fill(name)
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password again").fill(PASSWORD)
    page.get_by_role("button", name="Create account").click()


@pytest.fixture
def open_page(browser, site):
    """Opens browsers whose console errors, and requests to other origins, fail the test."""
    contexts, problems = [], []

    def note_console(message):
        # A form that refuses its input answers 400 or 409, which Chromium logs.
        if message.type == "error" and not any(f"status of {code}" in message.text for code in (400, 409)):
            problems.append(message.text)

    def opened(**options):
        contexts.append(browser.new_context(base_url=site.url, viewport={"width": 1366, "height": 800}, **options))
        page = contexts[-1].new_page()
        page.on("console", note_console)
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on("request", lambda r: r.url.startswith((site.url, "data:", "blob:")) or problems.append(r.url))
        return page

    yield opened
    for context in contexts:
        context.close()
    assert problems == []


@pytest.fixture
def page(open_page, first_user):
    return open_page(storage_state=first_user)


def drawn(page, selector):
    """The ends of the edges that the map draws for a Cytoscape selector."""
    wait_for_the_map(page)
    script = """(selector) => document.querySelector("[data-map]").map.cy.edges(selector)
        .map((edge) => `${edge.source().data("node")}>${edge.target().data("node")}`)"""
    return set(page.evaluate(script, selector))


def tap(page, node):
    """Click a router on the map, with the mouse."""
    page.mouse.click(*on_screen(page, node))


def on_screen(page, node):
    page.wait_for_selector("[data-map][data-ready]")
    page.locator(".map-canvas").scroll_into_view_if_needed()
    script = """(node) => {
        const { map } = document.querySelector("[data-map]");
        const [box, at] = [map.cy.container().getBoundingClientRect(), map.element(node).renderedPosition()];
        return [box.x + at.x, box.y + at.y];
    }"""
    return page.evaluate(script, node)


def wait_for_the_map(page):
    page.wait_for_selector("[data-map][data-ready]")
    expect(page.locator("[aria-busy=true]")).to_have_count(0)


def assert_accessible(page):
    if page.locator("[data-map]").count():
        wait_for_the_map(page)
    violations = Axe().run(page).response["violations"]
    serious = [(v["id"], v["nodes"][0]["html"]) for v in violations if v["impact"] in ("serious", "critical")]
    assert serious == [], page.url


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def look(page, name):
    """With SCREENSHOTS set to a folder, this also takes a picture for the docs."""
    assert_accessible(page)
    if folder := os.environ.get("SCREENSHOTS"):
        page.screenshot(path=f"{folder}/{name}.png")


def wait_for_the_checks(page):
    """Until then, an approval needs a note."""
    expect(page.locator("#checks:not([hx-get])")).to_be_visible()


def propose_and_approve(page):
    button(page, "Propose for review").click()
    expect(button(page, "Approve")).to_be_visible()
    wait_for_the_checks(page)
    button(page, "Approve").click()


def freeze_routing(page):
    """From a network's page, start a plan that holds every route of today."""
    page.get_by_text("Exact paths", exact=True).click()
    page.get_by_role("link", name="freeze today's routing").click()
    page.get_by_label("Freeze today's routing").check()
    button(page, "Create and check").click()
    expect(page.get_by_text("No deployed cost has to change")).to_be_visible()
