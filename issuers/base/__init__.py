"""Building blocks with no business rules in them."""
