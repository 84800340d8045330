"""The monograph's constants."""

from dataclasses import dataclass

from ebmlib._arrays import positive_fields

#: p₀₀, the pressure to which potential temperature refers, in Pa.
STANDARD_PRESSURE = 1e5


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """The constants of the list of symbols and of Chapter IV, in SI units."""

    #: a, in m.
    earth_radius: float = 6.37e6
    #: g, in m s⁻².
    gravity: float = 9.81
    #: Ω, in s⁻¹.
    rotation_rate: float = 7.292e-5
    #: cₚ, in J kg⁻¹ K⁻¹. It is lower than today's 1004, but agrees with his other constants.
    specific_heat: float = 996.0
    #: R, in J kg⁻¹ K⁻¹.
    gas_constant: float = 287.0
    #: Priestley's drag coefficient in (89).
    drag_coefficient: float = 0.0013
    #: ρ at the sea surface, in kg m⁻³. It is assumed.
    air_density: float = 1.22
    #: L, in J kg⁻¹. It is assumed.
    latent_heat: float = 2.5e6

    def __post_init__(self) -> None:
        positive_fields(self)


PAPER = Parameters()
