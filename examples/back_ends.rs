//! One scene on the GPU, on the CPU and by the reference, and how far they differ.

use wavetrain::{Backend, Renderer, Scene};

/// The greatest size among `values`.
fn peak(values: impl Iterator<Item = f32>) -> f32 {
    values.map(f32::abs).fold(0.0, f32::max)
}

fn main() -> wavetrain::Result<()> {
    let scene = Scene::built_in("menke")?;
    let (truth, _) = Renderer::new(Backend::Reference).render(&scene)?;
    let scale = peak(truth.samples().iter().copied());

    for backend in [Backend::Cpu, Backend::Gpu] {
        let (gather, report) = Renderer::new(backend).render(&scene)?;
        let errors = gather.samples().iter().zip(truth.samples()).map(|(a, b)| a - b);
        println!("{}: at most {:.1e} of the peak off", report.device, peak(errors) / scale);
    }
    Ok(())
}
