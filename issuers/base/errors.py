"""The one way to say no to a user."""


class Refusal(Exception):
    """Input or an act that cannot be accepted. Each problem is a sentence that says how to mend it.

    `field` names the form field at fault, where there is one.
    """

    def __init__(self, *problems: object, field: str | None = None) -> None:
        super().__init__(*problems)
        self.problems = [str(problem) for problem in problems]
        self.field = field

    def __str__(self) -> str:
        return "\n".join(self.problems)
