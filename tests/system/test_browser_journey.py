"""A plan of frozen routing, from a pasted database to an alert."""

from playwright.sync_api import expect

from benchmarks.installation import until
from tests.formats.dumps import cisco
from tests.loopback import serving
from tests.system.conftest import assert_accessible, button, freeze_routing, propose_and_approve, wait_for_the_map

LINKS = [(1, 2, 10), (2, 4, 10), (1, 3, 10), (3, 4, 20), (4, 5, 10), (3, 6, 10), (5, 6, 30)]


def database(links):
    routers = {}
    for one, other, cost in links:
        for near, far in ((one, other), (other, one)):
            link = ("p", f"10.0.0.{far}", f"10.{one}.{other}.{1 + (near > far)}", cost)
            routers.setdefault(f"10.0.0.{near}", []).append(link)
    return cisco(routers, {})


def test_from_a_routers_database_to_an_alert(site, page):
    page.goto("/networks/import/")
    page.get_by_label("Paste a link-state").fill(database(LINKS))
    expect(page.get_by_text("6 routers, 7 links")).to_be_visible()
    page.get_by_label("Name of the network").fill("Backbone")
    assert_accessible(page)
    button(page, "Save").click()
    freeze_routing(page)
    plan = page.url.split("?")[0]
    (stored,) = site.api("GET", "plans/")["results"]
    revisions = f"networks/{stored['network']}/revisions/"

    page.get_by_role("link", name="Edit", exact=True).click()
    wait_for_the_map(page)
    page.get_by_label("Destination").select_option("to 10.0.0.5")
    page.get_by_label("Path", exact=True).fill("10.0.0.1 > 10.0.0.3 > 10.0.0.4 > 10.0.0.5")
    button(page, "Set path").click()
    expect(page.locator("#wishes")).to_contain_text("10.0.0.1 via 10.0.0.3")
    assert_accessible(page)
    button(page, "Save and check").click()
    expect(button(page, "Apply this fix").first).to_be_visible()
    expect(page.locator("progress")).to_have_count(0)
    assert_accessible(page)
    button(page, "Apply this fix").first.click()
    expect(page.get_by_text("These costs give the plan")).to_be_visible()
    propose_and_approve(page)
    button(page, "Mark as deployed").click()
    expect(page.get_by_text("Deployed: revision 3")).to_be_visible()
    page.get_by_role("link", name="Router configuration").click()
    expect(button(page, "Use these names")).to_be_visible()
    for number, field in enumerate(page.get_by_role("form", name="Name the interfaces").get_by_role("textbox").all()):
        field.fill(f"Gi0/{number}")
    button(page, "Use these names").click()
    expect(page.locator("pre").first).to_contain_text("ip ospf cost")
    assert_accessible(page)

    alerts = []
    with serving(lambda _, __, body: alerts.append(body) or (200, {}, {})) as port:
        page.goto(f"/teams/{site.team}/alerts/")
        page.get_by_label("Address").fill(f"http://127.0.0.1:{port}/")
        button(page, "Add channel").click()
        button(page, "Send a test").click()
        expect(page.get_by_text("HTTP 200")).to_be_visible()
        page.goto(f"{plan}settings/")
        page.get_by_label("Re-validate").select_option("Daily at 06:00")
        page.get_by_label("Time zone").fill("Europe/Stockholm")
        button(page, "Save schedule").click()
        expect(page.get_by_text("Next run")).to_contain_text("06:00 CE")

        # The routers now have the exported costs, and then somebody changes one by hand.
        run = site.api("GET", f"plans/{stored['id']}/runs/")["results"][0]["id"]
        live = site.api("GET", f"{revisions}1/")
        weights = site.api("GET", f"runs/{run}/")["result"]["weights"]
        for arc in live["arcs"]:
            arc["cost"] = weights[arc["id"]]
        site.api("POST", revisions, live)
        until(lambda: site.api("GET", f"plans/{stored['id']}/schedule/")["status"] == "holds")
        site.api("POST", revisions, database(LINKS).encode())
        assert b"has drifted" in until(lambda: alerts[1:], what="the alert")[0]

    page.goto("/inbox/")
    page.get_by_role("link", name="has drifted").click()
    expect(page.get_by_role("columnheader", name="Routed today")).to_be_visible()
    assert_accessible(page)
    page.get_by_role("link", name="Roll out the repair").click()
    expect(page.get_by_role("region", name="This step")).to_be_visible()
    page.get_by_role("link", name="All at once").click()
    expect(page.locator("pre").first).to_contain_text("ip ospf cost")

    site.api("POST", revisions, database(LINKS[1:]).encode())
    page.goto(f"{plan}")
    expect(page.get_by_text("parts of the network that are gone").first).to_be_visible()
    button(page, "Move the plan onto the live network").click()
    expect(page.get_by_text("Move onto network revision 5")).to_be_visible()
