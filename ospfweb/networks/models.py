from datetime import datetime

from django.db import models
from django.db.models.functions import Coalesce
from django.urls import reverse

from checker.core.areas import area_title
from checker.core.protocols import PROTOCOLS, Protocol
from checker.prose.wording import listing
from ospfweb.errors import Refused
from ospfweb.teams import activity
from ospfweb.teams.models import Team, TeamOwned, User


class Kept(TeamOwned):
    """A plan or a network: named, revised, archived rather than changed away, and followed in the audit log."""

    name = models.TextField()
    newest_number = models.PositiveIntegerField(default=0)
    created_at = models.DateTimeField(auto_now_add=True)
    archived_at = models.DateTimeField(null=True)
    team_id: int

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse(str(self._meta.model_name), args=[self.pk])

    def require_active(self) -> None:
        if self.archived_at:
            raise Refused(f"The {self._meta.model_name} {self.name} is archived. Restore it first.")

    def log(self, actor: User | None, action: str, text: str, path: str | None = None) -> None:
        kind = str(self._meta.model_name)
        about = {kind: self.pk, "path": self.get_absolute_url() if path is None else path}
        activity.record(self.team_id, actor, f"{kind}.{action}", text, **about)


class Network(Kept):
    """`names` holds the fields of `Names`, `capacities` those set by hand, and `positions` the dragged map.

    All three apply to every revision.

    The live revision is what the routers run, as far as we were told. The newest may have come with a plan instead.
    `refusal` says why the last push was turned away, and is empty once one is accepted.
    `protocol` is that of the live revision, and `platform` the kind of router whose database was last imported.
    The expected revision has the costs that rollouts have made, or are making, and that no import has shown yet.
    `is_unsettled` says that its costs or its plans in force have changed, and that what rests on them must follow.
    `areas_seen` has the time at which each area of a domain was last read, and `table_audits` how our routes compared
    with those that each router last printed. `speeds` are the capacities that routers have told, by arc.
    `lacks` says for each area, or for "" if it is one, which kinds of LSA the last database left as they were.
    `areas_behind` has those whose summaries tell of a change, each with the areas of the database that showed it.
    `sequences` has the sequence numbers of the LSAs that a collector has brought, and when it last did.
    """

    team = models.ForeignKey(Team, models.CASCADE, related_name="networks")
    names = models.JSONField(default=dict)
    capacities = models.JSONField(default=dict)
    positions = models.JSONField(default=dict)
    live_number = models.PositiveIntegerField(default=1)
    refusal = models.TextField(blank=True)
    refused_at = models.DateTimeField(null=True)
    revalidated_number = models.PositiveIntegerField(default=1)
    last_seen_at = models.DateTimeField(null=True)
    stale_after_hours = models.PositiveIntegerField(null=True)
    stale = models.BooleanField(default=False)
    protocol = models.CharField(max_length=20, default="ospfv2")
    platform = models.CharField(max_length=20, blank=True)
    expected_number = models.PositiveIntegerField(null=True)
    is_unsettled = models.BooleanField(default=False)
    areas_seen = models.JSONField(default=dict)
    table_audits = models.JSONField(default=dict)
    speeds = models.JSONField(default=dict)
    lacks = models.JSONField(default=dict)
    areas_behind = models.JSONField(default=dict)
    sequences = models.JSONField(default=dict)

    @property
    def terms(self) -> Protocol:
        return PROTOCOLS[self.protocol]

    @property
    def newest(self) -> "NetworkRevision":
        return self.revisions.get(number=self.newest_number)

    @property
    def live(self) -> "NetworkRevision":
        return self.revisions.get(number=self.live_number)

    @property
    def current_number(self) -> int:
        return self.expected_number or self.live_number

    @property
    def current(self) -> "NetworkRevision":
        """What new work starts from."""
        return self.revisions.get(number=self.current_number)

    @property
    def failing_sources(self) -> "models.QuerySet[Source]":
        return self.sources.filter(is_failing=True).order_by("name")

    @property
    def doubts(self) -> list[str]:
        """What the pushes have left as it was stored, though it may no longer be so."""
        sentences = list(dict.fromkeys(self.lacks.values()))
        if self.areas_behind:
            names = listing(map(area_title, sorted(self.areas_behind)))
            sentences.append(f"The summaries show changes in {names}. Those wait for a database from there.")
        return sentences

    def unsettle(self) -> None:
        Network.objects.filter(pk=self.pk).update(is_unsettled=True)


