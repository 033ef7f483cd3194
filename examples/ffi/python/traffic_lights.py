"""Traffic at a light that turns green, and behind one that turns red: F(u) = u − u²."""
import matplotlib.pyplot as plt
import taho

for behind, ahead, t in (1, 0, 0.5), (0.4, 1, 1):
    model = taho.Model.jin_xin(1.1, [0, 1, -1], rest=behind, tau=1e-9)
    state = taho.State.on(model, -1, 1, cells=400)
    state.init_u(taho.Piecewise([0], [behind, ahead]))
    state.right.set_outflow()
    taho.advance(taho.Scheme(model, "muscl", state.dx), state, t)
    plt.plot(state.x, state.u)
plt.show()
