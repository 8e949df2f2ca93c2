"""The first account."""

from typing import Any

from django import forms
from django.contrib import auth
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.password_validation import validate_password
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from ospfweb.pages.common import Form, errors_into
from ospfweb.teams import accounts
from ospfweb.teams.models import User


def _new_password(**more: Any) -> forms.CharField:
    return forms.CharField(strip=False, widget=forms.PasswordInput({"autocomplete": "new-password"}), **more)


class NewAccountForm(Form):
    username = forms.CharField(max_length=150, label="User name", widget=forms.TextInput({"autofocus": True}))
    email = forms.EmailField(required=False, label="Mail address (optional)")
    password = _new_password(help_text="At least 8 characters.")
    again = _new_password(label="Password again")

    def clean_password(self) -> str:
        validate_password(self.cleaned_data["password"], User(username=self.data.get("username", "")))
        return str(self.cleaned_data["password"])

    def clean_again(self) -> None:
        if self.cleaned_data["again"] != self.data.get("password"):
            raise forms.ValidationError("The two passwords differ.")

    def account(self) -> dict[str, str]:
        return {key: self.cleaned_data[key] for key in ("username", "email", "password")}


@login_not_required
def setup(request: HttpRequest, key: str) -> HttpResponse:
    if not accounts.opens_setup(key):
        return redirect("login")
    form = NewAccountForm(request)
    if form.is_valid():
        with errors_into(form, "username"):
            auth.login(request, accounts.create_first_user(key=key, **form.account()))
            return redirect("home")
    return render(request, "accounts/setup.html", {"form": form}, status=form.status)
