"""A demo lab with work in every state. It is built through the same services that the pages call."""

from core.records.transactions import writing
from equipment.notices import check_calibrations
from labsite.demo.compaction import add_proctors
from labsite.demo.custody import add_custody
from labsite.demo.equipment import add_equipment, add_tins, wear_out_a_mold
from labsite.demo.field import add_field_work
from labsite.demo.gravity import add_gravities
from labsite.demo.lab import DemoLab
from labsite.demo.lime import add_lime_study
from labsite.demo.sending import add_recipients
from labsite.demo.soil_cement import add_cement_series
from labsite.demo.summary import add_summary
from labsite.demo.tally import add_past_promises, add_prices
from labsite.demo.trays import add_tray
from labsite.demo.work import add_promises


def build_demo_lab(password: str) -> None:
    # One transaction, so that an interrupted start leaves no half-built lab.
    with writing():
        lab = DemoLab(password)
        add_equipment(lab)
        add_tins(lab)
        add_proctors(lab)
        add_cement_series(lab)
        add_gravities(lab)
        add_lime_study(lab)
        add_custody(lab)
        add_field_work(lab)
        wear_out_a_mold(lab)
        add_tray(lab)
        add_summary(lab)
        add_promises(lab)
        add_recipients(lab)
        check_calibrations()
        add_prices(lab)
        add_past_promises(lab)
    lab.issue_reports()
