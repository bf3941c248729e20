"""The product's settings, with a data directory of the test run's own."""

import atexit
import gc
import os
import shutil
import tempfile

from config.cli import OBJECTS_BETWEEN_COLLECTIONS

gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
os.environ["OPTIONSBOK_HOME"] = tempfile.mkdtemp(prefix="optionsbok-tests-")
atexit.register(shutil.rmtree, os.environ["OPTIONSBOK_HOME"], ignore_errors=True)
for name in ("OPTIONSBOK_URL", "OPTIONSBOK_SENDER", "OPTIONSBOK_DEBUG", "EMAIL_URL"):
    os.environ.pop(name, None)

from config.settings import *  # noqa: E402, F403

JOB_NUDGER = None  # tests run jobs themselves, with run_due()
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # or every test client would index all static files
if not os.environ.get("DATABASE_URL"):
    # pytest-django knows SQLite only by Django's engine name, and would give each worker a file.
    DATABASES["default"]["TEST"] = {"NAME": ":memory:"}  # noqa: F405
