"""The command line: one module a command. Only the commands that open a screen import Textual."""
