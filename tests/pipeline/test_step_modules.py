from macrodrift.pipeline.fingerprint import library_versions, reached, step_modules
from macrodrift.pipeline.source_code import all_modules


def test_only_figures_depend_on_matplotlib_and_on_how_figures_are_saved():
    steps = {name: step_modules(name) for name in all_modules() if ".papers." in name}
    figures = {name for name in steps if name.endswith(".figures")}
    saving = "macrodrift.pipeline.figure_files"
    assert figures
    assert {name for name in steps if "matplotlib" in library_versions(*steps[name])} == figures
    assert {name for name in steps if saving in reached(*steps[name])} == figures
