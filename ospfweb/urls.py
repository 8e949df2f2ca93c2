from django.urls import include, path, register_converter
from django.urls.converters import IntConverter

from ospfweb.health import healthz


class _Number(IntConverter):
    """Short enough for any integer column."""

    regex = "[0-9]{1,15}"


register_converter(_Number, "id")

urlpatterns = [
    path("healthz", healthz, name="healthz"),
    path("api/v1/", include("ospfweb.api.urls")),
    path("", include("ospfweb.pages.urls")),
]
