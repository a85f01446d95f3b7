"""The containers of CDS/ISIS, which hold numbered fields of any format."""
