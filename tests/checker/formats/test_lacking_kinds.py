"""Output that lacks a kind of LSA. What was not printed stays, and what was printed as empty goes."""

import re

import pytest

from checker.formats.lsdb import Database
from checker.formats.lsdb.records import IS_ABR, IS_ASBR
from tests.checker.formats import ospfv2_dumps, test_prefix_lsas
from tests.checker.formats.loading import load
from tests.checker.formats.test_domains import R1, R5, RECORDED
from tests.formats import dumps

KINDS = {"summaries": 2, "ASBR summaries": 3, "externals": 4, "NSSA externals": 5}
BOTH = IS_ABR | IS_ASBR


def flags(text):
    database = Database()
    database.read(text)
    return {(lsa.area, lsa.id): lsa.bits & BOTH for dump in database.dumps for lsa in dump.lsas if lsa.is_router}


def by_command(text):
    return re.split(r'(?m)^(?= +OSPF Router with ID|\{ "routerId)', text)[1:]


def without(text, kind):
    return "".join(part for number, part in enumerate(by_command(text)) if number != KINDS[kind])


def lacks(imported):
    return [notice for notice in imported.notices if notice.startswith("The output has no")]


def externals(imported):
    return [one for one in imported.plan.network.prefixes.announcements if one.is_external]


@pytest.mark.parametrize("router", ["r1", "r5"])
def test_frrs_text_has_the_flags_of_its_json(router):
    read = flags(RECORDED[f"ospfv2-{router}"])
    assert read == flags(RECORDED[f"ospfv2-json-{router}"])
    assert {IS_ABR, IS_ASBR, BOTH} <= set(read.values())


@pytest.mark.parametrize(
    ("text", "plain", "flagged"),
    [
        (dumps.cisco(), "Number of Links", "Area Border Router\n  AS Boundary Router\n  Number of Links"),
        (dumps.cisco(), "Number of Links", "Area border router\n  AS boundary router\n  Number of Links"),
        (dumps.junos(), "bits 0x0", "bits 0x3"),
        (ospfv2_dumps.openbsd(), "*|*|*|*|*|-|-|-", "*|*|*|*|*|-|E|B"),
        (ospfv2_dumps.mikrotik(), "bits=", "bits=E|B"),
        (RECORDED["ospfv3-r1"], "Bits: -------B", "Bits: ------EB"),
    ],
    ids=["ios", "nxos", "junos", "openbsd", "mikrotik", "frr-ospfv3"],
)
def test_the_flags_of_other_routers(text, plain, flagged):
    assert BOTH not in flags(text).values()
    assert BOTH in flags(text.replace(plain, flagged)).values()


@pytest.mark.parametrize(("kind", "area"), [*zip(KINDS, "0003", strict=True), ("externals", "all")])
def test_a_first_import_names_the_kind_that_it_lacks(kind, area):
    assert not lacks(load(R1, area=area))
    (notice,) = lacks(load(without(R1, kind), area=area))
    assert notice.startswith(f"The output has no {kind}, though")
    assert "show ip ospf database nssa-external" in notice


@pytest.mark.parametrize("text", [R1, RECORDED["ospfv2-json-r1"]], ids=["text", "json"])
@pytest.mark.parametrize(("kind", "area"), [*zip(KINDS, "0003", strict=True), *((kind, "all") for kind in KINDS)])
def test_a_later_import_keeps_the_kind_that_it_lacks(text, kind, area):
    earlier = load(text, area=area).plan.network
    imported = load(without(text, kind), area=area, like=earlier)
    assert imported.plan.network == earlier
    assert lacks(imported) == [imported.doubts.lack]
    assert imported.doubts.lack.startswith(f"The output has no {kind}, so")


@pytest.mark.parametrize("commands", [2, 3, 4, 5])
def test_one_routers_whole_output_does_not_stand_in_for_anothers(commands):
    earlier = load(R1, R5, area="all").plan.network
    imported = load("".join(by_command(R1)[:commands]), R5, like=earlier)
    assert imported.plan.network == earlier
    assert "NSSA externals" in imported.doubts.lack


def test_the_last_external_goes_though_its_router_stays_an_asbr():
    emptied = re.sub(r"(?s)(AS External Link States).*?(?=\n +OSPF Router)", r"\1\n", R1)
    imported = load(emptied, like=load(R1).plan.network)
    assert (externals(imported), lacks(imported)) == ([], [])


@pytest.mark.parametrize(
    ("more", "is_kept"),
    [("", True), ("r1#show ip ospf database external\n", False), ("TITLE" * 6, False)],
    ids=["not asked for", "command", "titles"],
)
def test_ios_has_no_heading_for_an_empty_kind(more, is_kept):
    title = re.search(r"OSPF Router with ID.*\n", dumps.cisco())[0]
    earlier = load(test_prefix_lsas.cisco()).plan.network
    assert bool(externals(load(dumps.cisco() + more.replace("TITLE", title), like=earlier))) == is_kept


def test_a_domain_of_ospfv3_keeps_the_prefixes_that_were_not_printed():
    text = RECORDED["ospfv3-r1"]
    earlier = load(text, area="all").plan.network
    lsas = re.split(r"(?m)^(?=Age:| +Area Scoped)", text.partition("        I/F Scoped")[0])
    routers_only = "".join(lsa for lsa in lsas if not re.match(r"Age:.*Type: In", lsa))
    imported = load(routers_only, like=earlier)
    assert imported.plan.network == earlier
    assert "no prefixes" in imported.doubts.lack
