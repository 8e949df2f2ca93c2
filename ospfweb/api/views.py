from typing import cast

from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from checker import plan_from_document
from ospfweb.analysis import submissions
from ospfweb.analysis.models import Run
from ospfweb.teams import access
from ospfweb.teams.models import User


class NewPlanQuery(serializers.Serializer):
    team = serializers.IntegerField(default=None)
    message = serializers.CharField(default="", allow_blank=True)


class RunSerializer(serializers.ModelSerializer):
    revision = serializers.IntegerField(source="revision.number")
    result = serializers.JSONField(source="found.result", allow_null=True)
    drift = serializers.JSONField(source="found.drift", allow_null=True)

    class Meta:
        model = Run
        fields = ["id", "plan", "revision", "state", "trigger", "stage", "progress", "error", "result", "drift"]


class Plans(APIView):
    def post(self, request: Request) -> Response:
        user, query = cast(User, request.user), NewPlanQuery(data=request.query_params)
        query.is_valid(raise_exception=True)
        team = access.team_to_add_to(user, query.validated_data["team"])
        value = plan_from_document(request.data)
        run = submissions.submit_plan(team=team, author=user, value=value, message=query.validated_data["message"])
        saved = {"id": run.plan_id, "network": run.plan.network_id, "revision": run.revision.number, "run": run.pk}
        return Response(saved, status=201)


class RunDetail(APIView):
    def get(self, request: Request, pk: int) -> Response:
        runs = Run.objects.select_related("revision", "findings")
        return Response(RunSerializer(access.fetch(cast(User, request.user), runs, pk=pk)).data)
