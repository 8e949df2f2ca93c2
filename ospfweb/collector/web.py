"""Requests for JSON, to Prometheus and to the dashboard."""

from typing import Any

import requests

from ospfweb.collector.errors import Failed


def post(url: str, who: str, *, seconds: float, token: str | None, **more: Any) -> tuple[int, dict[str, Any]]:
    """No redirect is followed, as it could take the credentials elsewhere."""

    def bearing(request: requests.PreparedRequest) -> requests.PreparedRequest:
        request.headers["Authorization"] = f"Bearer {token}"
        return request

    if token:
        more["auth"] = bearing
    try:
        answer = requests.post(url, timeout=seconds, allow_redirects=False, **more)
    except requests.Timeout:
        raise Failed(f"{who} did not answer within {seconds:g} s.") from None
    except requests.exceptions.SSLError:
        raise Failed(f"{who} has a certificate that is not trusted. REQUESTS_CA_BUNDLE can name your own CA.") from None
    except (requests.RequestException, ValueError):
        raise Failed(f"{who} cannot be reached, or broke off.") from None
    try:
        document = answer.json()
    except ValueError:
        document = None
    if not isinstance(document, dict):
        raise Failed(f"{who} answered with status {answer.status_code}, and no JSON. Check its address and the login.")
    return answer.status_code, document
