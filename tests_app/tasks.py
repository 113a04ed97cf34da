"""A worker finds this app's tasks through this module."""

from tests_app.impact.upgrade import open_inherited_cases as open_inherited_cases
from tests_app.imports.services import store_import as store_import
