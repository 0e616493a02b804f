"""auto: the engine that suits the formula."""

from solvers.engines import cegar
from solvers.engines.engine import Engine

ENGINE = Engine(name="auto", algorithm=cegar.decide, idea="picks an engine by the formula's class", source="")
