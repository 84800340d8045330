"""Lorenz (1967): our value for each claim, in the unit that the monograph prints."""

from ebmlib.audit.checks import Check
from ebmlib.audit.checks.lorenz import balance, circulation, energetics, models
from ebmlib.audit.checks.lorenz.balance import observed_energy
from ebmlib.papers.lorenz import Parameters

__all__ = ["CHECKS", "Parameters", "observed_energy"]

CHECKS: dict[str, Check] = balance.CHECKS | circulation.CHECKS | energetics.CHECKS | models.CHECKS
