"""The simple layer as four tables, in CSV or Parquet."""
