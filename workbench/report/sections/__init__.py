"""One module for each section of a report; the module's name is its key in a study."""
