"""Two solutes that compete for a column's sites, fed for 12 s: CADET's Langmuir benchmark."""
import matplotlib.pyplot as plt
import numpy as np
import taho
from numpy.typing import NDArray


def maxwellian(u: NDArray[np.float64]) -> list[NDArray[np.float64]]:
    """What is bound, and c, from u = c + 15 b c/(1 + b·c). Each pass gains most of a digit."""
    b, c = np.array([[0.1], [0.05]]), u / 2
    for _ in range(8):
        c = u / (1 + 15 * b / (1 + b.T @ c))
    return [u - c, c]


model = taho.Model.from_maxwellian([0, 0.1], maxwellian, rest=[0, 0], tau=1e-9,
                                   diffusion=[[0, 0], [1e-5, 1e-5]])
state = taho.State.on(model, 0, 1, cells=400)
state.left.set_inflow([[10, 0], [10, 0]], times=[0, 12])
state.right.set_outflow()
state.right.start_history()
taho.advance(taho.Scheme(model, "muscl", state.dx), state, 40)
plt.plot(state.right.history.t, 10 * state.right.history.flux.T)
plt.show()
