import msgspec
import pytest

from thermou.core.findings import InputError
from thermou.core.physics.buildup import Layer, design_value, materials, storage_capacities

BOARD = Layer("board", 0.0125, 0.21, 900, 1000)
DE_RUBEIS = [
    *[BOARD] * 2,
    Layer("wool", 0.05, 0.039, 135, 850),
    Layer("x-lam", 0.1, 0.13, 470, 1600),
    Layer("eps", 0.1, 0.031, 32, 1350),
    *[BOARD] * 2,
]


def test_de_rubeis_wall():
    design = design_value(DE_RUBEIS)
    assert design.u == pytest.approx(0.176, abs=5e-4)
    assert design.heat_capacity == pytest.approx(45000 + 5737.5 + 75200 + 4320)
    assert design.interval == pytest.approx((0.176 - 0.03, 0.176 + 0.03), abs=0.015)  # the paper's ±0.03


@pytest.mark.parametrize(
    ("flow", "thickness", "resistance"),
    [("up", 0.05, 0.14 + 0.16), ("sideways", 0.02, 0.17 + 0.175), ("down", 0.3, 0.21 + 0.23)],
)
def test_air_layers_and_surfaces_follow_the_flow(flow, thickness, resistance):
    design = design_value([Layer("a", 0.1, 1), Layer("air", thickness), Layer("b", 0.1, 1)], flow)
    assert design.resistance == pytest.approx(resistance + 0.2)
    assert design.heat_capacity is None


def test_slicing_a_layer_does_not_narrow_the_interval():
    whole, sliced = design_value([Layer("a", 0.2, 0.04)]), design_value([Layer("a", 0.05, 0.04)] * 4)
    assert sliced.interval == pytest.approx(whole.interval)


def test_a_slab_stores_half_its_heat_for_each_face():
    assert storage_capacities([Layer("a", 0.2, 1, 2000, 1000)], surfaces=True) == pytest.approx((2e5, 2e5))


@pytest.mark.parametrize(
    "layer",
    [Layer("x", 0, 1), Layer("x", 1, 0), Layer("x", float("nan"), 1), Layer("x", 0.4), Layer("x", 1, 1, -1)],
)
def test_an_impossible_layer_is_named(layer):
    with pytest.raises(InputError, match=r"Layer 2 \(x\)"):
        design_value([BOARD, layer])


def test_doubtful_layers_get_findings():
    design = design_value([Layer("a", 1.25, 0.21), Layer("air", 0.02)])
    assert [finding.code for finding in design.findings] == ["thick-layer", "open-air-layer"]


def test_the_library_is_complete_and_can_be_saved():
    layers = [*materials(), Layer("air", 0.02), BOARD]
    assert design_value(layers).heat_capacity > 0
    assert msgspec.json.decode(msgspec.json.encode(layers), type=list[Layer]) == layers
