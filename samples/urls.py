from django.urls import path

from samples import custody_views, services, views
from samples.models import Client, Project, Sample
from samples.promises import PLAN_FIELDS

EDITED_ON_A_SAMPLE = (*services.SAMPLE_FIELDS, *PLAN_FIELDS)

urlpatterns = [
    path("clients/", views.clients, name="client-index"),
    path("clients/new/", views.new_client, name="client-new"),
    path("clients/<id:pk>/", views.client_page, name="client-page"),
    path("clients/<id:pk>/edit/", views.edit, {"model": Client, "fields": services.CLIENT_FIELDS}, "client-edit"),
    path("clients/<id:pk>/login/", views.new_login, name="client-login"),
    path("projects/", views.projects, name="project-index"),
    path("projects/new/", views.new_project, name="project-new"),
    path("projects/<id:pk>/edit/", views.edit, {"model": Project, "fields": services.PROJECT_FIELDS}, "project-edit"),
    path("samples/", views.samples, name="sample-index"),
    path("samples/labels/", custody_views.labels, name="sample-labels"),
    path("samples/<id:pk>/move/", custody_views.move, name="sample-move"),
    path("samples/<id:pk>/split/", custody_views.split, name="sample-split"),
    path("samples/<id:pk>/receipt/", custody_views.correct_receipt, name="sample-receipt"),
    path("samples/<id:pk>/strike-out/<id:entry>/", custody_views.strike_out, name="sample-strike-out"),
    path("samples/<id:pk>/custody-form/", custody_views.custody_form, name="sample-custody-form"),
    path("samples/new/", views.new_sample, name="sample-new"),
    path("samples/<id:pk>/edit/", views.edit, {"model": Sample, "fields": EDITED_ON_A_SAMPLE}, "sample-edit"),
]
