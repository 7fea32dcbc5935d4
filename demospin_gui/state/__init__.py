"""What the window knows: the open project, the choices made, and work in progress."""
