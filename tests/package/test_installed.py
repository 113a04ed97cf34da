"""Installed outside the checkout, with only the dependencies that the package asks for."""

import subprocess
import sys
from pathlib import Path

import pytest

from tests.lab import pdf_pages
from tests.processes import Server, subgrade

ROOT = Path(__file__).parents[2]


def run(*command, **options):
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_demo_serves_styled_pages_and_issues_a_pdf(source, tmp_path):
    wanted, installed = f"git+{ROOT.as_uri()}", tmp_path / "venv" / "bin"
    if source == "wheel":
        run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", tmp_path, ROOT)
        (wanted,) = tmp_path.glob("subgrade_lims-*.whl")
    run(sys.executable, "-m", "venv", installed.parent)
    run(installed / "pip", "install", "--no-compile", "--constraint", ROOT / "requirements.txt", wanted, cwd=tmp_path)
    with Server("demo", tmp_path / "demo", arguments=[installed / "subgrade", "demo", "--port", "0"]) as server:
        assert b'href="/static/subgrade.css"' in server.get("/login/").read()
        for name in ("subgrade.css", "js/worksheet/main.js", "plotly/plotly.min.js"):
            assert server.get(f"/static/{name}").status == 200
        token = subgrade("token", "tech", folder=server.folder).stdout.decode().strip()
        report = server.call(token, "reports/?kind=test")["results"][0]
        assert report["number"] in pdf_pages(server.call(token, f"reports/{report['id']}/pdf/"))[0]
        assert server.call(token, f"projects/{report['project']}/results.ags").startswith(b'"GROUP","PROJ"')
