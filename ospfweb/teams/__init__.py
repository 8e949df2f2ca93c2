"""Users, teams, their roles and API tokens."""
