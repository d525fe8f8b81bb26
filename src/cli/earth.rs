//! The flags that put layers on a sphere, and make their Q causal.

use super::args;

#[derive(clap::Args)]
pub struct EarthArgs {
    /// The layers are shells of a sphere: the Earth, unless a radius is known
    #[arg(long)]
    pub sphere: bool,
    /// They are shells of a planet of this radius
    #[arg(long, value_name = "R", value_parser = args::positive)]
    pub radius: Option<f64>,
    /// Where the velocities hold, Hz: Q then slows longer waves, and speeds shorter ones
    #[arg(long, value_name = "F", value_parser = args::positive)]
    pub reference_frequency: Option<f64>,
}

impl EarthArgs {
    /// The same as a scene's keys, with their values.
    pub fn changes(&self) -> Vec<(&'static str, String)> {
        let text = |number: Option<f64>| number.map(|number| number.to_string());
        let keys = [
            ("receivers.earth", self.sphere.then(|| "sphere".into())),
            ("medium.radius", text(self.radius)),
            ("medium.reference_frequency", text(self.reference_frequency)),
        ];
        keys.into_iter().filter_map(|(key, value)| Some((key, value?))).collect()
    }
}
