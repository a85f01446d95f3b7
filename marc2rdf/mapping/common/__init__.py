"""What many rules need: codes, dates, addresses, headings, roles, and the one-line rule."""
