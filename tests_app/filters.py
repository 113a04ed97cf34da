from core.filters import IdFilter, WorksheetFilter, method_filter


class LabTestFilter(WorksheetFilter):
    searched = ("number", "sample__number", "sample__client_reference", "sample__description", "project__name")

    method = method_filter("test")
    sample = IdFilter()
    project = IdFilter()
    study = IdFilter()
    author = IdFilter()
    equipment = IdFilter(field_name="uses__item", distinct=True)
