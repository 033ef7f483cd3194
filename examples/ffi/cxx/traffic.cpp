// Traffic flow with relaxation, F(u) = u − u², on the whole line. Prints x and u at t = 450.
#include <taho/taho.hpp>

#include <algorithm>
#include <iostream>

int main() try {
    const auto model = taho::Model::from_flux(2.1, [](double u) { return u - u * u; });
    const auto hump = [](double x) { return std::max(0.0, 1 - x * x); };
    const taho::State state = taho::solve(model, hump, -1, 1, 450, 1e-4);
    for (int x = 150; x <= 700; x += 2)
        std::cout << x << ' ' << state.sample({double(x)})[0] << '\n';
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
