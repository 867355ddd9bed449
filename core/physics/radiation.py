"""Long-wave exchange between a grey surface and its surroundings. Temperatures are °C."""

from thermou.core.physics.constants import STEFAN_BOLTZMANN, ZERO_CELSIUS, Values


def radiative_coefficient(emissivity: Values, surface: Values, radiant: Values) -> Values:
    """h_r = εσ(Ts + Tr)(Ts² + Tr²), W/(m²·K); it is 4εσT³ where the two are equal."""
    first, second = surface + ZERO_CELSIUS, radiant + ZERO_CELSIUS
    return emissivity * STEFAN_BOLTZMANN * (first + second) * (first * first + second * second)


def radiative_flux(emissivity: Values, surface: Values, radiant: Values) -> Values:
    """εσ(Ts⁴ − Tr⁴), W/m², factored so that single precision loses nothing to cancellation."""
    return radiative_coefficient(emissivity, surface, radiant) * (surface - radiant)
