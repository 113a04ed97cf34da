"""Form fields for choosing among methods."""

from collections.abc import Container
from typing import Any

from django import forms

from standards.registry import editions_by_name, methods_of_kind


class WithheldMethods(forms.MultipleChoiceField):
    """People tick what the lab offers. What it does not is stored, so a method that an upgrade adds is on offer."""

    def __init__(self) -> None:
        self.every = {method.id: f"{method.name}, {method.standard}" for method in methods_of_kind("test")}
        choices = list(self.every.items())
        widget = forms.CheckboxSelectMultiple
        super().__init__(label="Methods that the lab offers", choices=choices, widget=widget)

    def _others(self, names: Any) -> list[str]:
        return [name for name in self.every if name not in (names or ())]

    def bound_data(self, data: Any, initial: Any) -> list[str]:
        return self._others(data)

    def prepare_value(self, value: Any) -> list[str]:
        return self._others(value)

    def has_changed(self, initial: Any, data: Any) -> bool:
        return set(initial or ()) != set(self._others(data))

    def clean(self, value: Any) -> list[str]:
        return self._others(super().clean(value))


class _EditionPickers(forms.MultiWidget):
    def decompress(self, value: Any) -> list[str]:
        return []

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        """Each picker shows whichever of the list is its own."""
        return super().get_context(name, [list(value or ())] * len(self.widgets), attrs)


class Editions(forms.MultiValueField):
    """A picker for each test that has several editions.

    `unchosen` says what a blank picker means. With None, each picker must have an edition.
    """

    def __init__(
        self, label: str = "Editions", unchosen: str | None = "the lab's usual", left_out: Container[str] = ()
    ) -> None:
        pickers = []
        for name, editions in editions_by_name().items():
            choices = [(each.id, f"{name}: {each.standard}") for each in editions if each.id not in left_out]
            if len(editions) < 2 or not choices:
                continue
            if unchosen:
                choices.insert(0, ("", f"{name}: {unchosen}"))
            pickers.append(
                forms.ChoiceField(choices=choices, required=False, widget=forms.Select({"aria-label": name}))
            )
        widget = _EditionPickers([picker.widget for picker in pickers])
        super().__init__(pickers, label=label, widget=widget, required=False, require_all_fields=False)

    def compress(self, data_list: Any) -> list[str]:
        return [name for name in data_list if name]

    def has_changed(self, initial: Any, data: Any) -> bool:
        return set(initial or ()) != set(self.compress(data))
