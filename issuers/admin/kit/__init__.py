"""What every screen is built from. docs/architecture.md shows how to add one."""

from issuers.admin.kit.forms import ConfirmForm, Form, ModelForm, ReasonForm, field_of
from issuers.admin.kit.imports import ImportPage
from issuers.admin.kit.lists import ListAdmin, badge, column, company_button
from issuers.admin.kit.pages import FormPage, Link, Page, download
from issuers.admin.kit.sections import Section, Task, section, task_source
from issuers.admin.kit.site import page, site

__all__ = [
    "ConfirmForm",
    "Form",
    "FormPage",
    "ImportPage",
    "Link",
    "ListAdmin",
    "ModelForm",
    "Page",
    "ReasonForm",
    "Section",
    "Task",
    "badge",
    "column",
    "company_button",
    "download",
    "field_of",
    "page",
    "section",
    "site",
    "task_source",
]
