"""The list of plans."""

from django.db.models import OuterRef, Subquery, Value
from django.db.models.functions import Coalesce, NullIf
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from checker.examples import EXAMPLES
from ospfweb.analysis.models import Run
from ospfweb.pages.common import page_of, user_of
from ospfweb.plans.models import Plan
from ospfweb.teams import access


def home(request: HttpRequest) -> HttpResponse:
    runs = Run.objects.filter(plan=OuterRef("pk")).order_by("-pk")
    outcome = Subquery(runs.values(outcome=Coalesce(NullIf("verdict", Value("")), "state"))[:1])
    plans = access.visible(user_of(request), Plan.objects.select_related("network")).annotate(outcome=outcome)
    return render(request, "plans/home.html", {"page": page_of(request, plans.order_by("-pk")), "examples": EXAMPLES})
