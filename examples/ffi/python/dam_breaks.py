"""Two dams break, the second onto a bed that is nearly dry: shallow water, u = (h, h v)."""
import matplotlib.pyplot as plt
import taho

for deep, shallow, speed in (3.0, 1.0, 2.2), (1.0, 0.01, 1.8):
    model = taho.Model.jin_xin(speed, lambda u: [u[1], u[1]**2 / u[0] + u[0]**2 / 2],
                               rest=[deep, 0], tau=1e-9)
    state = taho.State.on(model, -5, 5, cells=400)
    state.init_u(taho.Piecewise([0], [[deep, 0.0], [shallow, 0.0]]))
    state.right.set_outflow()
    taho.advance(taho.Scheme(model, "muscl", state.dx), state, 2)
    plt.plot(state.x, state.u[0])
plt.show()
