"""Warns of an assignment that changes nothing in the library, such as `model.Tau = 0.01`."""
from __future__ import annotations

import warnings
from typing import TYPE_CHECKING


def _doubt(kind: type, name: str) -> str | None:
    """A subclass has attributes of its own, so there only a near miss counts."""
    import difflib  # slow to import, and seldom needed

    ours = next(each for each in kind.__mro__ if each.__module__.startswith(f"{__package__}."))
    if hasattr(kind, name):
        return f"{name} is a method of taho.{ours.__name__}: call it" if kind is ours else None
    known = [each for each in dir(ours) if not each.startswith("_")]
    near = [each for each in (name.lower(), f"set_{name.lower()}") if each in known]
    if kind is not ours and name.lower() not in known:
        return None
    near += difflib.get_close_matches(name.lower(), known, 1)
    return (f"taho.{ours.__name__} has no attribute {name!r}, so setting it changes no result"
            + (f"; did you mean {near[0]!r}?" if near else ""))


class Spelt:
    """The value is stored all the same, since a caller may mean it as a label."""

    if not TYPE_CHECKING:  # or a type checker would allow any attribute
        def __setattr__(self, name, value):
            if (name[:1] != "_" and not hasattr(getattr(type(self), name, None), "__set__")
                    and name not in vars(self) and (doubt := _doubt(type(self), name))):
                warnings.warn(doubt, stacklevel=2)
            object.__setattr__(self, name, value)
