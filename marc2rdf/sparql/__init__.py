"""The guarded endpoint: queries are checked, and run in processes that can be ended."""