class NetworkRevision(TeamOwned):
    """Topology and deployed costs, never changed. Bounds on costs belong to plans.

    One that is `from_plan` was never live: it holds the network of a plan that was saved with another than ours,
    or, if it `is_expected`, the costs that a rollout leads to.
    Its prefixes are kept apart, under `prefix_digest`. That alone is renewed, while no plan rests on what differs.
    """

    TEAM = "network__team__"

    network = models.ForeignKey(Network, models.CASCADE, related_name="revisions")
    number = models.PositiveIntegerField()
    document = models.JSONField()
    digest = models.CharField(max_length=64)
    prefix_digest = models.CharField(max_length=64, blank=True)
    router_count = models.PositiveIntegerField()
    arc_count = models.PositiveIntegerField()
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    message = models.TextField(blank=True)
    notices = models.JSONField(default=list)
    from_plan = models.BooleanField(default=False)
    is_expected = models.BooleanField(default=False)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["network", "number"], name="network_revision_number")]

    def __str__(self) -> str:
        return f"{self.network}, revision {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("network-revision", args=[self.network_id, self.number])

    @property
    def _same_content(self) -> "models.QuerySet[NetworkRevision]":
        digests = {"digest": self.digest, "prefix_digest": self.prefix_digest}
        return NetworkRevision.objects.filter(network=self.network_id, **digests)

    @property
    def matches_live(self) -> bool:
        return self._same_content.filter(number=models.F("network__live_number")).exists()

    @property
    def is_current(self) -> bool:
        """Whether it has what new work starts from."""
        return self._same_content.filter(number=Coalesce("network__expected_number", "network__live_number")).exists()

    @property
    def links_shown_at(self) -> datetime:
        """A revision that changes only prefixes is no news of the costs: it may be an edit by hand."""
        if not self.prefix_digest:
            return self.created_at
        history = NetworkRevision.objects.filter(network=self.network_id, from_plan=False, number__lt=self.number)
        last_other = history.exclude(digest=self.digest).aggregate(last=models.Max("number"))["last"] or 0
        alike = history.filter(number__gt=last_other).order_by("number")
        return alike.values_list("created_at", flat=True).first() or self.created_at

    @property
    def is_imagined(self) -> bool:
        return self.from_plan and not self.is_expected


class PrefixSet(models.Model):
    """The prefixes that some of a network's revisions share. Never changed."""

    network = models.ForeignKey(Network, models.CASCADE, related_name="prefix_sets")
    digest = models.CharField(max_length=64)
    announcements = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["network", "digest"], name="prefix_set_digest")]

    def __str__(self) -> str:
        return f"Prefixes of {self.network}"


class TrafficMatrix(TeamOwned):
    """A named series of demands. The default one serves every plan and what-if that has none of its own.

    One that `is_partial` has only some demands, which stay fixed when the others are deduced from counters.
    """

    TEAM = "network__team__"

    network = models.ForeignKey(Network, models.CASCADE, related_name="matrices")
    name = models.CharField(max_length=200)
    is_default = models.BooleanField(default=False)
    is_partial = models.BooleanField(default=False)
    newest_number = models.PositiveIntegerField(default=0)

    class Meta:
        verbose_name_plural = "traffic matrices"
        constraints = [models.UniqueConstraint(fields=["network", "name"], name="traffic_matrix_name")]

    def __str__(self) -> str:
        return self.name

    @property
    def newest(self) -> "TrafficRevision":
        return self.revisions.defer("demands").get(number=self.newest_number)


class CounterSample(models.Model):
    """The counters of one moment, matched to the network of that time. `total` is the sum of their demands.

    One that does not add up is the busy hour only while there is no other.
    """

    network_revision = models.ForeignKey(NetworkRevision, models.CASCADE, related_name="samples")
    counters = models.JSONField()
    total = models.FloatField()
    adds_up = models.BooleanField(default=True)
    taken_at = models.DateTimeField()
    pushed_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Counters of {self.time}"

    @property
    def time(self) -> str:
        return f"{self.taken_at:%Y-%m-%d %H:%M} UTC"


class TrafficRevision(TeamOwned):
    """Never changed. `demands` lists [from, to, rate], and `total` is their sum in Mbit/s.

    Those that are deduced from a `sample` of counters are an estimate too.
    """

    TEAM = "matrix__network__team__"

    matrix = models.ForeignKey(TrafficMatrix, models.CASCADE, related_name="revisions")
    number = models.PositiveIntegerField()
    demands = models.JSONField()
    digest = models.CharField(max_length=64)
    demand_count = models.PositiveIntegerField()
    total = models.FloatField()
    is_estimate = models.BooleanField(default=False)
    sample = models.ForeignKey(CounterSample, models.RESTRICT, null=True, related_name="deductions")
    notices = models.JSONField(default=list)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["matrix", "number"], name="traffic_revision_number")]

    def __str__(self) -> str:
        return f"{self.matrix}, revision {self.number}"

    @property
    def is_deduced(self) -> bool:
        return self.sample_id is not None


class Source(models.Model):
    """A router or a Prometheus that a collector reads. `error` is the last one, even if a success has followed."""

    network = models.ForeignKey(Network, models.CASCADE, related_name="sources")
    name = models.CharField(max_length=255)
    succeeded_at = models.DateTimeField(null=True)
    failed_at = models.DateTimeField(null=True)
    error = models.TextField(blank=True)
    is_failing = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["network", "name"], name="source_name")]

    def __str__(self) -> str:
        return self.name


class Layout(models.Model):
    """Where a revision's nodes are drawn. Worked out on first use, and safe to delete."""

    revision = models.OneToOneField(NetworkRevision, models.CASCADE, primary_key=True)
    positions = models.JSONField()

    def __str__(self) -> str:
        return f"Layout of {self.revision}"
