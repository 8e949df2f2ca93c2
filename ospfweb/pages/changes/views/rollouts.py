"""A rollout, a step at a time."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect, HttpResponseClientRefresh

from checker import InputError
from ospfweb.analysis import rollout_actions, rollouts
from ospfweb.analysis.exports import download_runbook
from ospfweb.analysis.models import ROLLOUT, Run
from ospfweb.errors import Refused
from ospfweb.monitoring import changes
from ospfweb.pages.changes.presenters.rollout_steps import standing, steps_context, way_of
from ospfweb.pages.changes.presenters.vendor_choice import vendor_choice
from ospfweb.pages.forms import errors_as_messages
from ospfweb.pages.networks.lookups import fetch_network
from ospfweb.pages.plans.lookups import fetch_plan, plan_context, revision_of, run_of
from ospfweb.pages.request_values import as_number, parameter, user_of
from ospfweb.reviews import workflow
from ospfweb.teams import access
from ospfweb.teams.models import Role


def rollout_page(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    """A POST plans the rollout. The page sends one by itself where there is none yet."""
    plan = fetch_plan(request, pk, Role.EDITOR if request.method == "POST" else Role.VIEWER)
    revision = revision_of(plan, number)
    check, choice = run_of(request, revision), vendor_choice(request, plan.network)
    context = plan_context(plan, "overview") | choice.context | {"revision": revision, "check": check}
    context["review"] = workflow.review_of(revision)
    try:
        if request.method == "POST":
            rollout_actions.plan_rollout(check=check, author=user_of(request), on_live="on_live" in request.POST)
            return redirect(request.get_full_path())
        rollout = context["run"] = rollouts.rollouts_of(check).first()
        if rollout and rollout.result:
            if wanted := parameter(request, "download"):
                back_from = way_of(request, rollout).back_from
                markdown = wanted == "markdown"
                return download_runbook(rollout, choice.vendor, back_from=back_from, markdown=markdown, **choice.scope)
            context |= steps_context(request, rollout, choice)
            context |= standing(rollout, way_of(request, rollout))
    except (InputError, Refused) as error:
        return render(request, "changes/rollouts/page.html", context | {"error": error}, status=400)
    return render(request, "changes/rollouts/page.html", context)


@require_POST
def start(request: HttpRequest, pk: int) -> HttpResponse:
    rollout = _fetch_rollout(request, pk)
    with errors_as_messages(request):
        changes.start(rollout=rollout, author=user_of(request))
    return redirect(_page_of(request, rollout))


@require_POST
def tick(request: HttpRequest, pk: int) -> HttpResponse:
    rollout = _fetch_rollout(request, pk)
    page = _page_of(request, rollout)
    with errors_as_messages(request):
        done = as_number(request.POST.get("done"))
        if done is None:
            raise InputError("expected the number of a step", "done")
        changes.tick_off(rollout=rollout, done=done, author=user_of(request), going_back="back" in request.GET)
        return redirect(page)
    # Only a whole page shows the refusal.
    return HttpResponseClientRedirect(page) if "HX-Request" in request.headers else redirect(page)


@require_POST
def abandon(request: HttpRequest, pk: int) -> HttpResponse:
    network = fetch_network(request, pk, Role.EDITOR)
    with errors_as_messages(request):
        changes.abandon(network=network, actor=user_of(request))
    return redirect(network)


def follow_network(request: HttpRequest, pk: int) -> HttpResponse:
    """A rollout's page loads itself again once a collector has seen the network change."""
    has_changed = fetch_network(request, pk).live_number != as_number(request.GET.get("shown"))
    return HttpResponseClientRefresh() if has_changed else HttpResponse(status=204)


def _fetch_rollout(request: HttpRequest, pk: int) -> Run:
    return access.fetch(user_of(request), Run.objects.filter(kind=ROLLOUT), Role.EDITOR, pk=pk)


def _page_of(request: HttpRequest, rollout: Run) -> str:
    if not request.GET:
        return rollout.get_absolute_url()
    page = reverse("rollout", args=[rollout.plan_id, rollout.plan_revision.number])
    return f"{page}?{request.GET.urlencode()}"
