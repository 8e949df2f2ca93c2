"""A check's costs, its plan or its rollout, as a file."""

from dataclasses import replace
from typing import Any

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from checker.exports import Export, export, runbook
from ospfweb.analysis import rollout_proofs, rollouts
from ospfweb.analysis.in_force import plan_of
from ospfweb.analysis.models import Run
from ospfweb.errors import Refused
from ospfweb.plans import loading

LONGEST_NAME = 200


def download(run: Run, format: str, **choices: Any) -> HttpResponse:
    plan = plan_of(run)
    if format == "json" and not run.revalidation:
        plan = loading.load_whole(run.checked_revision)
    exported = export(plan, run.answer.weights, format, **choices)
    parts = []
    if format != exported.extension:
        parts.append(format)
    if choices.get("rollback"):
        parts.append("rollback")
    return _attachment(run, exported, parts)


def download_runbook(run: Run, format: str, *, back_from: int | None = None, **choices: Any) -> HttpResponse:
    steps, going_back = rollouts.steps_of(run), back_from is not None
    if reason := rollout_proofs.disproof(run, going_back=going_back):
        raise Refused(reason)
    parts = [format, "rollout"]
    if back_from is not None:
        steps = steps.back_from(back_from)
        parts = [format, f"back from {back_from}"]
    check = rollouts.check_of(run)
    plan = plan_of(check, run.network_revision) if check else loading.load(run.plan_revision, run.network_revision)
    caveats = ["the utilisations are estimates"] if run.remarks.is_estimate else []
    if rollout_proofs.has_other_links(run, going_back=going_back):
        caveats.append("WARNING: the network has changed since these steps were verified, so they could loop")
    if caveats:
        plan = replace(plan, name=f"{plan.name[:LONGEST_NAME]} ({'; '.join(caveats)})")
    return _attachment(run, runbook(plan, steps, format, **choices), parts)


def _attachment(run: Run, exported: Export, parts: list[str]) -> HttpResponse:
    revision = run.plan_revision
    name = slugify(" ".join([revision.plan.name[:60], f"r{revision.number}", *parts]))
    headers = {
        "Content-Disposition": str(content_disposition_header(True, f"{name}.{exported.extension}")),
        "X-Manual-Changes": str(len(exported.problems)),
        "X-Warnings": str(len(exported.notices)),
    }
    return HttpResponse(exported.text, f"{exported.media_type}; charset=utf-8", headers=headers)
