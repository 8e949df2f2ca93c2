"""Stored counters as `checker` values, and which of them are worth keeping."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import timedelta
from typing import Any

import cattrs
from django.db.models import QuerySet
from django.utils import timezone

import checker
from checker.counters import Counters, Latest, Measurement
from checker.editing.remains import demands_on
from ospfweb.networks import services, traffic
from ospfweb.networks.models import CounterSample, Network, TrafficRevision

BUSIEST_OF = timedelta(days=7)


def stored_form(counters: Counters) -> dict[str, Any]:
    return asdict(counters)


def measurement_of(sample: CounterSample) -> Measurement:
    counters = cattrs.structure(sample.counters, Counters)
    return Measurement(services.load(sample.network_revision), counters, sample.time)


def behind(used: TrafficRevision | None, network: checker.Network) -> Measurement | None:
    """What the demands were deduced from, if they were, and any counters that have come since."""
    if used is None or used.sample is None:
        return None
    measurement = measurement_of(used.sample)
    newer = traffic.REVISIONS.filter(matrix__network=used.matrix.network_id, sample__taken_at__gt=used.sample.taken_at)
    newest = newer.order_by("-sample__taken_at", "-pk").first()
    if newest is None or newest.sample is None:
        return measurement
    demands = demands_on(network, traffic.demands_of(newest))
    return measurement._replace(latest=Latest(measurement_of(newest.sample), demands, newest.sample.adds_up))


def of_network(network_id: int) -> QuerySet[CounterSample]:
    """The latest first."""
    samples = CounterSample.objects.filter(network_revision__network=network_id)
    return samples.defer("counters").order_by("-taken_at", "-pk")


def latest_and_busiest(network: Network) -> Sequence[CounterSample]:
    """Nothing, if no counters have come."""
    latest = of_network(network.pk).first()
    return (latest, _recent(network).first() or latest) if latest else ()


def prune(network: Network) -> None:
    """The busiest of each day stays for a week, to take over when a busier one grows too old."""
    of_each_day = {sample.pushed_at.date(): sample.pk for sample in _recent(network).reverse()}
    kept = [*of_each_day.values(), *(sample.pk for sample in latest_and_busiest(network))]
    of_network(network.pk).filter(deductions=None).exclude(pk__in=kept).delete()


def _recent(network: Network) -> QuerySet[CounterSample]:
    """The busiest of those that add up first. An old moment that is pushed again and again stays recent."""
    recent = of_network(network.pk).filter(pushed_at__gt=timezone.now() - BUSIEST_OF)
    return recent.order_by("-adds_up", "-total", "-pk")
