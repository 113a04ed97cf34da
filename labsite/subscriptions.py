"""What one app does because of another's event, what is done every day, and what worksheets can rely on."""

from core.audit import subscribe, subscribe_to_batches
from core.jobs import every_day
from core.models import Webhook
from core.webhooks.services import announce
from core.worksheets import printed_edits, source_kinds
from equipment import ledger, notices
from equipment.source_kinds import CalibratedItem, CalibrationEquipment
from labsite import search_words
from labsite.tasks import clear_expired, daily_check, nightly_backup
from reports import announcements, awaiting_seal, edit_forecast, outdated_designs, under_review
from reports.sending import copies, on_approval
from reports.services import open_report, retire_report
from reports.tasks import resume_reports
from tests_app.field.services import refresh_field_drafts
from tests_app.field.sheets import SpecificationsAndRetests
from tests_app.gated_equipment import GatedEquipment
from tests_app.impact import equipment_causes, following, record_causes, tare_causes
from tests_app.lime.source_kinds import LimeRecords
from tests_app.lime.study_proctor import StudyProctor
from tests_app.mold_masses import MoldMasses
from tests_app.result_links import Results
from tests_app.services import refresh_drafts
from tests_app.tins.tares import Tares, refresh_drafts_holding
from tests_app.work import planning

CALIBRATION_CHANGED = ("calibration.approved", "calibration.withdrawn")
DOUBT_CHANGED = ("test.under-review", "test.cleared", "calibration.under-review", "calibration.cleared")
ITEM_CHANGED = ("equipment.edited", "equipment.endorsed", "equipment.repaired", "equipment.status-changed")

# A worksheet stores its sources in this order, and a signature covers them. So a new kind goes at the end.
SOURCE_KINDS = (
    CalibratedItem(),
    CalibrationEquipment(),
    GatedEquipment(),
    Results(),
    SpecificationsAndRetests(),
    LimeRecords(),
    MoldMasses(),
    StudyProctor(),
    Tares(),
)


def connect() -> None:
    for kind in SOURCE_KINDS:
        source_kinds.register(kind)
    printed_edits.register(edit_forecast.forecast)
    subscribe(ledger.follow_status, "test.approved", "test.superseded", "test.cancelled", "test.reopened")
    subscribe(open_report, "test.approved", "calibration.approved")
    subscribe(retire_report, "test.superseded", "test.withdrawn", "calibration.superseded", "calibration.withdrawn")
    subscribe(outdated_designs.follow_test, "test.approved", "test.withdrawn")
    subscribe(outdated_designs.follow_target, "project.edited")
    subscribe_to_batches(under_review.follow_worksheets, *DOUBT_CHANGED)
    subscribe(awaiting_seal.resume, "lab.seal-changed", "lab.edited", "lab.authority-tested", "report.issued")
    subscribe(refresh_drafts, *CALIBRATION_CHANGED, *ITEM_CHANGED)
    subscribe(refresh_drafts_holding, "container.created", "container.edited", "container.corrected")
    subscribe(notices.recheck, *CALIBRATION_CHANGED, *ITEM_CHANGED)
    subscribe(equipment_causes.consider_calibration, *CALIBRATION_CHANGED)
    subscribe(equipment_causes.consider_test, "test.submitted")
    subscribe(equipment_causes.consider_upkeep, "equipment.repaired", "equipment.status-changed")
    subscribe(record_causes.consider_edit, "sample.edited", "project.edited", "client.edited", "equipment.edited")
    subscribe(tare_causes.consider_tare, "container.corrected")
    subscribe(following.follow_test, "test.approved", "test.withdrawn", "test.cancelled")
    subscribe(following.follow_test, *CALIBRATION_CHANGED, "calibration.cancelled")
    subscribe(refresh_field_drafts, "specification.edited")
    subscribe(planning.follow_sample, "sample.edited")
    subscribe(search_words.follow_client, "client.edited")
    subscribe(search_words.follow_project, "project.edited")
    subscribe(search_words.follow_sample, "sample.edited")
    subscribe(search_words.follow_item, "equipment.edited")
    subscribe(search_words.follow_test, "test.moved")
    subscribe(announce, *(name for name in Webhook.EVENTS if name not in announcements.REVIEW_EVENTS))
    subscribe_to_batches(announcements.announce_reviews, *announcements.REVIEW_EVENTS)
    subscribe(announcements.announce_held_review, "report.issued")
    subscribe(on_approval.send_issued, "report.issued")
    subscribe_to_batches(copies.follow_reports, *copies.CHANGES)
    every_day(resume_reports, "waiting-reports")
    every_day(daily_check, "calibration-due")
    every_day(nightly_backup, "backup")
    every_day(clear_expired, "clear-expired")
