import threading

import pytest
from django.contrib.contenttypes.models import ContentType
from django.db import connections

from config import environment
from tests.browser.conftest import browser as browser
from tests.product import installation


@pytest.fixture
def product(tmp_path, migrated_installation, django_db_blocker, settings):
    """An empty installation with no process started. The test's own queries go to it, and are committed."""
    with (
        installation(tmp_path, like=migrated_installation) as product,
        django_db_blocker.unblock(),
        pytest.MonkeyPatch.context() as patch,
    ):
        database = environment.database(product.env.get("DATABASE_URL", ""), product.home)
        patch.setattr(connections, "settings", connections.configure_settings({"default": database}))
        patch.setattr(connections, "_connections", threading.local())
        patch.setattr(ContentType.objects, "_cache", {})
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")  # Playwright keeps an event loop in this thread
        settings.MEDIA_ROOT = product.home / "documents"
        yield product
        connections.close_all()
