"""What the jobs page calls this app's jobs."""

from django.utils.translation import pgettext_lazy

from issuers.admin.jobs import JOB_NAMES

JOB_NAMES.update(
    agent_list=pgettext_lazy("job", "Reading the issuing agent's list"),
    deadline_mail=pgettext_lazy("job", "The daily e-mail about deadlines"),
    delete_files=pgettext_lazy("job", "Deleting an anonymised holder's files"),
    derive_deadlines=pgettext_lazy("job", "Updating the deadlines"),
    holder_list=pgettext_lazy("job", "Reading a holder list"),
    import_bank_file=pgettext_lazy("job", "Importing a bank file"),
    index_holders=pgettext_lazy("job", "Making holders searchable"),
    join_letters=pgettext_lazy("job", "Joining letters into a print file"),
    list_recipients=pgettext_lazy("job", "Listing the recipients of a notice"),
    mail_notices=pgettext_lazy("job", "E-mailing a notice to holders"),
    review_exercise=pgettext_lazy("job", "Going through subscriptions and lapsed warrants"),
    set_letters=pgettext_lazy("job", "Preparing letters to holders"),
    subscription_step=pgettext_lazy("job", "Handling many subscriptions at once"),
)
