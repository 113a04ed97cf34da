from django.urls import path

from core.urls import worksheet_urls
from tests_app import views
from tests_app.models import LabTest

urlpatterns = [
    path("projects/<int:pk>/", views.project_page, name="project-page"),
    path("samples/<int:pk>/", views.sample_page, name="sample-page"),
    path("samples/<int:pk>/start-test/", views.start, name="sample-start-test"),
    path("tests/", views.tests, name="test-index"),
    path("tests/<int:pk>/move/", views.move, name="test-move"),
    path("review/", views.review_queue, name="review"),
    *worksheet_urls("tests", LabTest),
]
