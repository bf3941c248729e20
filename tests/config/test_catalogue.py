import re
from collections import defaultdict
from pathlib import Path

import pytest
from allauth.account import adapter as account_adapter
from allauth.mfa import adapter as mfa_adapter
from django.contrib.auth import password_validation
from django.core import validators
from django.forms import fields as forms_fields
from django.forms import models as forms_models
from django.utils import translation

from config import catalogue

VENDOR = "vendor.po"  # strings of Django and Unfold, which our sources do not contain
PLACEHOLDER = re.compile(r"%\(\w+\)[-#0 +.\d]*[a-z]|%[sd]|\{\w+\}")


def key(message):
    return message.context, message.id[0] if message.pluralizable else message.id


def forms(text):
    return [text] if isinstance(text, str) else list(text)


@pytest.fixture(scope="module")
def entries():
    found = list(catalogue.translations())
    assert found
    return found


def test_every_string_is_translated():
    assert [key(message) for message in catalogue.untranslated()] == []


def test_a_string_without_swedish_is_found_in_code_and_in_templates(tmp_path):
    (tmp_path / "page.py").write_text('_("Save")\ngettext_lazy("Never seen in code")')
    (tmp_path / "page.html").write_text('{% translate "Never seen in a template" %}')

    found = {message.id for message in catalogue.untranslated([tmp_path])}

    assert found == {"Never seen in code", "Never seen in a template"}


def test_the_errors_that_django_and_allauth_show_come_in_swedish():
    modules = (forms_fields, forms_models, validators, password_validation, account_adapter, mfa_adapter)
    messages = catalogue.strings_in_use(Path(module.__file__) for module in modules)
    sentences = [key(m)[1] for m in messages if not m.pluralizable and " " in m.id]

    with translation.override("sv"):
        assert len(sentences) > 50
        assert [text for text in sentences if translation.gettext(text) == text] == []


def test_every_entry_is_in_use(entries):
    used = {key(message) for message in catalogue.strings_in_use()}

    assert [(path.name, key(m)) for path, m in entries if path.name != VENDOR and key(m) not in used] == []


def test_no_string_is_translated_in_two_files(entries):
    files = defaultdict(list)
    for path, message in entries:
        files[key(message)].append(path.name)

    assert {text: names for text, names in files.items() if len(names) > 1} == {}


def test_no_entry_is_empty_or_fuzzy(entries):
    assert [(path.name, key(m)) for path, m in entries if m.fuzzy or not all(forms(m.string))] == []


def test_translations_keep_their_placeholders(entries):
    def matches(message):
        english = [set(PLACEHOLDER.findall(text.replace("%%", ""))) for text in forms(message.id)]
        swedish = [set(PLACEHOLDER.findall(text.replace("%%", ""))) for text in forms(message.string)]
        # A singular may spell out its count, or give it, whatever the other language does.
        return (
            len(english) == len(swedish)
            and english[-1] == swedish[-1]
            and swedish[0] <= english[-1] | english[0]
        )

    assert [(path.name, key(message)) for path, message in entries if not matches(message)] == []


def test_a_per_cent_sign_cannot_break_a_translation(entries):
    def has_bare_sign(text):
        return "%" in PLACEHOLDER.sub("", text.replace("%%", ""))

    formatted = [(path, m) for path, m in entries if "%(" in forms(m.id)[-1]]

    assert [(path.name, key(m)) for path, m in formatted if any(map(has_bare_sign, forms(m.string)))] == []
