"""`wli/ui` has a folder for each kind of page, and beside them only what pages share."""

import ast
import re


def imported(path):
    names = (
        f"{node.module}.{alias.name}"
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.ImportFrom)
        for alias in node.names
    )
    return {name.split(".")[2] for name in names if name.startswith("wli.ui.")}


def test_each_page_has_a_folder_that_nothing_else_in_the_interface_imports(root):
    folders = [(imported(script) - {"board"}).pop() for script in (root / "app.py", *root.glob("pages/*.py"))]
    for folder in folders:
        assert (root / "wli/ui" / folder / "view.py").exists()
    for path in (root / "wli/ui").rglob("*.py"):
        assert imported(path) & set(folders) <= {path.relative_to(root / "wli/ui").parts[0]}, path


def test_no_script_turns_text_into_markup(root):
    for script in (root / "wli/ui/board/js").rglob("*.js"):
        assert not re.search(r"(inner|outer|Adjacent)HTML|setHTML|document\.write", script.read_text(encoding="utf-8"))
