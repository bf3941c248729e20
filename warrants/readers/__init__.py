"""Files that people hand in, read into plain values."""
