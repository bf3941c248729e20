"""Backups: one zip file with the database and the documents. docs/backup.md describes the format."""
