"""Finding the records in a stream of bytes, lines, JSON or XML, whatever format they are in."""
