"""Files that ship with the application: translations, icons and the list of areas."""

from pathlib import Path

FOLDER = Path(__file__).parent
