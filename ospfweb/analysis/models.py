from typing import Any

from django.db import models

from ospfweb.networks.models import NetworkRevision
from ospfweb.plans.models import Plan, PlanRevision
from ospfweb.teams.models import TeamOwned, User


class Run(TeamOwned):
    """A plan revision checked against a network revision.

    `attempts` also fences workers: only the holder of the present attempt may write to a running run.
    """

    TEAM = "plan__team__"

    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"
        CANCELLED = "cancelled"

    class Trigger(models.TextChoices):
        EDIT = "edit"
        MANUAL = "manual"
        SCHEDULE = "schedule"
        NETWORK = "network"

    # These check a revision on the network that it was saved with; the others, on the network as it is now.
    OWN_TRIGGERS = (Trigger.EDIT, Trigger.MANUAL)
    ACTIVE = (State.QUEUED, State.RUNNING)

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="runs")
    revision = models.ForeignKey(PlanRevision, models.CASCADE, related_name="runs")
    network_revision = models.ForeignKey(NetworkRevision, models.RESTRICT, related_name="runs")
    trigger = models.CharField(max_length=10, choices=Trigger)
    requested_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    stage = models.CharField(max_length=100, blank=True)
    progress = models.FloatField(default=0)
    stage_times = models.JSONField(default=list)
    verdict = models.CharField(max_length=10, blank=True)
    error = models.TextField(blank=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    worker = models.CharField(max_length=255, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)
    started_at = models.DateTimeField(null=True)
    heartbeat_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"Run {self.pk}"

    def get_absolute_url(self) -> str:
        return f"{self.revision.get_absolute_url()}?run={self.pk}"

    def fix(self, fix_id: str) -> dict[str, Any] | None:
        return next((fix for fix in (self.result or {}).get("fixes", []) if fix["id"] == fix_id), None)

    @property
    def active(self) -> bool:
        return self.state in self.ACTIVE

    @property
    def outcome(self) -> str:
        return self.verdict or self.state

    @property
    def found(self) -> "Findings | None":
        return getattr(self, "findings", None)

    @property
    def result(self) -> dict[str, Any] | None:
        return self.found.result if self.found else None


class Findings(models.Model):
    """A run's large documents, kept apart so that lists and heartbeats never touch them."""

    run = models.OneToOneField(Run, models.CASCADE, primary_key=True, related_name="findings")
    result = models.JSONField(null=True)
    drift = models.JSONField(null=True)
    drift_count = models.PositiveIntegerField(null=True)

    def __str__(self) -> str:
        return f"Findings of run {self.run_id}"
