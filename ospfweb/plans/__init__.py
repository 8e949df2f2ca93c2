"""Plans and their immutable revisions."""
