"""Re-validation on a schedule and on network changes, and the alerts that follow."""
