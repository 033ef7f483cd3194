"""A chromatography column with linear binding, fed for 10 s: CADET's lumped rate benchmark."""
import matplotlib.pyplot as plt
import taho

model = taho.Model.linear([0, 1 / 30], [0.4, 0.6], rate=5 / 3, diffusion=[0, 1e-4])
state = taho.State.on(model, 0, 1, cells=400)
state.left.set_inflow([1, 0], times=[0, 10])
state.right.set_outflow()
state.right.start_history()
taho.advance(taho.Scheme(model, "muscl", state.dx), state, 130)
plt.plot(state.right.history.t, 30 * state.right.history.flux)
plt.show()
