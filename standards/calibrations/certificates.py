"""Certificates from outside the lab. Their values are typed in, and judged by the same limits as our own."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from standards.calibrations import balance, instruments, pycnometer, rammer
from standards.calibrations.fitness import conclude, measure
from standards.calibrations.mold import BASE_PLATE, MOLD_CALIBRATION, SIZE, judge_mold
from standards.calibrations.reference_check import LARGEST_ERROR, OTHER_KINDS, UNIT
from standards.common_readings import CALIBRATED_ON, REMARKS
from standards.declaration import Choice, Day, Method, Number, Output, Reading, Section, Text
from standards.declaration.method import in_sentence
from standards.families import CALIBRATION
from standards.rounding import EXACT
from standards.sheet import Sheet
from standards.units import Quantity

PAPER = (
    CALIBRATED_ON,
    Text("issuer", "Issued by", needed=True),
    Text("certificate_number", "Certificate number", needed=True),
    Choice("verdict", "It finds the item", {"conforming": "In tolerance", "failed": "Out of tolerance"}),
    Day("expires_on", "Valid until", help="If that is sooner than the item's interval"),
)


def _compute(judge: Callable[[Sheet], None], required: tuple[str, ...], sheet: Sheet) -> None:
    for name in ("verdict", *required):
        sheet.needed_for_result(name)
    start = sheet.day("calibrated_on")
    end = sheet.day("expires_on")
    if start and end and end < start:
        sheet.impossible("expires_on", "this is before the date of calibration.")
    if sheet.has_errors:
        return
    judge(sheet)
    _put_certified_values(sheet)
    if end:
        measure(sheet, expires_on=end.isoformat())
    if sheet.text("verdict") == "failed":
        statement = "The certificate finds the item out of tolerance."
        sheet.deviation("certificate-failed", "", "verdict", statement, "Take it out of use.")
        sheet.answer.checks = []
        conclude(sheet, [])


def _note_not_covered(sheet: Sheet, lacking: list[str]) -> None:
    """Say which of the values that have a limit the certificate does not give."""
    if lacking:
        statement = f"Not on the certificate, and so not judged: {'; '.join(lacking)}."
        sheet.note("not-on-certificate", "", "", statement, "Check these in the lab.")


def _blank(sheet: Sheet, *names: str) -> list[str]:
    return [in_sentence(sheet.method.label_of(name)) for name in names if not sheet.given(name)]


def _put_certified_values(sheet: Sheet) -> None:
    """Give each result that was typed from the certificate, unless judging the item has already given it."""
    unit = None
    if "unit" in sheet.method.entries:
        unit = sheet.text("unit")
    for name in sheet.method.outputs:
        if name in sheet.cells or name not in sheet.method.entries:
            continue
        value = sheet.number(name)
        if value is not None:
            sheet.put_number(name, value, "As certified", "Certificate", unit=unit)


def _mold(sheet: Sheet) -> None:
    measure(
        sheet,
        size=sheet.text("size"),
        volume=sheet.number("volume"),
        diameter=sheet.number("diameter"),
        height=sheet.number("height"),
    )
    judge_mold(sheet)
    _note_not_covered(sheet, [*_blank(sheet, "diameter", "height"), "taper", "agreement of the two volumes"])


def _rammer(sheet: Sheet) -> None:
    measure(sheet, drop=sheet.number("drop"), face_diameter=sheet.number("face_diameter"))
    if sheet.text("rammer_type") != "manual":
        sheet.needed_to_submit("d2168")
    rammer.judge_rammer(sheet)
    kind = sheet.text("rammer_type")
    names = [reading.name for reading in rammer.BY_TYPE if kind in reading.shown_when]
    if kind != "sector":
        names.insert(0, "face_diameter")
    _note_not_covered(sheet, _blank(sheet, *names))


def _pycnometer(sheet: Sheet) -> None:
    volume = sheet.number("volume")
    assert volume is not None
    pycnometer.judge_pycnometer(
        sheet,
        volume,
        mass_scatter=sheet.number("mass_standard_deviation"),
        scatter=sheet.number("volume_standard_deviation"),
    )
    _note_not_covered(sheet, _blank(sheet, "mass_standard_deviation", "volume_standard_deviation"))


def _balance(sheet: Sheet) -> None:
    balance.rate_balance(sheet)
    _take_on_trust(sheet)
    _note_not_covered(sheet, _blank(sheet, "largest_error"))


def _other(sheet: Sheet) -> None:
    largest_error = sheet.number("largest_error")
    assert largest_error is not None
    _take_on_trust(sheet)
    if not instruments.check_unit(sheet):
        return
    instruments.judge_instrument(sheet, largest_error, comparisons=[])
    if all(finding.code != "range-not-given" for finding in sheet.answer.findings):
        _note_not_covered(sheet, instruments.not_given(sheet))


def _take_on_trust(sheet: Sheet) -> None:
    sheet.passed("", "In tolerance, by the certificate")
    conclude(sheet, ["use"])


def _certificate(
    id: str,
    kinds: tuple[str, ...],
    judge: Callable[[Sheet], None],
    required: tuple[Reading, ...],
    optional: tuple[Reading, ...],
    results: tuple[Output, ...],
) -> Method:
    names = {output.name for output in results}
    values = tuple(
        replace(reading, printed=reading.printed and reading.name not in names) for reading in (*required, *optional)
    )
    return Method(
        id=id,
        name="Outside certificate",
        title="Record of an outside calibration",
        standard="As certified",
        kind="calibration",
        family=CALIBRATION,
        calibrates=kinds,
        sections=(Section("Certificate", PAPER), Section("Its values", values), REMARKS),
        results=results,
        compute=partial(_compute, judge, tuple(reading.name for reading in required)),
    )


def _length(name: str, label: str, low: str, high: str) -> Number:
    return Number(name, label, Quantity.LENGTH, low, high)


CERTIFICATES = (
    _certificate(
        id="mold-certificate",
        kinds=("mold",),
        judge=_mold,
        required=(SIZE, Number("volume", "Volume", Quantity.VOLUME, "700", "3000")),
        optional=(_length("diameter", "Diameter", "80", "180"), _length("height", "Height", "80", "180"), BASE_PLATE),
        results=tuple(MOLD_CALIBRATION.outputs[name] for name in ("volume", "diameter", "height")),
    ),
    _certificate(
        id="rammer-certificate",
        kinds=("rammer",),
        judge=_rammer,
        required=(rammer.RAMMER_TYPE, rammer.MASS, _length("drop", "Drop", "200", "600")),
        optional=(_length("face_diameter", "Face diameter", "30", "80"), *rammer.BY_TYPE, rammer.NEW),
        results=rammer.RESULTS,
    ),
    _certificate(
        id="pycnometer-certificate",
        kinds=("pycnometer",),
        judge=_pycnometer,
        required=(Number("mass", "Dry mass", "g", "10", "1000"), Number("volume", "Volume", "mL", "25", "2500")),
        optional=(
            Number("mass_standard_deviation", "Scatter of mass", "g", "0", "10"),
            Number("volume_standard_deviation", "Scatter of volume", "mL", "0", "10"),
            replace(pycnometer.BALANCE, needed=False, help="If it was weighed on one of this lab's"),
        ),
        results=pycnometer.RESULTS,
    ),
    _certificate(
        id="balance-certificate",
        kinds=("balance",),
        judge=_balance,
        required=balance.RATING,
        optional=(Number("largest_error", "Largest error", "g", "0", "10000"),),
        results=(
            *balance.RATING_RESULTS,
            Output("largest_error", "Largest error", "g", EXACT, key=True, short="error"),
        ),
    ),
    _certificate(
        id="outside-certificate",
        kinds=OTHER_KINDS,
        judge=_other,
        required=(UNIT, Number("largest_error", "Largest error", "", "0", "100000")),
        optional=(instruments.ITEM_KIND, *instruments.RATING),
        results=(LARGEST_ERROR,),
    ),
)
