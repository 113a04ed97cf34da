from django.urls import path

from reports.sending import views

urlpatterns = [
    path("projects/<id:pk>/sending/", views.sending_tab, name="project-sending"),
    path("projects/<id:pk>/sending/reports.zip", views.download, name="project-download"),
    path("projects/<id:pk>/sending/on-approval/", views.switch, name="project-send-on-approval"),
    path("projects/<id:pk>/recipients/new/", views.add_recipient, name="recipient-new"),
    path("projects/<id:pk>/send/", views.send, name="project-send"),
    path("projects/<id:pk>/tell/", views.tell, name="project-tell"),
    path("projects/<id:pk>/told/", views.record_told, name="project-told"),
    path("recipients/<id:pk>/remove/", views.remove_recipient, name="recipient-remove"),
    path("mails/<id:pk>/retry/", views.retry, name="mail-retry"),
    path("mails/<id:pk>/cancel/", views.cancel, name="mail-cancel"),
]
