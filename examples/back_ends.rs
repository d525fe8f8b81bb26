//! One scene on the GPU, on the CPU and by the reference, and how far they differ.

use wavetrain::{Backend, Renderer, Scene};

fn main() -> wavetrain::Result<()> {
    let scene = Scene::built_in("menke")?;
    let (truth, _) = Renderer::new(Backend::Reference).render(&scene)?;
    let peak = truth.samples().iter().fold(0f32, |peak, value| peak.max(value.abs()));
    for backend in [Backend::Cpu, Backend::Gpu] {
        let (gather, report) = Renderer::new(backend).render(&scene)?;
        let errors = gather.samples().iter().zip(truth.samples()).map(|(a, b)| (a - b).abs());
        println!(
            "{}: at most {:.1e} of the peak off",
            report.device,
            errors.fold(0.0, f32::max) / peak
        );
    }
    Ok(())
}
