"""OCR references, as Bankgirot checks them."""

from stdnum import luhn

FIRST_SERIAL = 100_001


def ocr_reference(serial: int) -> str:
    """The number, a digit for the reference's length, and a Luhn check digit."""
    body = f"{serial}{(len(str(serial)) + 2) % 10}"
    return body + luhn.calc_check_digit(body)


def serial_of(reference: str) -> int:
    return int(reference[:-2])
