"""Networks and their immutable revisions."""
