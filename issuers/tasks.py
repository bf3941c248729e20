from celery import shared_task

from issuers.services import errands, jobs, verification


@shared_task
def run_job(job_id: int) -> None:
    errands.run_waiting()
    jobs.run(job_id)


@shared_task
def sweep_jobs() -> None:
    jobs.sweep()
    errands.sweep()


@shared_task
def sweep_verifications() -> None:
    verification.sweep()
