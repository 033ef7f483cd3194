"""The outlet of a column that is fed for 10 s, within 1e-5 of its peak, with no grid to choose."""
import matplotlib.pyplot as plt
import taho
model = taho.Model.linear([0, 1 / 30], [0.4, 0.6], rate=5 / 3, diffusion=[0, 1e-4])
solver = taho.Solver(model, 0, 0, 1, tolerance=1e-5)
solver.left.set_inflow([1, 0], times=[0, 10])
solver.right.set_outflow()
plt.plot(range(131), 30 * solver.right.history(range(131)))
plt.show()
