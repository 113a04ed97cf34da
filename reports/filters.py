import django_filters

from core.web.filters import IdFilter, SearchableFilter, YesNoFilter
from reports.models import Report


class ReportFilter(SearchableFilter):
    status = django_filters.ChoiceFilter(choices=Report.Standing.choices, empty_label="Any status")
    under_review = YesNoFilter(either="Under review or not", yes="Under review", no="Not under review")
    kind = django_filters.ChoiceFilter(choices=Report.Kind.choices, empty_label="Any kind")
    project = IdFilter()
    sample = IdFilter(field_name="worksheets__test__sample")
    study = IdFilter()
    test = IdFilter(field_name="worksheets__test")
    calibration = IdFilter(field_name="worksheets__calibration")
