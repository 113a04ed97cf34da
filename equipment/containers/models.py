from django.core.exceptions import ValidationError
from django.db import models

from core.models import Record
from standards import parsing
from standards.declaration import Number
from standards.tin_places import tin_key
from standards.units import BASE_UNITS

LONGEST_NUMBER = 30
MASS = Number("mass", "Mass", "g", "0.1", "20000")


class Container(Record):
    """A tin or a pan. It is weighed, and not calibrated, so it is no item of equipment."""

    noun = "container"

    number = models.CharField(max_length=LONGEST_NUMBER, help_text="As marked on it")
    # Its number without case or spaces, which is how a worksheet finds it.
    key = models.TextField(unique=True, editable=False)
    # Text, so that 21.30 stays 21.30.
    mass = models.CharField("mass, g", max_length=40, help_text="Clean, dry and empty")
    is_retired = models.BooleanField("retired", default=False, help_text="It is lost or damaged, and gives no tare")
    wrong_masses = models.JSONField(default=list, editable=False, blank=True)

    def __str__(self) -> str:
        return self.number

    def clean(self) -> None:
        faults = {}
        self.number = self.number.strip()
        self.key = tin_key(self.number)
        if self.number and (twin := Container.objects.filter(key=self.key).exclude(pk=self.pk).first()):
            faults["number"] = f"The register has tin {twin} already."
        try:
            if self.mass:
                self.mass = f"{parsing.number(MASS, self.mass.strip(), BASE_UNITS).typed:f}"
        except parsing.Unreadable as fault:
            faults["mass"] = fault.advice
        if faults:
            raise ValidationError(faults)
