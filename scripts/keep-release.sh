#!/bin/sh
# Keep this version's demo lab and OpenAPI document in tests/released, where later versions are tested against them.
set -eu
cd "$(dirname "$0")/.."
version=$(.venv/bin/subgrade --version)
SUBGRADE_DATA=$(mktemp -d)
export SUBGRADE_DATA
trap 'rm -rf "$SUBGRADE_DATA"' EXIT
unset DATABASE_URL CELERY_BROKER_URL EMAIL_URL

.venv/bin/python manage.py migrate --verbosity 0
.venv/bin/python manage.py shell --verbosity 0 -c 'from labsite.demo import build_demo_lab; build_demo_lab("a released lab")'
.venv/bin/subgrade backup "tests/released/lab-$version.zip"
.venv/bin/python manage.py spectacular --format openapi-json | gzip -9n >"tests/released/openapi-$version.json.gz"
.venv/bin/python scripts/public_names.py | gzip -9n >"tests/released/names-$version.json.gz"
