"""The contract as plain Python: no models, no clock, no files."""
