"""How large a file may be. Each limit sits well above real use: a holder list of 100 000 rows fits."""

MEGABYTE = 1024 * 1024

MAX_UPLOAD_BYTES = 40 * MEGABYTE
MAX_UNPACKED_BYTES = 250 * MEGABYTE  # xlsx and ods are zip archives
MAX_SHEETS = 100
MAX_ROWS = 250_000
MAX_COLUMNS = 200
MAX_CELLS = 6_000_000
MAX_CELL_LENGTH = 2000
MAX_NESTING = 20  # JSON values, or HTML tables, inside one another
# Notices, or payments, that one file may add. They are stored in one transaction, which others wait for.
MAX_NEW_RECORDS = 20_000
MAX_PROBLEMS = 50  # listed in one refusal; the rest are counted
