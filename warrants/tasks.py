from celery import shared_task

from warrants.services import deadline_mail, deadlines, recalculations, subscription_reviews


@shared_task
def sweep_recalculations() -> None:
    recalculations.sweep()


@shared_task
def sweep_exercise() -> None:
    subscription_reviews.sweep()


@shared_task
def sweep_deadlines() -> None:
    deadlines.sweep()
    deadline_mail.sweep()
