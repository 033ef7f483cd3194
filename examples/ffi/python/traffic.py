"""Traffic flow with relaxation, F(u) = u − u², on the whole line."""
import matplotlib.pyplot as plt
import taho

model = taho.Model.jin_xin(2.1, [0, 1, -1])
state = taho.solve(model, lambda x: 1 - x**2, -1, 1, t_end=450, tolerance=1e-4)
plt.plot(state.x, state.u)
plt.gca().set(xlabel="x", ylabel="u", title=f"t = {state.t:g}")
plt.show()
