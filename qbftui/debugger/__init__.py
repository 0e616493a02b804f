"""The debugger: runs as timelines of events, with breakpoints, reasons and recordings. No screen here."""
