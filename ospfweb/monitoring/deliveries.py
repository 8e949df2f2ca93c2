"""Sending stored alerts, with retries. An alert arrives at least once; `X-Ospfweb-Delivery` tells repeats apart."""

import hashlib
import hmac
import json
import time
from datetime import timedelta
from html import escape
from typing import Any

from django.db.models import F, QuerySet
from django.utils import timezone

from checker.errors import printable
from ospfweb.monitoring import webhooks
from ospfweb.monitoring.models import Channel, Delivery, Kind
from ospfweb.teams import mail

# Minutes until the next attempt, after the first, second, ...
RETRY_MINUTES = (1, 5, 30, 120, 360)


def due() -> QuerySet[Delivery]:
    return Delivery.objects.filter(next_attempt_at__lte=timezone.now())


def send_next() -> bool:
    """Make one attempt. False if nothing is due."""
    delivery = due().select_related("channel").order_by("pk").first()
    if delivery is None:
        return False
    # The retry is booked first, so that a worker which dies here loses nothing.
    last = delivery.attempts >= len(RETRY_MINUTES) or delivery.payload["event"] == "test"
    retry_at = None if last else timezone.now() + timedelta(minutes=RETRY_MINUTES[delivery.attempts])
    this, booked = Delivery.objects.filter(pk=delivery.pk), {"state": Delivery.State.FAILED} if last else {}
    if this.filter(attempts=delivery.attempts).update(attempts=F("attempts") + 1, next_attempt_at=retry_at, **booked):
        try:
            this.update(outcome=_send(delivery), state=Delivery.State.SENT, next_attempt_at=None)
        except webhooks.Forbidden as refusal:
            this.update(outcome=str(refusal), state=Delivery.State.FAILED, next_attempt_at=None)
        except (OSError, ValueError) as error:
            this.update(outcome=printable(str(error) or type(error).__name__)[:300])
    return True


def _send(delivery: Delivery) -> str:
    payload, channel = delivery.payload, delivery.channel
    if channel is None or channel.kind == Kind.MAIL:
        mail.send(delivery.recipient, payload["title"], f"{payload['detail']}\n\n{payload['url']}\n")
        return "The mail server took it."
    body = json.dumps(_for_slack(payload) if channel.kind == Kind.SLACK else payload).encode()
    headers = {"X-Ospfweb-Event": payload["event"], "X-Ospfweb-Delivery": str(delivery.pk)}
    return f"HTTP {webhooks.post(channel.target, body, headers | {'X-Ospfweb-Signature': _signature(channel, body)})}"


def _for_slack(payload: dict[str, Any]) -> dict[str, str]:
    """Escaping <, > and & keeps a name from becoming a link or a mention."""
    title, detail = (escape(payload[key], quote=False) for key in ("title", "detail"))
    return {"text": f"*{title}*\n{detail}\n<{payload['url']}|Open in ospfweb>"}


def _signature(channel: Channel, body: bytes) -> str:
    now = int(time.time())
    return f"t={now},v1={hmac.new(channel.secret.encode(), b'%d.' % now + body, hashlib.sha256).hexdigest()}"
