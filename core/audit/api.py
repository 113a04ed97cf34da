from uuid import UUID

import django_filters
from django.db.models import QuerySet
from rest_framework import serializers

from core.accounts.permissions import MANAGE
from core.models import Event, User
from core.records.refusals import Refused, WrongState
from core.web.api.records import ReadViewSet
from core.web.api.schema import documented
from core.web.filters import IdFilter, SearchableFilter

FOR_MANAGERS = ("person", "webhook", "price-list")


class Restored(WrongState):
    code = "restored"


class EventSerializer(serializers.ModelSerializer[Event]):
    uuid = serializers.UUIDField(help_text="Unlike `id`, it is never used again, even after a restore")
    name = serializers.CharField(help_text="Such as `test.approved`")
    cursor = serializers.CharField(source="pk", help_text="Give the last one that you have as `after`")
    changes = documented(list[dict[str, object]], help_text="Each has `field`, `label`, `before` and `after`")

    class Meta:
        model = Event
        fields = (
            *("id", "uuid", "cursor", "name", "at", "actor", "actor_name", "action"),
            *("subject_type", "subject_id", "subject_label", "changes", "reason", "evidence", "hash"),
        )


class EventFilter(SearchableFilter):
    searched = ("subject_label", "actor_name", "reason")

    after = IdFilter(field_name="id", lookup_expr="gt")
    after_uuid = django_filters.UUIDFilter(
        method="check_place", help_text="The `uuid` of the event that `after` names. 409 if a restore has undone it"
    )
    subject_type = django_filters.CharFilter()
    subject_id = IdFilter()
    action = django_filters.CharFilter()
    actor = IdFilter()

    def check_place(self, queryset: QuerySet[Event], name: str, uuid: UUID) -> QuerySet[Event]:
        """A restore takes the ids back, so a cursor from before it would skip new events in silence."""
        after = self.form.cleaned_data.get("after")
        if after is None:
            raise Refused.at("after_uuid", "Give `after` too: the cursor of the same event.")
        last_seen = Event.objects.filter(pk=after).first()
        if last_seen is None or last_seen.uuid != uuid:
            raise Restored(
                "This lab has no such event, as happens when it is restored from an earlier backup. "
                "Read the events again from the start, and skip each uuid that you already have."
            )
        return queryset


class EventViewSet(ReadViewSet):
    """The audit trail, oldest first. Events commit in the order of their ids, so `after` skips none."""

    queryset = Event.objects.all()
    serializer_class = EventSerializer
    filterset_class = EventFilter
    ordering_fields = ("id",)
    default_ordering = "id"

    def get_queryset(self) -> QuerySet[Event]:
        """Only a manager sees what was done to people, webhooks and prices."""
        is_manager = isinstance(user := self.request.user, User) and MANAGE.held_by(user)
        return Event.objects.all() if is_manager else Event.objects.exclude(subject_type__in=FOR_MANAGERS)
