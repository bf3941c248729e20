"""Reading a series' terms from its document: `reader.read_terms`."""
