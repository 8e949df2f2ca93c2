"""Replies of Prometheus's HTTP API, from an imitation on loopback. The lab has the real one."""

from urllib.parse import parse_qs

import pytest

from ospfweb.collector.config import read_config
from ospfweb.collector.errors import Failed
from ospfweb.collector.prometheus import read_counters
from tests.loopback import serving


def series(interface, value, **more):
    return {"metric": {"instance": "oslo", "ifName": interface, **more}, "value": [0, value]}


def success(*result, **more):
    return 200, {}, {"status": "success", "data": {"result": result}, **more}


def read(answer, more=""):
    with serving(lambda path, _, body: answer(path, parse_qs(body.decode()))) as port:
        text = f'dashboard = "http://127.0.0.1"\nnetwork = 1\n[prometheus]\nurl = "http://127.0.0.1:{port}"\n{more}'
        return read_counters(read_config(text, None).prometheus)


def test_a_partial_reply_is_used_and_says_so():
    def answer(_, form):
        if "ifHCIn" in form["query"][0]:
            return success(series("a,b", "1200"), series("c", "NaN"), warnings=["a store is down"])
        return success(series("c", "5.5"))

    report = read(answer)
    assert report["counters"].splitlines()[1:] == ['oslo,"a,b",1200.0000,', "oslo,c,,5.5000"]
    assert report["notices"] == ["Prometheus warns that its reply may be partial: a store is down"]
    assert report["is_partial"]


def test_a_port_with_no_rate_keeps_its_row():
    report = read(lambda *_: success(series("a", "1"), series("b", "NaN")))
    assert (report["counters"].split()[-1], report["is_partial"]) == ("oslo,b,,", False)


@pytest.mark.parametrize("odd", [[series("", "5")], [series("b", "5", job="x"), series("b", "6", job="y")]])
def test_an_odd_series_is_skipped_and_leaves_its_routers_edge_unknown(odd):
    report = read(lambda *_: success(series("a", "1"), *odd))
    rows = set(report["counters"].splitlines()[1:])
    assert rows - {"oslo,b,,"} == {"oslo,a,1.0000,1.0000", "oslo,(unknown),,"}
    assert "are skipped: oslo" in report["notices"][0]


def test_a_series_of_no_router_leaves_every_edge_unknown():
    assert read(lambda *_: success(series("a", "1"), series("b", "1", instance="")))["is_partial"]


def test_the_busiest_time_of_a_period_is_asked_for_with_few_enough_steps():
    def answer(path, form):
        if path.endswith("query_range"):
            assert (int(form["end"][0]) - int(form["start"][0])) / int(form["step"][0]) <= 11_000
            return success({"values": [[600, "9"], [1200, "10"], [1800, "+Inf"]]})
        return success(series("a", form["time"][0]))

    report = read(answer, 'busiest_of = "90d"')
    assert (report["at"], report["counters"].split()[-1]) == ("1970-01-01T00:20:00+00:00", "oslo,a,1200.0000,1200.0000")


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (success(), "No series matches 8 . rate"),
        ((503, {}, {"status": "error", "errorType": "timeout", "error": "too slow"}), r"\(timeout\): too slow"),
        ((302, {"Location": "/elsewhere"}, "moved"), "status 302, and no JSON"),
        ((200, {}, {"hello": 1}), "not one of Prometheus's"),
        (success(series("a", "1", job="x"), series("a", "1", job="y")), "Several series"),
        (success({"metric": {"instance": "oslo", "device": "a"}}), "Set interface_label to one of: instance, device"),
    ],
)
def test_failures_say_what_to_do(reply, cause):
    with pytest.raises(Failed, match=cause):
        read(lambda *_: reply)
