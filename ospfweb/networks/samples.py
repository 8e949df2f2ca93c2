"""Stored counters as `checker` values, and which of them are worth keeping."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import timedelta
from typing import Any

import cattrs
from django.db.models import QuerySet
from django.utils import timezone

from checker.counters import Counters, Measurement
from ospfweb.networks import services
from ospfweb.networks.models import CounterSample, Network, TrafficRevision

BUSIEST_OF = timedelta(days=7)


def stored_form(counters: Counters) -> dict[str, Any]:
    return asdict(counters)


def measurement_of(sample: CounterSample) -> Measurement:
    return Measurement(services.load(sample.network_revision), cattrs.structure(sample.counters, Counters))


def behind(traffic: TrafficRevision | None) -> Measurement | None:
    """What the demands were deduced from, if they were."""
    return measurement_of(traffic.sample) if traffic and traffic.sample else None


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
    """The busiest first. An old moment that is pushed again and again stays recent."""
    return of_network(network.pk).filter(pushed_at__gt=timezone.now() - BUSIEST_OF).order_by("-total", "-pk")
