//! Traffic flow with relaxation, F(u) = u − u², on the whole line. Prints x and u at t = 450.

mod taho;

fn main() -> Result<(), taho::Error> {
    let model = taho::Model::jin_xin(2.1, |u| u - u * u)?;
    let state = model.solve(|x| (1.0 - x * x).max(0.0), [-1.0, 1.0], 450.0, 1e-4)?;
    let x: Vec<f64> = (150..=700).step_by(2).map(f64::from).collect();
    for (x, u) in x.iter().zip(state.sample(&x)?) {
        println!("{x} {u:e}");
    }
    Ok(())
}
