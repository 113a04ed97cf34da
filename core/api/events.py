import django_filters
from django.db.models import QuerySet
from rest_framework import serializers

from core.api.records import ReadViewSet
from core.api.schema import documented
from core.filters import IdFilter, SearchableFilter
from core.models import Event, User
from core.permissions import MANAGE


class EventSerializer(serializers.ModelSerializer[Event]):
    name = serializers.CharField(help_text="Such as `test.approved`")
    cursor = serializers.CharField(source="pk", help_text="Give the last one that you have as `after`")
    changes = documented(list[dict[str, object]], help_text="Each has `field`, `label`, `before` and `after`")

    class Meta:
        model = Event
        fields = (
            *("id", "cursor", "name", "at", "actor", "actor_name", "action"),
            *("subject_type", "subject_id", "subject_label", "changes", "reason", "evidence", "hash"),
        )


class EventFilter(SearchableFilter):
    searched = ("subject_label", "actor_name", "reason")

    after = IdFilter(field_name="id", lookup_expr="gt")
    subject_type = django_filters.CharFilter()
    subject_id = IdFilter()
    action = django_filters.CharFilter()
    actor = IdFilter()


class EventViewSet(ReadViewSet):
    """The audit trail, oldest first. Events commit in the order of their ids, so `after` skips none."""

    queryset = Event.objects.all()
    serializer_class = EventSerializer
    filterset_class = EventFilter
    ordering_fields = ("id",)
    default_ordering = "id"

    def get_queryset(self) -> QuerySet[Event]:
        """Only a manager sees what was done to people and to webhooks."""
        is_manager = isinstance(user := self.request.user, User) and MANAGE.held_by(user)
        return Event.objects.all() if is_manager else Event.objects.exclude(subject_type__in=("person", "webhook"))
