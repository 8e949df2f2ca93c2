"""The forms for demands and capacities."""

from django import forms
from django.http import HttpRequest

from checker.core import limits
from ospfweb.networks import traffic
from ospfweb.pages.forms import Form
from ospfweb.pages.networks.forms import ENCODINGS


class TableForm(Form):
    """The page has two of them, and a POST is for the one whose button was pressed."""

    def __init__(self, request: HttpRequest, prefix: str) -> None:
        super().__init__(request, prefix=prefix)
        self.is_bound = prefix in request.POST

    def table(self) -> bytes | str:
        if upload := self.cleaned_data["file"]:
            limits.require_within(upload.size, limits.MAX_FILE_BYTES, "bytes")
            return upload.read()
        return self.cleaned_data["text"]


def _pasted(label: str, example: str) -> forms.CharField:
    widget = forms.Textarea({"rows": 3, "class": "font-monospace", "spellcheck": "false", "placeholder": example})
    return forms.CharField(required=False, strip=False, label=label, widget=widget)


class DemandsForm(TableForm):
    file = forms.FileField(
        required=False,
        label="A file of demands, or of interface counters",
        help_text="CSV, XLSX, SNDlib, pyNTM, Repetita or pmacct.",
    )
    text = _pasted("Or paste them", "from,to,rate\nor\nrouter,interface,in,out")
    name = forms.CharField(
        required=False,
        max_length=traffic.LONGEST_NAME,
        label="Name of the matrix",
        widget=forms.TextInput({"placeholder": traffic.USUAL_NAME}),
    )
    partial = forms.BooleanField(required=False, label="These demands are only some: deduce the rest from counters")
    at = forms.DateTimeField(
        required=False,
        label="When the counters were taken, in UTC",
        help_text="By default now.",
        widget=forms.DateTimeInput({"type": "datetime-local"}),
    )
    interval = forms.FloatField(required=False, label="For pmacct, the seconds that were counted")
    encoding = forms.ChoiceField(required=False, choices=list(ENCODINGS.items()))


class CapacitiesForm(TableForm):
    rate = forms.CharField(required=False, label="Capacity", widget=forms.TextInput({"placeholder": "10G"}))
    matching = forms.CharField(
        required=False,
        label="For the links whose router or interface has",
        widget=forms.TextInput({"placeholder": "any name"}),
    )
    only_missing = forms.BooleanField(required=False, initial=True, label="Only where there is none yet")
    as_reference = forms.BooleanField(required=False, label="It is the reference bandwidth: divide it by each cost")
    file = forms.FileField(required=False, label="A file of capacities")
    text = _pasted("Or paste the capacities", "from,to,capacity\nOslo,Bergen,100G")
