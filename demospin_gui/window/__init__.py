"""The main window: its side bar, menus and commands."""
