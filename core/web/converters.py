from django.urls import register_converter
from django.urls.converters import IntConverter

LARGEST_ID = 2**63 - 1


class Id(IntConverter):
    """No longer than a database can hold."""

    regex = "[0-9]{1,18}"


register_converter(Id, "id")
