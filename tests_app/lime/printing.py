"""What a study prints for the bench."""

from django.template.loader import render_to_string

from core.documents.labels import Label, Stock, labels_pdf
from core.documents.pdf import render_pdf
from core.models import Lab
from core.records import clock
from samples.printing import scan_address
from tests_app.lime.models import LimeStudy
from tests_app.lime.services import specimens_of, standing_tests
from tests_app.lime.study_proctor import proctor_doubt


def batch_sheet_pdf(study: LimeStudy) -> bytes:
    context = {
        "lab": Lab.get(),
        "study": study,
        "proctor_doubt": proctor_doubt(study),
        "today": clock.today(),
        "specimens": specimens_of(standing_tests(study)),
    }
    return render_pdf(render_to_string("pdf/batch_sheet.html", context)).content


def specimen_labels_pdf(study: LimeStudy, stock: Stock, site: str) -> bytes:
    """Scanning one opens its test."""
    labels = []
    for each in specimens_of(standing_tests(study)):
        test = each["test"]
        readings = each["test"].readings
        mixture = f"{readings.get('lime_content', '?')} % lime, {readings.get('planned_age', '?')} days"
        due = f"Break on {clock.written(test.due_on)}" if test.due_on else "Break on ________"
        if test.performed_on and not test.due_on:
            due = f"Broken {clock.written(test.performed_on)}"
        labels.append(
            Label(
                scan_address(site, test.number), each["row"]["label"], (mixture, due, test.number, study.sample.number)
            )
        )
    return labels_pdf(labels, stock)
