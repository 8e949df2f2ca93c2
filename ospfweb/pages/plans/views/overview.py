"""A plan's main page: a revision, the run that checks it, and the map."""

from dataclasses import asdict

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from ospfweb.pages.networks.presenters.cost_table import cost_table
from ospfweb.pages.plans.lookups import fetch_plan, live_context, plan_context, revision_of, run_of
from ospfweb.pages.plans.presenters import results
from ospfweb.pages.plans.presenters.checks import Checks
from ospfweb.pages.plans.presenters.draft_headline import Draft
from ospfweb.pages.plans.presenters.fixes import fix_list
from ospfweb.pages.plans.presenters.headline import headline
from ospfweb.pages.plans.presenters.in_force import clashes_of, ending_of, maintenance_of
from ospfweb.pages.plans.presenters.proposal import proposal_context
from ospfweb.pages.plans.presenters.status import status_of
from ospfweb.pages.request_values import user_of
from ospfweb.plans import loading
from ospfweb.reviews import workflow


def overview(request: HttpRequest, pk: int, number: int | None = None) -> HttpResponse:
    plan = fetch_plan(request, pk)
    revision = revision_of(plan, number)
    run = run_of(request, revision)
    if run.revalidation and run.verdict in ("", "broken"):
        return redirect(plan)
    value = loading.load_without_graphs(revision, run.network_revision)
    network = value.network
    result = run.answer
    context = plan_context(plan, "overview") | {"revision": revision, "run": run, "result": result, "network": network}
    if result.weights is not None:
        context |= results.summary(network, run)
        context["costs"] = cost_table(request, network, result.weights, beside_today=result.changes is not None)
    context["exit_offers"] = results.exit_offers(network, result, plan.network)
    context |= fix_list(run, plan)
    context |= results.conflict_list(network, revision, result)
    review, user = workflow.review_of(revision), user_of(request)
    obstacles = {action: workflow.obstacle(revision, review, action, user) for action in workflow.ACTIONS}
    context |= {"review": review, "obstacles": obstacles}
    context |= proposal_context(plan, revision, run, network)
    live = live_context(plan, revision, run.network_revision)
    context |= live
    may_decide = bool(context["can_edit"]) and not obstacles["send_back"]
    checks = Checks(run)
    draft = Draft(revision, run, review, checks, may_decide)
    context |= {"headline": headline(plan, draft, live["progress"]), "deciding": draft.deciding()}
    context["has_started"] = revision.number <= max(plan.in_force_number or 0, plan.deployed_number or 0)
    if run.verdict == "compatible" and not run.revalidation and (checks.run or not context["has_started"]):
        context |= {"checks": checks, "check_rows": checks.rows(value)}
    context["live"] = status_of(plan)
    context["clashes"] = clashes_of(run)
    context["maintenance"] = maintenance_of(plan, revision, value)
    context["end"] = ending_of(revision, run, network)
    graphs = results.graph_index(revision, network)
    context["has_graphs"] = bool(revision.sp_graphs)
    intents = results.intent_list(value, run)
    context["intents"] = intents
    context["view"] = {
        "graphs": graphs,
        "weights": result.weights,
        "conflicts": [asdict(conflict) for conflict in result.conflicts or ()],
        "offers": results.offers(result),
        "intents": [{"name": intent["name"]} | intent["place"] for intent in intents],
    }
    return render(request, "plans/overview.html", context)
