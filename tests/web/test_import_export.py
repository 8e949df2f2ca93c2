from dataclasses import replace

from django.core.files.uploadedfile import SimpleUploadedFile

from checker import read_plan
from checker.examples import paper_section_7
from ospfweb.networks.models import Network
from ospfweb.plans.models import Plan
from tests.formats.dumps import ROUTERS, cisco
from tests.web.conftest import work

DETOUR = {"name": "Detour", "paths": "10.0.0.1 [10.1.0.5] > 10.0.0.2", "routing": False}


def imported(alice):
    return alice.api("POST", "networks/?name=Core", cisco()).json()["id"]


def test_a_preview_shows_notices_and_stores_nothing(alice):
    assert "far end lists none back" in alice.browser.post("/networks/import/", {"text": cisco()}).text
    assert len(alice.api("POST", "imports/?routing=true", cisco()).json()["plan"]["sp_graphs"]) == 4
    assert not Network.objects.exists()


def test_a_refused_import_keeps_the_text(alice):
    page = alice.browser.post("/networks/import/", {"text": "from,to,cost\nA,B,ten", "save": 1})
    assert (page.status_code, "line 2" in page.text, "A,B,ten" in page.text) == (400, True, True)


def test_several_files_by_form_and_by_api_and_an_unchanged_push(alice):
    def files():
        return [SimpleUploadedFile("a", cisco(lans={}).encode()), SimpleUploadedFile("b", cisco(routers={}).encode())]

    alice.browser.post("/networks/import/", {"files": files(), "name": "Core", "save": 1})
    path = f"/api/v1/networks/{Network.objects.get(name='Core').pk}/revisions/"
    answer = alice.browser.post(path, {"file": files()}, headers={"Authorization": f"Bearer {alice.secret}"})
    assert (answer.status_code, answer.json()["revision"]) == (200, 1)


def test_names_reach_the_export_and_survive_the_next_import(alice):
    network = imported(alice)
    run = alice.api("POST", f"networks/{network}/plans/", DETOUR).json()["run"]
    work()
    assert alice.api("GET", f"runs/{run}/export/?format=junos")["X-Manual-Changes"] == "1"
    alice.browser.post(f"/networks/{network}/names/", {"router 10.0.0.1": "Oslo", "text": "10.1.0.5 ge-0/0/7"})
    exported = alice.api("GET", f"runs/{run}/export/?format=junos&router=Oslo")
    assert "set protocols ospf area 0.0.0.0 interface ge-0/0/7 metric 4\n" in exported.text

    changed = cisco(ROUTERS | {"10.0.0.4": [("t", "10.3.0.4", "10.3.0.4", 77)]})
    assert alice.api("POST", f"networks/{network}/revisions/", changed).status_code == 201
    newest = alice.api("GET", f"networks/{network}/revisions/2/").json()
    assert newest["nodes"][0] == {"id": "10.0.0.1", "name": "Oslo"}
    assert "changed since" in alice.browser.get(f"{Plan.objects.get().newest.get_absolute_url()}export/").text


def test_an_exported_plan_uploads_again_without_a_new_network_revision(alice):
    network = imported(alice)
    alice.browser.post(f"/networks/{network}/plan/", {"name": "Today", "routing": "on"})
    alice.api("PATCH", f"networks/{network}/names/", {"routers": {"10.0.0.2": "Bergen"}})
    plan = Plan.objects.get()
    exported = read_plan(alice.browser.get(f"{plan.newest.get_absolute_url()}export/?download=json").content)
    assert alice.save(exported, plan).result["changes"] == []
    assert plan.network.revisions.count() == 1


def test_a_conflict_has_no_configuration_and_a_name_stays_out_of_headers(alice):
    run = alice.save(replace(paper_section_7(), name='x"\r\nSet-Cookie: a'))
    assert alice.api("GET", f"runs/{run.pk}/export/?format=ios").status_code == 400
    header = alice.api("GET", f"runs/{run.pk}/export/?format=graphml")["Content-Disposition"]
    assert header == 'attachment; filename="x-set-cookie-a-r1.graphml"'
