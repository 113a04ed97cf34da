from django.urls import path

from reports import views

urlpatterns = [
    path("reports/", views.reports, name="report-index"),
    path("reports/<int:pk>/", views.report_page, name="report-page"),
    path("reports/<int:pk>/state/", views.report_state, name="report-state"),
    path("reports/<int:pk>/pdf/", views.report_pdf, name="report-pdf"),
    path("reports/<int:pk>/retry/", views.retry, name="report-retry"),
    path("tests/<int:pk>/preview/", views.preview, {"kind": "test"}, name="test-preview"),
    path("calibrations/<int:pk>/preview/", views.preview, {"kind": "calibration"}, name="calibration-preview"),
]
