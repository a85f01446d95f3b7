"""Writers of MARC 21, always in UTF-8."""
