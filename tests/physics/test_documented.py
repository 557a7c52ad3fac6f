import inspect

import pytest

from lib.physics import meters, pipes, pumps, similarity, water


@pytest.mark.parametrize("module", [meters, pipes, pumps, similarity, water])
def test_every_formula_says_what_it_takes_and_gives(module):
    public = [
        function
        for name, function in inspect.getmembers(module, inspect.isfunction)
        if function.__module__ == module.__name__ and not name.startswith("_")
    ]
    assert public
    assert not [f.__name__ for f in public if not (f.__doc__ or "").partition(">>>")[0].strip()]
