from django.urls import include, path, re_path, register_converter
from django.urls.converters import IntConverter
from django.views.generic import TemplateView
from drf_spectacular.views import SpectacularJSONAPIView

from ospfweb.api import schema
from ospfweb.health import healthz


class _Number(IntConverter):
    """Short enough for any integer column."""

    regex = "[0-9]{1,15}"


register_converter(_Number, "id")

urlpatterns = [
    path("healthz", healthz, name="healthz"),
    path("api/docs/", TemplateView.as_view(template_name="api_docs.html"), name="api-docs"),
    path("api/v1/schema/", SpectacularJSONAPIView.as_view(), name="api-schema"),
    path("api/v1/", include("ospfweb.api.urls")),
    re_path("^api/v1/", schema.no_such_route, name="api-unknown"),
    path("", include("ospfweb.pages.urls")),
]
handler500 = schema.server_error
