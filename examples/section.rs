//! A record section from a model in memory.

use wavetrain::{Layer, Model, Scene};

fn main() -> wavetrain::Result<()> {
    let soil = Layer::new(5.0, 400.0, 180.0, 1800.0).with_q(60.0, 30.0);
    let rock = Layer::new(0.0, 1600.0, 700.0, 2100.0);
    let scene = Scene::builder()
        .layers(&Model::new([soil, rock])?)
        .ricker(25.0)
        .spread(5.0, 100.0, 48)
        .time(0.001, 1000)
        .build()?;

    let gather = scene.render()?;
    gather.save("section.png")?;
    gather.save("section.sgy")
}
