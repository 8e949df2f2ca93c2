"""A user's own pages: mail address, tokens and notifications."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from ospfweb.pages.accounts.forms import ProfileForm, TokenForm
from ospfweb.pages.request_values import page_of, user_of
from ospfweb.teams import activity, tokens


def account(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    form = ProfileForm(request, initial={"email": user.email, "mail_alerts": user.mail_alerts})
    if form.is_valid():
        user.email, user.mail_alerts = form.cleaned_data["email"], form.cleaned_data["mail_alerts"]
        user.save(update_fields=["email", "mail_alerts"])
        messages.success(request, "Saved.")
        return redirect("account")
    return render(request, "accounts/account.html", {"form": form, "tab": "account"}, status=form.status)


@never_cache
def token_list(request: HttpRequest) -> HttpResponse:
    initial = {"access": "write"} if "write" in request.GET else {}
    user, form, secret = user_of(request), TokenForm(request, initial=initial), None
    if form.is_valid():
        name, access, days = (form.cleaned_data[key] for key in ("name", "access", "days"))
        _, secret = tokens.issue(user=user, name=name, can_write=access == "write", expires_at=tokens.in_days(days))
    context = {"form": form, "secret": secret, "page": page_of(request, user.tokens.order_by("-pk")), "tab": "tokens"}
    return render(request, "accounts/tokens.html", context, status=form.status)


@require_POST
def revoke_token(request: HttpRequest, pk: int) -> HttpResponse:
    tokens.revoke(get_object_or_404(user_of(request).tokens, pk=pk))
    return redirect("tokens")


def notifications(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        activity.mark_read(user_of(request))
        return redirect("notifications")
    return render(request, "accounts/notifications.html", {"page": page_of(request, activity.inbox(user_of(request)))})
