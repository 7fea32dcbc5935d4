"""Replaces PyInstaller's own hook. A plugin dropped here takes with it the libraries that only it needs."""

from PyInstaller.utils.hooks.qt import add_qt6_dependencies

from installer.contents import is_used_plugin

hiddenimports, plugins, datas = add_qt6_dependencies(__file__)  # type: ignore[no-untyped-call]
binaries = [(file, place) for file, place in plugins if is_used_plugin(file)]
