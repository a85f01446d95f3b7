"""The formats that records come in: a folder for each, and a row in `registry.py`."""
