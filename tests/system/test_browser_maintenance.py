"""Two maintenances that overlap, from the first click to the first day's costs."""

import re

from playwright.sync_api import expect

from checker import Plan, plan_to_document
from checker.formats import import_files
from tests.plans import deploy
from tests.system.conftest import assert_accessible, button, look, wait_for_the_checks
from tests.system.test_browser_intents import LINKS, choose_link, link, pick, stored_network

FIRST_DAY = import_files([("links.csv", LINKS)]).plan.network
PLACES = [("Oslo", "Stockholm"), ("Oslo", "Gothenburg")]


class Engineer:
    """Enters the commands that the pages show into `costs`, which stands for the routers."""

    def __init__(self, site, page, name):
        self.site, self.page = site, page
        self.network = stored_network(site, name)
        self.costs = dict(FIRST_DAY.costs)

    def choose(self, tail, head):
        self.page.goto(f"/networks/{self.network}/")
        pick(self.page, tail, head)
        choose_link(self.page, tail, head)

    def take_out(self, tail, head):
        self.choose(tail, head)
        button(self.page, "Maintenance").click()
        button(self.page, "Make this a plan").click()
        wait_for_the_checks(self.page)
        return self.page.url

    def approve(self):
        button(self.page, "Propose for review").click()
        self.page.get_by_label("Note", exact=True).fill("Bergen is a spur anyway")
        button(self.page, "Approve").click()

    def roll_out(self, last_button):
        button(self.page, "Start the rollout").click()
        step = self.page.get_by_role("region", name="This step")
        titles = self.page.locator(".steps-list .me-auto")
        expect(step).to_be_visible()
        for number, title in enumerate(titles.all_inner_texts(), 1):
            expect(step).to_contain_text(f"Step {number} of")
            commands = step.locator("#commands").inner_text()
            interface, cost = re.search(r"interface (\S+)\n.*cost (\d+)", commands).groups()
            (arc,) = (
                arc
                for arc in FIRST_DAY.arcs
                if title.startswith(f"{arc.tail} {interface}") and arc.interface == interface
            )
            self.costs[arc.id] = int(cost)
            button(self.page, "Done, and converged").click()
        button(self.page, last_button).click()

    def push(self):
        document = plan_to_document(Plan(deploy(FIRST_DAY, self.costs)))
        self.site.api("POST", f"networks/{self.network}/revisions/", document)


def test_two_maintenances_end_on_the_first_days_costs(site, page):
    """The earlier one ends first. tests/web/test_endings.py has both orders."""
    engineer, plans = Engineer(site, page, "Works"), []
    for place in PLACES:
        plans.append(engineer.take_out(*place))
        if len(plans) == 2:
            expect(page.locator("[data-check=in_force]")).to_contain_text("It keeps")
            look(page, "checks")
        engineer.approve()
        engineer.roll_out("Mark revision 1 as deployed")
    assert sorted(engineer.costs.values()).count(65534) == 4
    link(page, "Works").click()
    expect(page.get_by_text("No import has shown the new costs yet")).to_be_visible()
    assert_accessible(page)
    engineer.push()

    for plan in plans:
        page.goto(plan)
        button(page, "Put it back").click()
        expect(page.get_by_text("These costs go back")).to_be_visible()
        engineer.approve()
        engineer.roll_out("Mark the plan as ended")
        expect(page.get_by_role("heading", name="This plan has ended")).to_be_visible()
    engineer.push()
    assert engineer.costs == FIRST_DAY.costs
    assert site.api("GET", f"networks/{engineer.network}/")["expected_revision"] is None
