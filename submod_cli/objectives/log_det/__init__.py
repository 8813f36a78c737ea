"""The log-determinant ln det(I + scale · K_S) of a positive semidefinite kernel K, which rewards diversity."""

import numpy as np

from submod_cli.arrays import Floats, Ints, take_rows
from submod_cli.objectives.log_det.states import CACHE_BYTES, CholeskyState
from submod_cli.objectives.objective import Objective
from submod_cli.objectives.pieces import State


class LogDet(Objective):
    def __init__(self, matrix: Floats, scale: float, is_kernel: bool) -> None:
        """`matrix` is K itself, or else points whose dot products are K."""
        self.matrix = matrix
        self.scale = scale
        self.is_kernel = is_kernel
        self.size = len(matrix)
        self.entries = matrix.size
        self.state_bytes = min(8 * self.size**2, CACHE_BYTES)

    def value(self, elements: Ints) -> float:
        if self.is_kernel:
            gram = self.matrix[np.ix_(elements, elements)]
        else:  # det(I + XXᵀ) = det(I + XᵀX), so take the smaller
            points = self.matrix[elements]
            gram = points @ points.T if len(points) <= points.shape[1] else points.T @ points
        return float(np.log1p(self.scale * np.maximum(np.linalg.eigvalsh(gram), 0)).sum())

    def state(self) -> State:
        return CholeskyState(self.matrix, self.scale, self.is_kernel)

    def gain_cost(self, chosen: int) -> float:
        return 10 + chosen * (4 + (chosen + (0 if self.is_kernel else self.matrix.shape[1])) / 10)

    def take(self, order: Ints) -> "LogDet":
        matrix = take_rows(self.matrix, order)
        return LogDet(take_rows(matrix.T, order) if self.is_kernel else matrix, self.scale, self.is_kernel)
