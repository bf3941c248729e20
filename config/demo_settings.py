"""Settings for `optionsbok demo`, which must never reach a real installation's data, queue or mail."""

import os

from config import home

os.environ["OPTIONSBOK_HOME"] = str(home.locate() / "demo")
for name in ("DATABASE_URL", "REDIS_URL", "EMAIL_URL", "OPTIONSBOK_URL", "OPTIONSBOK_SENDER"):
    os.environ.pop(name, None)

from config.settings import *  # noqa: E402, F403

DEMO = True
# Cookies are not kept apart by port, so the usual names would sign a user out of a real installation.
SESSION_COOKIE_NAME = "optionsbok_demo_session"
CSRF_COOKIE_NAME = "optionsbok_demo_csrf"
LANGUAGE_COOKIE_NAME = "optionsbok_demo_language"
