"""What all views share: the user, paging, and errors shown in forms."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, cast

from django import forms
from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.http import HttpRequest

from checker import InputError
from ospfweb.errors import Refused
from ospfweb.teams import access
from ospfweb.teams.models import Team, User

PAGE_SIZE = 25


def user_of(request: HttpRequest) -> User:
    """The middleware has turned away anyone who is not logged in."""
    return cast(User, request.user)


def page_of(request: HttpRequest, items: Any, size: int = PAGE_SIZE) -> Page:
    return Paginator(items, size).get_page(request.GET.get("page"))


def parameter(request: HttpRequest, name: str) -> str:
    """A query parameter, without the one character that PostgreSQL refuses."""
    return request.GET.get(name, "").replace("\0", "").strip()


def as_number(text: str | None) -> int | None:
    return int(text) if text and text.isascii() and text.isdecimal() and len(text) < 16 else None


@contextmanager
def errors_into(form: forms.BaseForm, name: str | None = None) -> Iterator[None]:
    """Show a service's refusal in the form, which keeps what was typed."""
    try:
        yield
    except (InputError, Refused) as error:
        form.add_error(name, str(error))


@contextmanager
def errors_as_messages(request: HttpRequest) -> Iterator[None]:
    """Show a service's refusal on the next page, for actions that have no form to keep."""
    try:
        yield
    except (InputError, Refused) as error:
        messages.error(request, str(error))


class Form(forms.Form):
    def __init__(self, request: HttpRequest, **more: Any) -> None:
        posted = request.method == "POST"
        super().__init__(request.POST if posted else None, request.FILES if posted else None, label_suffix="", **more)

    def amend(self, **values: Any) -> None:
        """Change what the form shows when it is drawn again."""
        self.data = {key: self.data[key] for key in self.data} | values

    @property
    def status(self) -> int:
        return 400 if self.errors else 200


class TeamForm(Form):
    """For something new. Asks for its team only if the user edits several."""

    team = forms.TypedChoiceField(coerce=int, required=False, empty_value=None)

    def __init__(self, request: HttpRequest, **more: Any) -> None:
        super().__init__(request, **more)
        self.user = user_of(request)
        self.teams = list(access.editable_teams(self.user))
        if not self.teams:
            access.team_to_add_to(self.user, None)
        if named := as_number(self.data.get("team")):
            access.team_to_add_to(self.user, named)
        cast(forms.ChoiceField, self.fields["team"]).choices = [(team.pk, team.name) for team in self.teams]
        if len(self.teams) == 1:
            self.fields["team"].widget = forms.HiddenInput()

    def chosen_team(self) -> Team:
        return access.team_to_add_to(self.user, as_number(self.data.get("team")) or self.teams[0].pk)
