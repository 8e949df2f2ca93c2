"""Pages, exports and pushes follow the protocol and the kind of router that was imported."""

from dataclasses import replace

import pytest

from checker import Intent, Plan
from ospfweb.analysis import submissions
from ospfweb.networks import services
from ospfweb.networks.models import Network
from tests.formats.dumps import cisco
from tests.web.conftest import work

LINKS = {1: {2: 10, 3: 100_000}, 2: {1: 10, 3: 10}, 3: {1: 100_000, 2: 10}}
BIRD = """area 0.0.0.0

\trouter 10.0.0.1
\t\tdistance 0
\t\trouter 10.0.0.2 metric 10

\trouter 10.0.0.2
\t\tdistance 10
\t\trouter 10.0.0.1 metric 10
"""


def isis(level=2, overloaded=()):
    lines = [f"IS-IS Level-{level} Link State Database:", "LSPID  LSP Seq Num  LSP Checksum  LSP Holdtime  ATT/P/OL"]
    for router, neighbours in LINKS.items():
        lines.append(f"0000.0000.000{router}.00-00  0x00000005  0x1A2B  1100  0/0/{int(router in overloaded)}")
        lines += [f"  Metric: {cost}  IS-Extended 0000.0000.000{other}.00" for other, cost in neighbours.items()]
        lines.append(f"  Metric: 0  IP 10.0.0.{router}/32")
    return "\n".join(lines) + "\n"


def stored(person, text, query=""):
    return Network.objects.get(pk=person.api("POST", f"networks/{query}", text).json()["id"])


def avoiding_the_middle(person, network):
    value = services.load(network.live)
    value = replace(value, arcs=tuple(replace(arc, interface=f"Gi0/{arc.head[-1]}") for arc in value.arcs))
    first, middle, last = sorted(value.routers)
    intent = Intent("around", "avoid", sources=(first,), destinations=(last,), nodes=(middle,))
    plan = Plan(value, intents=(intent,), name="Around")
    run = submissions.submit_plan(team=person.team, network=network, author=person.user, value=plan)
    work()
    return run.checked_plan


def test_an_is_is_plan_speaks_of_metrics_and_exports_its_level(alice):
    network = stored(alice, isis(1) + isis(2), "?level=1")
    plan = avoiding_the_middle(alice, network)
    assert "These metrics give the plan" in alice.browser.get(plan.get_absolute_url()).text
    export = alice.browser.get(f"{plan.get_absolute_url()}revisions/1/export/?vendor=bird")
    assert export.context["vendor"] == "ios"
    assert "bird" not in export.context["vendors"]
    assert " level-1\n" in export.context["page"][0].apply


def test_the_cron_line_follows_the_import(alice):
    bird, level_one = stored(alice, BIRD), stored(alice, isis(1))
    page = alice.browser.get(f"{bird.get_absolute_url()}settings/").text
    assert "birdc show ospf state" in page
    assert "| curl" in page
    assert "vtysh" not in page
    page = alice.browser.get(f"{level_one.get_absolute_url()}settings/").text
    assert "show isis database" in page
    assert "/revisions/?level=1" in page
    assert alice.api("GET", f"networks/{bird.pk}/").json()["platform"] == "bird"


def test_a_link_can_offer_a_token_that_may_write(alice):
    assert alice.browser.get("/account/tokens/?write").context["form"]["access"].value() == "write"


@pytest.mark.parametrize(
    ("text", "query", "cause"),
    [(cisco(), "", "it runs OSPF, and the live network runs IS-IS"), (isis(1), "?level=1", "it is level 1")],
    ids=["protocol", "level"],
)
def test_a_push_of_another_protocol_or_level_is_refused(alice, text, query, cause):
    network = stored(alice, isis())
    answer = alice.api("POST", f"networks/{network.pk}/revisions/{query}", text)
    assert answer.status_code == 409
    assert cause in answer.text


def test_a_router_that_becomes_overloaded_is_a_new_state(alice):
    network = stored(alice, isis())
    assert alice.api("POST", f"networks/{network.pk}/revisions/", isis(overloaded={2})).status_code == 201
    network.refresh_from_db()
    assert [node.id for node in services.load(network.live).nodes if node.no_transit] == ["0000.0000.0002"]
