"""The MARC 21 record, and what holds of it whatever becomes of it: punctuation, 880, dates and privacy."""
