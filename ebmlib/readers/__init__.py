"""Read your own files into the forms that :func:`ebmlib.observations.load` gives.

Whatever a reader had to infer is logged as a warning, and listed in the result's ``notes``
attribute. A file that is ambiguous or unsuitable raises :class:`ReadError`. Files are never
changed.
"""

from ebmlib.readers.messages import ReadError
from ebmlib.readers.pressure_levels import levels
from ebmlib.readers.surface import flux, temperature

__all__ = ["ReadError", "flux", "levels", "temperature"]
