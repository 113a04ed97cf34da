from core.filters import IdFilter, WorksheetFilter, method_filter


class LabTestFilter(WorksheetFilter):
    method = method_filter("test")
    sample = IdFilter()
    project = IdFilter()
    study = IdFilter()
    author = IdFilter()
    equipment = IdFilter(field_name="uses__item", distinct=True)
