"""One module for each subject of the terms. Each has `find(text, found)`."""
