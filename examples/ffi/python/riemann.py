"""A dam breaks: shallow water, u = (h, h v), within 1e-3 in L1, with no grid to choose."""
import matplotlib.pyplot as plt
import taho
dam = [3, 0], [1, 0]
model = taho.Model.jin_xin(2.2, lambda u: [u[1], u[1]**2 / u[0] + u[0]**2 / 2], rest=dam[1],
                           tau=1e-9)
state = taho.solve(model, taho.Piecewise([0], dam), -5, 5, 2, 1e-3, far=dam, norm="l1")
plt.plot(state.x, state.u[0])
plt.show()
