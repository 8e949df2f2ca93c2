"""The one shape of an error: {"error": {"code", "message", "place"}}."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404
from rest_framework import exceptions
from rest_framework.response import Response

from checker import InputError
from ospfweb.errors import Refused


def body(code: str, message: str, place: str = "") -> dict[str, Any]:
    return {"error": {"code": code, "message": message, "place": place}}


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    # Imported here, because DRF loads our settings, and with them this module, while it imports its views.
    from rest_framework.views import exception_handler

    if isinstance(error, exceptions.ValidationError):
        error = first_problem(error.detail)
    if isinstance(error, InputError):
        return Response(body("bad_input", str(error), error.place), status=400)
    if isinstance(error, Refused):
        return Response(body(error.code, str(error)), status=409)
    if isinstance(error, Http404 | PermissionDenied):
        error = (exceptions.NotFound if isinstance(error, Http404) else exceptions.PermissionDenied)(*error.args[:1])
    response = exception_handler(error, context)
    if response is not None and isinstance(error, exceptions.APIException):
        response.data = body(error.default_code, str(error.detail))
    return response


def first_problem(detail: Any, place: str = "") -> InputError:
    if isinstance(detail, dict):
        key, inner = next(iter(detail.items()))
        return first_problem(inner, place if key == "non_field_errors" else f"{place}.{key}".lstrip("."))
    if isinstance(detail, list):
        return first_problem(next(item for item in detail if item), place)
    return InputError(str(detail), place)
