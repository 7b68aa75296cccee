"""The code of tools/plot."""
