"""The web dashboard and the command line around `checker`."""
