"""What the lines of a tray share: what can be chosen, and what a new tray begins with."""

from decimal import Decimal

from core.models import User
from core.records import clock
from core.worksheets.sources import Evaluation, Options
from equipment import gate
from equipment.models import Item
from equipment.standing import Standing, standings
from standards.answer import Answer
from standards.declaration import Choice, EquipmentLink
from standards.units import Units
from standards.water_content.d2216 import D2216_19
from standards.worksheet import open_sheet
from tests_app.models import LabTest
from tests_app.services import last_used
from tests_app.trays.models import Tray

METHOD = D2216_19
DATE = METHOD.date_reading
SETUP = ("procedure", "largest_particle", "balance", "oven", "drying_temperature", DATE)
EQUIPMENT = tuple(link.name for link in METHOD.readings_of(EquipmentLink))
USUAL_PROCEDURE = "B"
# In g. Such a balance gives four significant digits of the smallest specimen that the method allows.
FINE_ENOUGH = Decimal("0.01")


def first_setup(actor: User) -> dict[str, str]:
    """Give the person's last choices. A date and an unusual temperature belong to one tray, and are not carried on."""
    last = Tray.objects.filter(author=actor).exclude(lines=None).order_by("id").last()
    setup = {"procedure": USUAL_PROCEDURE}
    if last:
        setup |= {name: last.setup[name] for name in ("procedure", "largest_particle") if last.setup.get(name)}
    fit = [each for each in standings(Item.objects.filter(kind__in=EQUIPMENT), clock.today()) if not each.faults]
    named = last_used(actor, METHOD, [each.item for each in fit])
    for kind in EQUIPMENT:
        if number := named.get(kind) or _only_suitable([each for each in fit if each.item.kind == kind]):
            setup[kind] = number
    return setup


def _only_suitable(fit: list[Standing]) -> str:
    suitable = [each for each in fit if _is_fine_enough(each)] or fit
    return suitable[0].item.number if len(suitable) == 1 else ""


def _is_fine_enough(standing: Standing) -> bool:
    readability = standing.calibration.measured.get("readability") if standing.calibration else None
    return bool(readability) and Decimal(str(readability)) <= FINE_ENOUGH


def setup_options(tray: Tray) -> Options:
    """List what each picker offers, as a sheet with the tray's set-up would."""
    sheet = open_sheet(METHOD, Units(), tray.setup)
    options = gate.options(LabTest(method=METHOD.id, readings=tray.setup), Evaluation(Answer(), [], [], sheet))
    return options | {choice.name: list(choice.options.items()) for choice in METHOD.readings_of(Choice)}
