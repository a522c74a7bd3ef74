# The one-folder executable. tools/release.py runs this, and makes the zip.
import json
import os
from pathlib import Path

from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis

root = Path(SPECPATH)
sources = [root / "engine", root / "addin"]
ours = [(path, path.relative_to(source)) for source in sources for path in source.rglob("*") if path.is_file()]
ours = [(path, inside) for path, inside in ours if "__pycache__" not in inside.parts]
# Kinds are found with pkgutil, so no import statement names them.
modules = [".".join(inside.with_suffix("").parts).removesuffix(".__init__") for _, inside in ours if inside.suffix == ".py"]
not_open_source = ["xlwings.pro", "xlwings.xlwingslib"]
unused_scipy = "stats optimize integrate interpolate spatial ndimage fft sparse linalg".split()
# Optional imports of our libraries. Without ssl and its kin, the program cannot speak HTTPS at all.
unused = "pandas matplotlib PIL openpyxl yaml pytest mypy setuptools tkinter ssl _ssl readline charset_normalizer".split()

analysis = Analysis(
    [str(root / "addin/suikei_addin/desktop/launcher.py")],
    pathex=[str(source) for source in sources],
    datas=[(str(path), str(inside.parent)) for path, inside in ours if inside.suffix not in (".py", ".typed")],
    hiddenimports=[name for name in modules if not name.endswith("__main__")] + ["xlwings._xlwindows"] * (os.name == "nt"),
    excludes=[*not_open_source, *(f"scipy.{name}" for name in unused_scipy), *unused],
)
# xlwings' own add-in and example workbooks are of no use here, and alarm virus scanners.
analysis.datas = [entry for entry in analysis.datas if Path(entry[0]).parts[0] != "xlwings"]
names = [entry[0] for entry in analysis.pure] + [".".join(Path(entry[0]).parts) for entry in analysis.binaries]
Path(workpath, "modules.json").write_text(json.dumps(sorted(names)), encoding="utf-8")

program = EXE(PYZ(analysis.pure), analysis.scripts, exclude_binaries=True, name="suikei", console=True, upx=False)
COLLECT(program, analysis.binaries, analysis.datas, name="suikei", upx=False)
