"""What a release made public keeps working, and nothing becomes public by accident."""

import re

import pytest

from tests import surface


@pytest.fixture(scope="module")
def present():
    return surface.present()


def test_nothing_released_is_gone_or_changed(present):
    gone = surface.recorded() - present
    assert sorted(line for line in gone if not line.startswith("needs")) == []


def test_nothing_released_needs_a_new_argument(present):
    recorded = surface.recorded()
    demands = (line for line in present - recorded if line.startswith("needs"))
    owner = re.compile(r"needs (python [\w.]+|command iow [a-z-]+)")
    assert sorted(line for line in demands if owner.match(line)[1] in recorded) == []


def test_all_that_is_public_is_recorded(present):
    assert sorted(present - surface.recorded()) == [], "if this is meant, run `make surface`"
