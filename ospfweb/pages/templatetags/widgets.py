"""Small pieces that many pages share. They are template built-ins."""

import re
from datetime import datetime
from typing import Any

from django import template
from django.contrib.humanize.templatetags.humanize import naturaltime
from django.forms import BoundField
from django.urls import reverse
from django.utils.html import format_html, format_html_join, urlize
from django.utils.http import urlencode
from django.utils.safestring import mark_safe

import checker
from checker.core.result import PrefixImpact
from checker.prose.loads import percent, rate_text
from checker.prose.on_pages import in_own_words, with_router_names, without_flags
from checker.prose.prefixes import prefix_sentence
from ospfweb.networks.models import Network
from ospfweb.pages.networks.presenters.router_commands import collector_config, cron_line
from ospfweb.pages.plans.presenters.actions import ending
from ospfweb.reviews.comments import MENTION

register = template.Library()

# Each has a sign as well as a colour.
BADGES = {
    "compatible": ("good", "✓", "Compatible"),
    "conflict": ("bad", "✕", "Conflict"),
    "unknown": ("warn", "?", "Unknown"),
    "queued": ("plain", "…", "Queued"),
    "running": ("busy", "▸", "Running"),
    "done": ("plain", "✓", "Done"),
    "failed": ("bad", "!", "Failed"),
    "draft": ("plain", "○", "Not proposed"),
    "proposed": ("warn", "◔", "Waiting for review"),
    "sent_back": ("bad", "↩", "Sent back"),
    "approved": ("good", "✓", "Approved"),
    "deployed": ("busy", "●", "Deployed"),
    "archived": ("plain", "▪", "Archived"),
    "holds": ("good", "✓", "Holds"),
    "drifted": ("warn", "≠", "Drifted"),
    "impossible": ("bad", "✕", "Impossible"),
    "broken": ("bad", "!", "Broken"),
    "overloaded": ("bad", "▲", "Overloaded"),
    "estimate": ("warn", "≈", "Estimate"),
    "deduced": ("warn", "≈", "Deduced"),
    "measured": ("good", "●", "Measured"),
    "seen": ("good", "●", "Seen on the routers"),
    "unchecked": ("warn", "?", "Could not be checked"),
    "not_deployed": ("plain", "○", "Not deployed yet"),
    "rolling_out": ("busy", "▸", "Rolling out"),
    "rolled_out": ("busy", "✓", "Rolled out"),
    "overridden": ("plain", "↷", "Overridden"),
    "ended": ("plain", "■", "Ended"),
    "in_force": ("busy", "●", "In force"),
    "watch_only": ("plain", "○", "Watch only"),
    "overdue": ("warn", "◷", "Past its window"),
    "outdated": ("warn", "↻", "To be decided again"),
    "waiting": ("warn", "‖", "Waiting"),
    "passed": ("good", "✓", "Passed"),
    "info": ("plain", "i", "Note"),
    "expected": ("plain", "…", "Expected"),
    "stale": ("warn", "◷", "Stale"),
    "flapping": ("warn", "↕", "Flapping"),
    "live": ("good", "●", "Live"),
    "from_plan": ("plain", "○", "Came with a plan"),
    "refused": ("bad", "!", "Push refused"),
    "pending": ("plain", "…", "Pending"),
    "sent": ("good", "✓", "Sent"),
    "open": ("bad", "✕", "Open"),
    "resolved": ("good", "✓", "Resolved"),
    "cancelled": ("plain", "–", "Cancelled"),
}
_WEB_ADDRESS = re.compile(r"(https?://\S+)")
_WIDGET_CLASSES = {"select": "form-select", "checkbox": "form-check-input", "radioselect": ""}


@register.simple_tag
def badge(name: str | None) -> str:
    if not name:
        return ""
    return format_html('<span class="tag-{} pill"><span aria-hidden="true">{}</span> {}</span>', *BADGES[name])


@register.simple_tag
def when(moment: datetime | None) -> str:
    if not moment:
        return "never"
    exact, rough = f"{moment:%Y-%m-%d %H:%M:%S} UTC", naturaltime(moment)
    if "," in rough:
        rough = rough.split(",")[0] + (" ago" if rough.endswith("ago") else " from now")
    return format_html('<time datetime="{}" title="{}">{}</time>', moment.isoformat(), exact, rough)


@register.inclusion_tag("widgets/field.html", takes_context=True)
def field(context: template.Context, bound: BoundField) -> dict[str, Any]:
    classes = [_WIDGET_CLASSES.get(bound.widget_type, "form-control"), bound.field.widget.attrs.get("class", "")]
    widget = bound.as_widget(attrs={"class": " ".join(classes + ["is-invalid"] * bool(bound.errors)).strip()})
    return {"field": bound, "widget": widget, "network": context.get("network")}


@register.simple_tag(takes_context=True)
def tab(context: template.Context, name: str, title: str, route: str, *arguments: object) -> str:
    current = mark_safe(' aria-current="page"') if context.get("tab") == name else ""
    return format_html('<a href="{}"{}>{}</a>', reverse(route, args=arguments), current, title)


@register.simple_tag(takes_context=True)
def term(context: template.Context, text: object) -> str:
    """Our own text, with the word for a cost that the protocol of the page's network has."""
    network = getattr(context.get("plan"), "network", None) or context.get("network")
    return in_own_words(str(text), network.terms) if isinstance(network, Network | checker.Network) else str(text)


@register.simple_tag
def query(**values: Any) -> str:
    return urlencode(values, doseq=True)


register.simple_tag(cron_line)
register.simple_tag(collector_config)
register.filter("ending", ending)
register.filter(without_flags)
register.filter(with_router_names)
register.filter("percent", percent)
register.filter("rate", rate_text)


@register.filter
def prefix_effect(impact: PrefixImpact | None) -> str:
    """To stand within a sentence."""
    return prefix_sentence(impact or None).removesuffix(".")


@register.filter
def tone(name: str) -> str:
    return BADGES[name][0]


@register.filter
def sign(name: str) -> str:
    return BADGES[name][1]


@register.filter
def with_mentions(text: str) -> str:
    """The text, escaped, with each web address as a link and each @name in bold."""
    pieces = _WEB_ADDRESS.split(text)
    marked = (_link(piece) if place % 2 else _bold_mentions(piece) for place, piece in enumerate(pieces))
    return format_html_join("", "{}", ((piece,) for piece in marked))


def _link(address: str) -> str:
    return mark_safe(urlize(address, nofollow=True, autoescape=True))


def _bold_mentions(text: str) -> str:
    before, *rest = MENTION.split(text)
    mentions = format_html_join("", "<strong>@{}</strong>{}", zip(rest[::2], rest[1::2], strict=True))
    return format_html("{}{}", before, mentions)
