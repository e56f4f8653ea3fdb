"""The whole main job in one commit, composed of the other operations."""

from warehouse.operations.build.pipeline import build

__all__ = ["build"]
