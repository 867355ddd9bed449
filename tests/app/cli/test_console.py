import os
import subprocess
import sys

import pytest


@pytest.mark.parametrize(("encoding", "unit"), [("cp1252", "W/(m²·K)"), ("cp866", "W/(m^2·K)")])
def test_a_legacy_code_page_keeps_the_minus_sign(encoding, unit):
    line = "uvalue --surface -1 --indoor 20 --outdoor 0 --wind 0.5 --emissivity 0.9"
    run = subprocess.run(
        [sys.executable, "-c", "from thermou.app.cli.main import main; main()", *line.split()],
        env=os.environ | {"PYTHONIOENCODING": encoding},
        capture_output=True,
        check=True,
    )
    text = run.stdout.decode(encoding)
    assert f"-0.3 {unit}" in text
    assert "?" not in text
