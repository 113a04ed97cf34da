from django.urls import path

from samples import services, views
from samples.models import Client, Project, Sample

urlpatterns = [
    path("clients/", views.clients, name="client-index"),
    path("clients/new/", views.new_client, name="client-new"),
    path("clients/<id:pk>/", views.client_page, name="client-page"),
    path("clients/<id:pk>/edit/", views.edit, {"model": Client, "fields": services.CLIENT_FIELDS}, "client-edit"),
    path("projects/", views.projects, name="project-index"),
    path("projects/new/", views.new_project, name="project-new"),
    path("projects/<id:pk>/edit/", views.edit, {"model": Project, "fields": services.PROJECT_FIELDS}, "project-edit"),
    path("samples/", views.samples, name="sample-index"),
    path("samples/new/", views.new_sample, name="sample-new"),
    path("samples/<id:pk>/edit/", views.edit, {"model": Sample, "fields": services.SAMPLE_FIELDS}, "sample-edit"),
]
