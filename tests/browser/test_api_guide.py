import os
import re
import subprocess
from pathlib import Path

from tests.lab import pdf_pages

GUIDE = Path(__file__).parents[2] / "docs" / "api-guide.md"


def test_the_guides_commands_end_in_a_report(demo_server, tmp_path):
    given = {
        "API": f"{demo_server.url}/api/v1",
        "TECH": demo_server.tech_token,
        "SUPERVISOR": demo_server.token("supervisor"),
        "PASSWORD": (demo_server.folder / "demo-password").read_text(),
        "no_proxy": "127.0.0.1",
    }
    script = "\n".join(re.findall(r"```sh\n(.*?)```", GUIDE.read_text(), re.DOTALL))
    command = ["bash", "-e", "-o", "pipefail", "-c", script]
    done = subprocess.run(command, cwd=tmp_path, env=os.environ | given, capture_output=True, text=True, timeout=180)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "20.0 %" in pdf_pages((tmp_path / "report.pdf").read_bytes())[0]
