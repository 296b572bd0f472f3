"""Chains of sizes, and the allocation of their tolerances."""

from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gearwright.sizing.parts.chains import Backlash, Chain, Link, chain_findings
from gearwright.sizing.parts.chains_allocation import allocate
from gearwright.sizing.parts.linked_sizes import LinkedSize


def link(part, length, limits=None, step=0.0):
    size = LinkedSize("length", abs(length), limits, end=(0, 0, abs(length)))
    return Link(part, size, 1 if length > 0 else -1, step)


def hub_in_a_space(least, most):
    return Chain("play", (link("shaft", 42.2), link("hub", -42)), least, most)


def test_general_tolerances_do_not_close_a_hub_in_its_space():
    chain = Chain("play", (link("shaft", 42.2, (-0.3, 0.3)), link("hub", -42, (-0.3, 0.3))), 0.05, 0.4)
    assert (chain.minimum, chain.maximum) == (-0.4, 0.8)
    (check,) = chain_findings([chain]).checks
    assert not check.ok and check.value == pytest.approx(-0.45)


def test_allocation_uses_all_of_the_range():
    (chain,) = allocate([hub_in_a_space(0.05, 0.4)])
    assert (chain.minimum, chain.maximum) == (0.05, 0.4)


def test_no_size_is_looser_than_the_general_tolerance():
    (chain,) = allocate([hub_in_a_space(-5, 5)])
    assert [each.size.limits for each in chain.links] == [(-0.3, 0.3)] * 2


def test_a_range_too_narrow_to_hold_fails():
    (chain,) = allocate([hub_in_a_space(0.19, 0.21)])
    assert not chain.ok
    assert [each.size.maximum - each.size.minimum for each in chain.links] == pytest.approx(
        [0.025] * 2
    )  # IT7


def test_a_shim_closes_what_is_too_fine():
    links = link("case", 101), link("shaft", -80), link("bearing", -20, (-0.12, 0))
    shims = link("shims", -0.96, (-0.5, 0.5), step=0.02)
    (chain,) = allocate([Chain("play", (*links, shims), 0.02, 0.06)])
    assert chain.ok and min(each.size.grade for each in chain.links[:2]) > 12
    for sizes in product(*(each.extremes for each in chain.links[:3])):
        assert 0.46 <= round(sum(sizes) - 0.04, 6) <= 1.46
    few = replace(chain, links=(*chain.links[:3], link("shims", -0.96, (-0.1, 0.1), step=0.02)))
    coarse = replace(chain, links=(*chain.links[:3], replace(shims, step=0.1)))
    assert not few.ok and not coarse.ok


def test_a_size_in_two_chains_takes_the_finer_limits_and_leaves_the_rest_to_the_others():
    other = Chain("other", (link("case", 43), link("hub", -42)), 0.7, 1.3)
    fine, coarse = allocate([hub_in_a_space(0.1, 0.3), other])
    assert fine.links[1].size == coarse.links[1].size
    assert (coarse.minimum, coarse.maximum) == pytest.approx((0.7, 1.3), abs=0.01)


def test_backlash_follows_the_gap():
    chain = Chain(
        "centres", (link("case", 100, (-0.02, 0.03)),), 99, 101, None, Backlash("", 0.1, 0.2, 0.728)
    )
    assert chain_findings([chain]).values == {"backlash_least": 0.0854, "backlash_most": 0.2218}


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.lists(st.integers(1, 150), min_size=1, max_size=6), st.floats(0.2, 2), st.floats(0.2, 2))
def test_every_corner_of_an_allocated_chain_is_in_range(lengths, below, above):
    links = (link("case", sum(lengths) + 2), *(link(f"part-{n}", -each) for n, each in enumerate(lengths)))
    (chain,) = allocate([Chain("play", links, 2 - below, 2 + above)])
    gaps = [sum(corner) for corner in product(*(each.extremes for each in chain.links))]
    assert 2 - below - 1e-6 <= min(gaps) <= 2 <= max(gaps) <= 2 + above + 1e-6
    assert (min(gaps), max(gaps)) == pytest.approx((chain.minimum, chain.maximum))


def test_two_offsets_of_one_name_each_share_the_range_of_their_own_chain():
    def chain(x):
        offset = LinkedSize("off the axis", 0.0, None, "offset", (x, 0, 0), (x, 0, 0))
        return Chain(f"at {x}", (Link("case", offset, 1),), -0.03, 0.03)

    assert all(each.ok for each in allocate([chain(0), chain(50)]))
