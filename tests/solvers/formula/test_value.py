from itertools import product

import pytest

from solvers.formula import BinaryOptions, Value

BITS = (4, 7, 9)


@pytest.mark.parametrize("labels", [range(-2, 3), ("red", "green", "blue", "grey", "pink")])
def test_every_setting_of_a_binary_value_spells_an_option(labels):
    value = Value("n", BITS, BinaryOptions(BITS, labels))
    spelled = [value.option(setting[::-1]).label for setting in product((-9, 9), (-7, 7), (-4, 4))]
    assert spelled == [*map(str, labels), *[str(labels[-1])] * 3]
    assert [value.option(value.move(value.labelled(str(label)))).label for label in labels] == spelled[:5]
    assert value.option({4, 7}) is value.labelled("17") is value.labelled("teal") is None
