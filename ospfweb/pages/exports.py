"""Router configuration for a run's costs."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from checker import InputError
from checker.exports import router_configs
from checker.exports.vendors import VENDORS
from ospfweb.analysis.exports import download
from ospfweb.pages.common import page_of, parameter
from ospfweb.pages.plans import fetch_plan, plan_context, revision_of, run_of
from ospfweb.plans import loading
from ospfweb.reviews.models import Review


def export_page(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    plan = fetch_plan(request, pk)
    revision = revision_of(plan, number)
    run, vendor = run_of(request, revision), parameter(request, "vendor")
    vendor = vendor if vendor in VENDORS else "ios"
    scope = {key: parameter(request, key) or None for key in ("area", "process")}
    context = plan_context(plan, "overview") | {"revision": revision, "run": run, "vendors": VENDORS, "vendor": vendor}
    context |= {"scope": scope, "syntax": VENDORS[vendor], "result": run.result or {}}
    context["approved"] = Review.objects.filter(run=run).exists()
    try:
        if wanted := parameter(request, "download"):
            return download(run, wanted, rollback="rollback" in request.GET, **scope)
        if weights := (run.result or {}).get("weights"):
            configs = router_configs(loading.load(revision, run.network_revision), weights, vendor, **scope)
            context |= {"page": page_of(request, configs), "by_hand": sum(len(config.problems) for config in configs)}
    except InputError as error:
        return render(request, "plans/export.html", context | {"error": error}, status=400)
    return render(request, "plans/export.html", context)
