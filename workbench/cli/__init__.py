"""The command line: arguments in, a few calls, text out."""
