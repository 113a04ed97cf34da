"""The plan and the molding sheet, as forms made from the method's own declarations."""

from typing import Any

from django import forms
from django.db.models import QuerySet

from core.models import Lab
from core.worksheets.evaluation import evaluate
from equipment import gate
from standards.declaration import Reading
from standards.lime.batch import LIME_BATCH
from standards.lime.d5102 import MOLDING, MOLDING_EQUIPMENT
from standards.lime.specimen import SPECIMENS
from standards.typed import listed
from standards.units import Units
from standards.weighings import balance_for
from tests_app.lime.declared_fields import field_for
from tests_app.lime.services import specimens_of
from tests_app.models import LabTest
from tests_app.tins.tares import tins_on_offer

LISTS = ("lime_contents", "ages")
AT_MOLDING = ("mass", "diameter", "height", "tin", "tare", "tare_and_wet", "tare_and_dry")


class ProctorChoice(forms.ModelChoiceField[LabTest]):
    def label_from_instance(self, test: LabTest) -> str:
        label = f"{test} · {test.sample} · {test.headline}"
        if test.doubt_about_values or test.outdated_sources:
            return f"In doubt: {label}"
        return label


class PlanForm(forms.Form):
    lime_contents = forms.CharField(
        label="Lime contents, %", initial="2 4 6", help_text="With spaces between", max_length=100
    )
    ages = forms.CharField(label="Ages, days", initial="7 28 90", help_text="With spaces between", max_length=100)
    length = forms.ChoiceField(label="Lengths in", choices=[("mm", "mm"), ("in", "in.")])

    def __init__(self, *args: Any, proctors: QuerySet[LabTest], units: Units | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        units = units or Units.model_validate({"report": Lab.get().report_units})
        self.fields["length"].initial = units.length
        for name, entry in LIME_BATCH.entries.items():
            if isinstance(entry, Reading):
                required = entry.needed or name in ("procedure", "replicates", "soil_water_content")
                self.fields[name] = field_for(entry, units, required=required, checked=False)
        for name in ("diameter", "height"):
            self.fields[name].label = f"Specimen's {name}"
            self.fields[name].widget.attrs["data-unit-in"] = "length"
        self.fields["replicates"].initial = "2"
        self.fields["proctor"] = ProctorChoice(
            proctors, required=False, label="Target from", empty_label="The values typed below"
        )
        first = ("procedure", "classification", "lime_type", "lime_source", *LISTS, "replicates", "soil_water_content")
        target = ("proctor", "percent_of_target", "target_dry_unit_weight", "target_water_content")
        self.order_fields([*first, *target, "length", "diameter", "height"])

    def clean(self) -> dict[str, Any]:
        for name in LISTS:
            if name in self.cleaned_data:
                self.cleaned_data[name] = listed(self.cleaned_data[name])
        return self.cleaned_data


class MoldingForm(forms.Form):
    """What is common to a batch, then a line for each specimen."""

    hides_optional = True  # a blank may be filled in later, but is not optional

    def __init__(self, *args: Any, tests: list[LabTest], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        first = tests[0]
        offered = gate.options(tests[0], evaluate(tests[0]))
        links = [
            link
            for link in MOLDING_EQUIPMENT
            if not link.shown_when or first.readings.get("procedure") in link.shown_when
        ]
        self.common = [reading.name for reading in (*MOLDING, *links)]
        for reading in (*MOLDING[:3], *links, *MOLDING[3:]):
            self.fields[reading.name] = field_for(
                reading, first.typed_in, options=offered.get(reading.name), required=reading.name == "molded_on"
            )
            self.initial.setdefault(reading.name, first.readings.get(reading.name, ""))
            if len({test.readings.get(reading.name) for test in tests}) > 1:
                self.fields[reading.name].help_text = f"The tests differ. This is {first}'s, and a change goes to all."
        self.as_opened = first.readings
        self.specimens = [each for each in specimens_of(tests) if each["row"].get("id")]
        for each in self.specimens:
            for name in AT_MOLDING:
                field = self.fields[f"{each['row']['id']}-{name}"] = field_for(
                    SPECIMENS.readings[name], each["test"].typed_in
                )
                field.initial = each["row"].get(name, "")
                if "data-mass" in field.widget.attrs and (
                    link := balance_for(first.declaration, f"specimens.0.{name}")
                ):
                    field.widget.attrs["data-balance-from"] = link.name
                field.widget.attrs["data-saved"] = field.initial
                field.widget.attrs["aria-label"] = f"{each['row']['label']}, {field.label}"
            self.fields[f"{each['row']['id']}-tin"].widget.attrs["data-tare"] = f"{each['row']['id']}-tare"
        self.tins = {"register": tins_on_offer()}
        for test in tests:
            self.fields[f"version-{test.pk}"] = forms.IntegerField(widget=forms.HiddenInput, initial=test.version)

    def visible_fields(self) -> list[forms.BoundField]:
        """The template lays the specimens out itself."""
        return [field for field in super().visible_fields() if field.name in self.common]

    @property
    def lines(self) -> list[tuple[dict[str, Any], list[forms.BoundField]]]:
        return [(each, [self[f"{each['row']['id']}-{name}"] for name in AT_MOLDING]) for each in self.specimens]

    def typed(self) -> tuple[dict[str, str], dict[str, dict[str, str]]]:
        values = self.cleaned_data
        ids = [each["row"]["id"] for each in self.specimens]
        changed = {name: values[name] for name in self.common if values[name] != self.as_opened.get(name, "")}
        return changed, {id: {name: values[f"{id}-{name}"] for name in AT_MOLDING} for id in ids}
