"""The paper's theorems, evaluated on the instance at hand."""

from wli.ui.guarantees import view

view.show()
