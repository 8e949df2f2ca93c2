from dataclasses import replace

import pytest
from hypothesis import given

from checker import InputError, analyse
from checker.formats import import_files
from tests.formats import dumps
from tests.formats.dumps import LANS, ROUTERS, cisco
from tests.plans import randoms


def load(*texts, **options):
    return import_files([("dump", text) for text in texts], **options)


def costs(imported):
    return sorted(
        (arc.tail[-1], arc.head.removeprefix("10.0.0."), arc.cost) for arc in imported.plan.network.arcs if arc.cost
    )


@pytest.mark.parametrize("dump", [cisco, dumps.junos, dumps.bird, dumps.frr_json])
def test_every_vendor_gives_the_same_network(dump):
    imported = load(dump())
    assert costs(imported) == [
        *[("1", "10.2.0.0/24", 5), ("1", "2", 10), ("1", "2", 30)],
        *[("2", "1", 11), ("2", "1", 31), ("2", "10.2.0.0/24", 6)],
        *[("3", "10.2.0.0/24", 7), ("3", "4", 8), ("4", "3", 9)],
    ]
    assert imported.plan.network.routers == tuple(ROUTERS)
    assert "These links are dropped, as the far end lists none back: 10.0.0.4 > 10.0.0.1." in imported.notices


def test_parallel_links_are_paired_by_address_and_not_by_cost():
    network = load(cisco()).plan.network
    assert network.opposite["10.0.0.1>10.0.0.2@10.1.0.1"] == "10.0.0.2>10.0.0.1@10.1.0.2"


@pytest.mark.parametrize("dump", [cisco, dumps.junos, dumps.bird])
@pytest.mark.parametrize(
    "pager", [" --More-- \b\b\b\b\b   \b\b\b", "---(more 42%)---\r    \r", "\x1b[7m--More--\x1b[m\r\x1b[K"]
)
def test_terminal_noise_and_lost_indentation_change_nothing(dump, pager):
    noisy = "\r\n".join(pager * (number % 3 == 0) + line.strip() for number, line in enumerate(dump().split("\n")))
    assert load(b"\xff\xfd\x18 login: \xe5\r\n" + noisy.encode()).plan == load(dump()).plan


def test_router_and_network_lsas_may_come_in_separate_files():
    assert load(cisco(routers={}), cisco(lans={})).plan == load(cisco()).plan


@pytest.mark.parametrize(("older", "newer"), [("80000005", "80000006"), ("ffffffff", "00000001")])
def test_the_newest_copy_wins_in_either_order(older, newer):
    texts = cisco(sequence=older), cisco({"10.0.0.4": [("t", "10.3.0.4", "10.3.0.4", 77)]}, {}, sequence=newer)
    assert ("4", "3", 77) in costs(load(*texts)) == costs(load(*texts[::-1]))


@pytest.mark.parametrize(
    ("age", "routers"), [("MAXAGE(3601)", 3), ("3600", 3), ("01:00:00", 3), ("5 (DoNotAge)", 4), ("32773", 4)]
)
def test_flushed_lsas_are_dropped(age, routers):
    assert len(load(cisco(), cisco({"10.0.0.4": ROUTERS["10.0.0.4"]}, {}, age=age)).plan.network.routers) == routers


def test_a_lan_needs_both_sides_and_a_flushed_one_is_not_rebuilt():
    assert ("1", "10.2.0.0/24", 5) not in costs(load(cisco(lans=LANS | {"10.2.0.3": ["10.0.0.3", "10.0.0.2"]})))
    assert not load(cisco(), cisco({}, LANS, age="3600")).plan.network.lans


def test_missing_network_lsas_are_made_up_for_and_ids_survive_their_arrival():
    first = load(cisco(lans={}))
    assert any("built from the router LSAs" in notice for notice in first.notices)
    assert load(cisco(), like=first.plan.network).plan.network.arc.keys() == first.plan.network.arc.keys()


def test_areas():
    texts = cisco(), cisco({"10.0.0.8": []}, {}, area="7"), cisco({"10.0.0.9": []}, {}, area="0.0.1.0")
    assert "--area also offers 0.0.0.7 and 0.0.1.0" in load(*texts).notices[0]
    assert load(*texts, area="256").plan.network.routers == ("10.0.0.9",)
    assert load(texts[1]).plan.network.area == "0.0.0.7"
    with pytest.raises(InputError, match=r"choose 0\.0\.0\.7 or 0\.0\.1\.0 with --area"):
        load(*texts[1:])


def test_processes():
    texts = cisco(), cisco({"10.0.0.8": []}, {}, process="1 VRF red")
    with pytest.raises(InputError, match='--process 1 or --process "1 vrf red"'):
        load(*texts)
    assert [len(load(*texts, process=name).plan.network.routers) for name in ("1", "red", "1,red")] == [4, 1, 5]


@pytest.mark.parametrize(
    ("text", "command"),
    [
        ("OSPF Router with ID (1.1.1.1)\nRouter Link States (Area 0)\n1.1.1.1 1.1.1.1 9 0x80000001", "database router"),
        ("OSPF database, Area 0.0.0.0\nRouter *1.1.1.1 1.1.1.1 0x80000001 9 0x22 0xa1c 60", "database extensive"),
        ("Area 0.0.0.0\n Type   LS ID   Router   Sequence   Age  Checksum\n 0001  1.1.1.1", "show ospf state"),
    ],
)
def test_headers_alone_name_the_command_to_run(text, command):
    with pytest.raises(InputError, match=command):
        load(text)


def test_virtual_links_are_pinned():
    plan = load(
        cisco({"1.1.1.1": [("v", "2.2.2.2", "10.1.0.1", 40)], "2.2.2.2": [("v", "1.1.1.1", "10.5.0.1", 40)]}, {})
    ).plan
    assert set(analyse(replace(plan, options=replace(plan.options, objective="min_sum"))).weights.values()) == {40}


@given(randoms)
def test_ids_do_not_depend_on_order_or_on_other_links(random):
    shuffled = {
        router: random.sample(ROUTERS[router], len(ROUTERS[router])) for router in random.sample(list(ROUTERS), 4)
    }
    whole = load(cisco()).plan.network
    assert load(cisco(shuffled)).plan.network == whole
    fewer = {
        router: [link for link in links if link[2] not in ("10.1.0.1", "10.1.0.2")]
        for router, links in shuffled.items()
    }
    assert load(cisco(fewer)).plan.network.costs.items() < whole.costs.items()


@given(randoms)
def test_a_damaged_dump_is_read_or_refused(random):
    text = random.choice([cisco, dumps.junos, dumps.bird, dumps.frr_json])()
    start = random.randrange(len(text))
    try:
        outcome = load(
            text[:start] + random.choice(["", "9", "x", "\n"]) + text[start + random.randrange(300) :]
        ).format
    except InputError as error:
        outcome = error.cause
    assert outcome
