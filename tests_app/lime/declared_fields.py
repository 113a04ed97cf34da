"""A declared reading as a field of an ordinary form. Its value stays text, as typed."""

from django import forms

from standards import parsing
from standards.declaration import Choice, Day, Number, Reading, Text
from standards.shape import LONGEST_TEXT
from standards.units import Units


def field_for(
    reading: Reading,
    units: Units,
    *,
    options: list[tuple[str, str]] | None = None,
    required: bool = False,
    checked: bool = True,
) -> forms.Field:
    """`checked` is false where the units are not known until the whole form is."""
    options = list(reading.options.items()) if isinstance(reading, Choice) else options
    if options is not None:
        return forms.ChoiceField(
            label=reading.label, choices=[("", ""), *options], required=required, help_text=reading.help
        )

    def check(text: str) -> None:
        try:
            if isinstance(reading, Number):
                parsing.number(reading, text, units)
            elif isinstance(reading, Day):
                parsing.day(text)
        except parsing.Unreadable as fault:
            raise forms.ValidationError(fault.advice) from None

    label = reading.label
    widget = forms.TextInput()
    if isinstance(reading, Number):
        label = ", ".join(filter(None, (label, reading.symbol(units))))
        widget = forms.TextInput({"inputmode": "decimal"})
        if reading.is_mass:
            widget.attrs["data-mass"] = True
    elif isinstance(reading, Day):
        widget = forms.TextInput({"type": "date"})
    is_wide = isinstance(reading, Text) and reading.wide
    return forms.CharField(
        label=label,
        required=required,
        help_text=reading.help,
        max_length=LONGEST_TEXT,
        validators=[check] if checked else [],
        widget=forms.Textarea({"rows": 2}) if is_wide else widget,
    )
