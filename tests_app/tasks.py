"""A worker finds this app's tasks through this module."""

from tests_app.imports.services import store_import as store_import
