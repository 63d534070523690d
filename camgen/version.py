"""The release number, kept apart so that any stage can name it."""

VERSION = "0.1.0"
