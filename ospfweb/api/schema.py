"""The OpenAPI schema, and answers in the API's shape where no endpoint matched."""

import re
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views import defaults
from django.views.decorators.csrf import csrf_exempt
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter

from ospfweb.api.errors import body


class Bearer(OpenApiAuthenticationExtension):
    target_class = "ospfweb.api.authentication.BearerAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, Any]:
        return {"type": "http", "scheme": "bearer"}


class Schema(AutoSchema):
    def get_operation_id(self) -> str:
        return f"{self.method.lower()}{type(self.view).__name__}"

    def get_override_parameters(self) -> list[Any]:
        number, word = {"type": "integer", "minimum": 1}, {"type": "string", "pattern": "^[a-z0-9-]+$"}
        shapes = {name: word if name in ("name", "fix") else number for name in re.findall(r"{(\w+)}", self.path)}
        return [OpenApiParameter(name, shape, OpenApiParameter.PATH) for name, shape in shapes.items()]

    def map_parsers(self) -> list[str]:
        return ["application/json"]


@login_not_required
@csrf_exempt
def no_such_route(request: HttpRequest) -> JsonResponse:
    return JsonResponse(body("not_found", "No such route. Routes end in a slash; see /api/docs/."), status=404)


def server_error(request: HttpRequest) -> HttpResponse:
    if request.path.startswith("/api/v1/"):
        return JsonResponse(body("server_error", "Something went wrong; the server's log has the details."), status=500)
    return defaults.server_error(request)
