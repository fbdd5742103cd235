# PyInstaller's recipe, for Linux, Windows and macOS. Run it through build.py.
import os
import re
import sys
from pathlib import Path

from bundled_licences import write_licences
from PyInstaller.depend.bindepend import get_imports
from PyInstaller.utils.hooks import collect_submodules, copy_metadata

from shapley_gui import __version__

ROOT = Path(SPECPATH).parent
ICON = None if sys.platform == "linux" else os.environ["SHAPLEY_GUI_ICON"]
PROJECT_TYPE = "shapley-gui.project"

UNUSED_MODULES = [
    *(f"PySide6.Qt{name}" for name in ("Network", "Qml", "Quick", "Test", "UiTools", "DBus")),
    *("pyqtgraph.examples", "pyqtgraph.opengl", "tkinter", "matplotlib", "scipy", "pandas", "PIL"),
    *("pytest", "hypothesis", "IPython", "setuptools", "mypy", "yaml"),
    *("ssl", "_ssl", "readline"),  # Nothing goes online, and readline is under the GPL.
]
# Qt's plugins drag in whole modules, so what is not wanted is taken out by file name.
UNUSED_FILES = re.compile(
    r"Qt6?(Network|Qml|Quick|Pdf|VirtualKeyboard|EglF|Test)"
    r"|[/\\]Qt[/\\]translations|[/\\]translations[/\\]qt"
    r"|plugins[/\\](tls|networkinformation|generic|egldeviceintegrations)"
    r"|q(vnc|eglfs|linuxfb|minimal|vkkhrdisplay|pdf|tiff|webp|tga|wbmp|gif|tvirtualkeyboard|gtk3)"
    r"|(omp|tbb)pool|libgomp|libtbb"  # Nor do we use numba's own threads.
)

analysis = Analysis(
    [str(ROOT / ".packaging" / "entry.py")],
    pathex=[str(ROOT)],
    datas=[
        (str(ROOT / "resources"), "resources"),
        (str(ROOT / "docs"), "docs"),
        *copy_metadata("numba"),  # For its version, which the workers need before importing it.
    ],
    hiddenimports=collect_submodules("phonenumbers.data"),  # Each country is imported by name.
    excludes=UNUSED_MODULES,
    # The cache of compiled kernels is keyed by their source.
    module_collection_mode={"shapley_gui": "pyz+py"},
)


def used(entries):
    return [entry for entry in entries if not UNUSED_FILES.search(entry[0])]


def without_orphans(binaries):
    """Drops the system libraries that only a dropped plugin needed, such as all of GTK."""
    if sys.platform != "linux":
        return binaries
    loose = {name for name, _, _ in binaries if "/" not in name and not name.startswith("libpython")}
    needed = {
        Path(library).name
        for name, path, _ in binaries
        if name not in loose
        for library, _ in get_imports(path)
    }
    return [entry for entry in binaries if entry[0] not in loose - needed]


archive = PYZ(analysis.pure)
programs = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=ICON)
    for name, console in (("shapley-gui", False), ("shapley-rank", True))
]
binaries = without_orphans(used(analysis.binaries))
licences = write_licences(
    Path(workpath).parent / "Licences",
    modules=[name for name, _, _ in analysis.pure],
    libraries=[path for _, path, kind in binaries if kind == "BINARY"],
)
datas = [entry for entry in used(analysis.datas) if Path(entry[0]).parent.name != "licences"]
datas += [(str(Path("resources", "licences", file.name)), str(file), "DATA") for file in licences]
folder = COLLECT(*programs, binaries, datas, name="Shapley GUI")
if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="Shapley GUI.app",
        icon=ICON,
        version=__version__,
        bundle_identifier="shapley-gui.app",
        info_plist={
            "CFBundleExecutable": "shapley-gui",
            "LSBackgroundOnly": False,
            "NSHighResolutionCapable": True,
            "UTExportedTypeDeclarations": [
                {
                    "UTTypeIdentifier": PROJECT_TYPE,
                    "UTTypeDescription": "Shapley GUI project",
                    "UTTypeConformsTo": ["public.data"],
                    "UTTypeTagSpecification": {"public.filename-extension": ["shapley"]},
                }
            ],
            "CFBundleDocumentTypes": [
                {
                    "CFBundleTypeName": "Shapley GUI project",
                    "CFBundleTypeRole": "Editor",
                    "LSHandlerRank": "Owner",
                    "LSItemContentTypes": [PROJECT_TYPE],
                },
                {  # Lets any file be dropped on the icon, since networks have many endings.
                    "CFBundleTypeName": "Network",
                    "CFBundleTypeRole": "Viewer",
                    "LSHandlerRank": "None",
                    "LSItemContentTypes": ["public.data"],
                },
            ],
        },
    )
