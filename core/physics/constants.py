"""Constants, and the array types that the equations take."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Values = float | Floats

STEFAN_BOLTZMANN = 5.670374419e-8  # W/(m²·K⁴)
ZERO_CELSIUS = 273.15  # K
GRAVITY = 9.81  # m/s²
