"""Uses an installed Optionsbok as a newcomer would. Run it with that installation's Python."""

import os
import re
import subprocess
import sys
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

COMMAND = Path(sys.executable).with_name("optionsbok")
IN_THE_PACKAGE = """
from django.conf import settings
from django.utils.translation import pgettext
assert "site-packages" in str(settings.ASSETS), settings.ASSETS
assert (settings.DOCUMENT_TEMPLATES / "base.typ").exists()
assert pgettext("job", "Waiting") == "Väntar"
"""


def fetch(url: str) -> bytes:
    request = Request(url, headers={"Accept-Language": "en"})
    with build_opener(ProxyHandler({})).open(request, timeout=60) as response:
        return response.read()


subprocess.run([COMMAND, "help"], check=True, stdout=subprocess.DEVNULL)
assert not Path(os.environ["OPTIONSBOK_HOME"]).exists(), "a data directory was made before any was needed"
subprocess.run([COMMAND, "shell", "--verbosity=0", "--command", IN_THE_PACKAGE], check=True)
subprocess.run([COMMAND, "demo", "--no-serve"], check=True)

with subprocess.Popen([COMMAND, "demo", "--port", "0"], stdout=subprocess.PIPE, text=True) as demo:
    try:
        site = next(found[1] for line in demo.stdout if (found := re.search(r" is at (\S+)/", line)))
        page = fetch(f"{site}/").decode()
        assert 'lang="sv"' in page, page
        assert "Lösenord" in page, page
        files = set(re.findall(r'"(/static/[^"]+)"', page))
        assert files, page
        for path in files:
            assert fetch(site + path), path
    finally:
        demo.terminate()
assert demo.returncode == 0, demo.returncode
print(f"The wheel serves the Swedish sign-in page and its {len(files)} static files.")
