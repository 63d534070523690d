"""One module or folder for each mechanism: its parameters, its design checks and its parts."""
