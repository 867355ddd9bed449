"""The simulated house and night: the truth that the demo's measurements can be held against."""

from datetime import datetime

NIGHT = datetime(2026, 1, 15, 5, 10)
INDOOR = 21.0  # °C
OUTDOOR = -4.0
REFLECTED_OUTSIDE = -4.3
REFLECTED_INSIDE = 20.4
SKY = -46.0
WIND = 0.8  # m/s at the wall
INDOOR_HUMIDITY = 50.0  # %
EMISSIVITY = 0.93
H_OUTSIDE = 3.3  # convection alone, W/(m²·K)
H_INSIDE = 2.5
CAMERA_OFFSET = 0.6  # K
SENSOR_NOISE = 0.05

# Air to air on this calm night, W/(m²·K). The brick wall is 15 mm of plaster, 365 mm of brick and 20 mm of
# render: 0.515 m²·K/W, between surface resistances of 0.13 and 0.135.
U_BRICK = 1.28
U_NICHE = 1.90
U_EXTENSION = 0.30
U_OLD_GLAZING = 2.40
U_NEW_GLAZING = 1.10
U_FRAME = 1.70
U_DOOR = 2.00

SLAB_LEVEL = 2.85  # m above the ground
SLAB_PSI = 0.32  # W/(m·K)

WIDTH = 8.0  # m, of the brick part
EAVES = 5.6
RIDGE = 8.0
EXTENSION_WIDTH = 4.2
EXTENSION_HEIGHT = 3.1
