import numpy as np

from gearwright.sizing.core.arrays import remembered


def test_a_result_is_remembered_only_for_arrays_of_the_same_numbers_and_shape():
    calls = []

    @remembered(8)
    def scaled(values, factor=2):
        calls.append(values)
        return factor * values

    values = np.arange(4.0)
    assert scaled(values).tolist() == scaled(values.copy()).tolist() == [0, 2, 4, 6] and len(calls) == 1
    assert scaled(values.reshape(2, 2)).shape == (2, 2)
    assert scaled(values, factor=3).tolist() == [0, 3, 6, 9]
    values[0] = 5
    assert scaled(values).tolist() == [10, 2, 4, 6]
