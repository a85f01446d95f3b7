"""The way of a record: it is read and accounted for, prepared, and published."""
