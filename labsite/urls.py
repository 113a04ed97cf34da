from django.urls import include, path

from labsite import search, views

urlpatterns = [
    path("", views.home, name="home"),
    path("search/", search.search, name="search"),
    path("scan/<str:number>/", search.scan, name="scan"),
    path("healthz", views.health, name="health"),
    path("api/v1/", include("labsite.api_urls")),
    *(path("", include(f"{app}.urls")) for app in ("core", "samples", "equipment", "tests_app", "reports")),
]

handler404 = views.not_found
