"""The forms for importing a network and naming its parts."""

from dataclasses import replace

from django import forms
from django.http import HttpRequest

from checker import InputError
from checker.core import limits
from checker.core.protocols import PROTOCOLS
from checker.formats import Imported
from checker.formats.lsdb.scope import ALL
from ospfweb.networks import services
from ospfweb.networks.models import Network
from ospfweb.pages.forms import Form, TeamForm

PASTED = "pasted text"
TOPOLOGIES = [("", "As found"), ("standard", "Standard"), ("ipv6", "IPv6")]
LEVELS = [("", "All"), (1, "1"), (2, "2")]
PROTOCOL_TITLES = {name: protocol.title for name, protocol in PROTOCOLS.items()}
ENCODINGS = {
    "": "Unicode",
    "cp1252": "Western European (Windows-1252)",
    "cp1250": "Central European (Windows-1250)",
    "cp1251": "Cyrillic (Windows-1251)",
    "cp932": "Japanese (Shift JIS)",
    "gb18030": "Chinese (GB 18030)",
    "cp949": "Korean (CP949)",
}


class ImportForm(TeamForm):
    text = forms.CharField(
        required=False,
        strip=False,
        label="Paste a link-state database or a list of links",
        widget=forms.Textarea(
            {"rows": 9, "class": "font-monospace", "spellcheck": "false", "wrap": "off", "autofocus": True}
        ),
    )
    name = forms.CharField(required=False, max_length=200, label="Name of the network")
    area = forms.CharField(required=False, max_length=20, widget=forms.TextInput({"placeholder": "all"}))
    process = forms.CharField(required=False, max_length=200)
    level = forms.TypedChoiceField(required=False, coerce=int, choices=LEVELS, label="IS-IS level")
    topology = forms.ChoiceField(required=False, choices=TOPOLOGIES, label="IS-IS topology")
    protocol = forms.ChoiceField(required=False, choices=[("", "As found"), *PROTOCOL_TITLES.items()])
    encoding = forms.ChoiceField(required=False, choices=list(ENCODINGS.items()))
    message = forms.CharField(required=False, max_length=limits.MAX_TEXT, label="Message (optional)")

    def read(self, request: HttpRequest, network: Network | None) -> Imported:
        uploads = request.FILES.getlist("files")
        limits.require_within(sum(upload.size or 0 for upload in uploads), limits.MAX_FILE_BYTES, "bytes")
        files: list[tuple[str, bytes | str]] = [(upload.name or "", upload.read()) for upload in uploads]
        files += [(PASTED, self.cleaned_data["text"])] * bool(self.cleaned_data["text"].strip())
        if not files:
            raise InputError("Paste some text or choose a file.")
        choices = ("area", "process", "level", "topology", "protocol", "encoding")
        options = {key: self.cleaned_data[key] or None for key in choices}
        if network is None and not options["area"] and not options["level"]:
            options["area"] = ALL
        imported = services.import_for(network, files, **options)
        if imported.plan.network.name != PASTED:
            return imported
        # A table is named after its file, and a paste has none.
        unnamed = replace(imported.plan.network, name="")
        return replace(imported, plan=replace(imported.plan, network=unnamed))


class NamesForm(Form):
    file = forms.FileField(required=False, label="A table of names")
    text = forms.CharField(
        required=False,
        strip=False,
        label="Or paste it",
        help_text="Columns router and name, or address and interface. CSV, XLSX or plain columns.",
        widget=forms.Textarea(
            {"rows": 6, "class": "font-monospace", "placeholder": "address,interface\n10.1.0.1,ge-0/0/1"}
        ),
    )
