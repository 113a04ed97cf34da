#!/usr/bin/env python
"""The `subgrade` command in a checkout, and Django's own commands besides."""

import os
import sys

from labsite import cli

if __name__ == "__main__":
    if sys.argv[1:2] and sys.argv[1] in cli.subcommands():
        sys.exit(cli.main())

    from django.core.management import execute_from_command_line

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labsite.settings")
    execute_from_command_line()
