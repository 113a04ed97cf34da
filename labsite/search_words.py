"""Keeping the words that find a record in step with edits to it, and to what it belongs to."""

from core import jobs
from core.models import Event
from core.search import gather_words_again
from equipment.models import Item
from reports.models import Report
from samples.models import Client, Project, Sample
from tests_app.models import LabTest


def follow_client(event: Event) -> None:
    gather_words_again(Client.objects.filter(pk=event.subject_id))
    gather_words_again(Project.objects.filter(client=event.subject_id).select_related("client"))


def follow_project(event: Event) -> None:
    gather_words_again(Project.objects.filter(pk=event.subject_id))
    if any(change["field"] == "name" for change in event.changes):
        jobs.enqueue(gather_project_words, f"project-renamed:{event.pk}", project_id=event.subject_id)


@jobs.job_task
def gather_project_words(project_id: int) -> None:
    gather_words_again(Sample.objects.filter(project=project_id).select_related("project"))
    gather_words_again(LabTest.objects.filter(project=project_id).select_related("project", "sample__project"))
    gather_words_again(Report.objects.filter(project=project_id).select_related("project"))


def follow_sample(event: Event) -> None:
    gather_words_again(Sample.objects.filter(pk=event.subject_id))
    gather_words_again(LabTest.objects.filter(sample=event.subject_id).select_related("sample__project"))


def follow_item(event: Event) -> None:
    gather_words_again(Item.objects.filter(pk=event.subject_id))


def follow_test(event: Event) -> None:
    gather_words_again(LabTest.objects.filter(pk=event.subject_id))
