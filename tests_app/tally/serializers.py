"""The tally, the months and the price lists, as the API gives and takes them."""

from decimal import Decimal
from typing import Any

from rest_framework import serializers

from core.web.api.records import Strict
from tests_app.tally.models import LONGEST_CURRENCY
from tests_app.tally.prices import PRICE_DIGITS, PRICE_PLACES


def _money(help_text: str) -> serializers.DecimalField:
    return serializers.DecimalField(None, PRICE_PLACES, allow_null=True, help_text=help_text)


class _Counted(serializers.Serializer[Any]):
    method = serializers.CharField(source="method.id")
    name = serializers.CharField(source="method.name")
    standard = serializers.CharField(source="method.standard")
    count = serializers.IntegerField(help_text="Tests, or field shots")
    amount = _money("At today's prices. Null with no price, and for anyone but a manager")


class TallyMethodSerializer(_Counted):
    is_complete = serializers.BooleanField(help_text="Whether `amount` covers the whole count")


class TallyLineSerializer(_Counted):
    project = serializers.IntegerField(source="project.pk")
    project_number = serializers.CharField(source="project.number")
    project_name = serializers.CharField(source="project.name")
    price = _money("Today's price of one. Null with no price, and for anyone but a manager")


class TallySerializer(serializers.Serializer[Any]):
    project = serializers.IntegerField(source="project.pk", allow_null=True)
    count = serializers.IntegerField()
    amount = _money("What the lines that have a price come to")
    is_complete = serializers.BooleanField(help_text="Whether every line has a price")
    currency = serializers.CharField(source="prices.currency", allow_null=True)
    methods = TallyMethodSerializer(many=True)
    lines = TallyLineSerializer(many=True, help_text="One for each project and method")
    withdrawn = TallyLineSerializer(many=True, help_text="Withdrawn and not reissued. These are in no total")

    def get_fields(self) -> dict[str, serializers.Field[Any, Any, Any, Any]]:
        return {
            "from": serializers.DateField(source="period.first", allow_null=True),
            "to": serializers.DateField(source="period.last", allow_null=True),
            **super().get_fields(),
        }


class TallyEntrySerializer(serializers.Serializer[Any]):
    test = serializers.IntegerField(source="pk")
    number = serializers.CharField()
    revision = serializers.IntegerField()
    project = serializers.IntegerField(source="project_id")
    sample = serializers.IntegerField(source="sample_id", allow_null=True)
    method = serializers.CharField()
    counted_at = serializers.DateTimeField(help_text="The signature that puts it in its period")
    count = serializers.IntegerField(source="quantity", help_text="Negative if an amendment removed field shots")


class TallyMonthSerializer(serializers.Serializer[Any]):
    month = serializers.DateField(source="first", help_text="Its first day")
    samples_received = serializers.IntegerField()
    lab_tests = serializers.IntegerField()
    field_shots = serializers.IntegerField()
    timed_tests = serializers.IntegerField(help_text="How many tests `median_days` is taken over")
    median_days = serializers.FloatField(allow_null=True, help_text="Calendar days from receipt to first signature")
    promised = serializers.IntegerField(help_text="Tests first signed in the month that had a promised date")
    on_time = serializers.IntegerField(help_text="Those of them that were signed by that date")
    on_time_percent = serializers.IntegerField(allow_null=True)


class PriceListSerializer(Strict):
    project = serializers.IntegerField(read_only=True, allow_null=True)
    version = serializers.IntegerField(read_only=True)
    currency = serializers.CharField(max_length=LONGEST_CURRENCY, allow_blank=True)
    prices = serializers.DictField(
        child=serializers.DecimalField(PRICE_DIGITS, PRICE_PLACES, min_value=Decimal(0), allow_null=True),
        help_text="By method, the price of one test or field shot. Null takes a price off the list",
    )
