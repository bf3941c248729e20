"""The hash that binds a decision to what was decided on."""

import hashlib
import json


def fingerprint(content: object) -> str:
    """SHA-256 of JSON data, whatever the order of its keys."""
    canonical = json.dumps(content, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(canonical.encode()).hexdigest()
