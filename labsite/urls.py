from django.urls import include, path

from labsite import faults, first_steps_views, search, views
from labsite.operations import views as operations

urlpatterns = [
    path("", views.home, name="home"),
    path("first-steps/next/", first_steps_views.go_on, name="first-steps-next"),
    path("first-steps/lab/", first_steps_views.editions_and_units, name="first-steps-lab"),
    path("first-steps/project/", first_steps_views.first_project, name="first-steps-project"),
    path("search/", search.search, name="search"),
    path("scan/<str:number>/", search.scan, name="scan"),
    path("operations/", operations.operations_page, name="operations"),
    path("jobs/<id:pk>/retry/", operations.retry, name="job-retry"),
    path("healthz", views.health, name="health"),
    path("api/v1/", include("labsite.api_urls")),
    *(path("", include(f"{app}.urls")) for app in ("core", "samples", "equipment", "tests_app", "reports")),
]

handler400, handler404, handler500 = faults.bad_request, faults.not_found, faults.server_error
