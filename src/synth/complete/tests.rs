//! What the suite cannot choose: the instruction set, the graphics API, and a device that is lost.

use super::*;
use crate::base::backend::Device;
use crate::base::error::ErrorKind;
use crate::scene::Scene;
use crate::synth::Synthesizer;

/// docs/complete.md: the relative L2 error that a render aims for by default.
const AIM: f64 = 2e-3;

/// A fault under a frozen lake, heard in the ice: every kind of step, and every order but the last.
/// No table is made yet, so each device makes its own.
fn wavefield() -> Complete {
    let changes = [
        ("source.depth", "15"),
        ("source.moment_tensor", "[1, -2, 0.5, 1.5, -1, 2]"),
        ("receivers.distances", "{ first = -30, last = 60, count = 11 }"),
        ("receivers.component", "zne"),
        ("time.samples", "250"),
    ];
    let scene = Scene::load_with("ice", &changes).unwrap();
    Complete::new(&scene.problem(&scene.geometry).unwrap(), Fineness::USUAL).unwrap()
}

/// The cells, and the synthesizer's warning.
fn render(complete: &Complete, device: Device) -> Result<(Vec<f32>, Option<String>)> {
    let progress = Progress::default();
    let mut synthesizer = Synthesizer::complete(device, complete, &progress)?;
    let mut cells = Vec::new();
    synthesizer.stream(0..complete.problem.geometry.traces(), &mut |tile| {
        cells.extend_from_slice(tile.samples);
        Ok(())
    })?;
    Ok((cells, synthesizer.warning))
}

#[test]
fn every_instruction_set_and_graphics_api_agrees_with_the_reference() {
    let complete = wavefield();
    let (truth, _) = render(&complete, Device::Reference).unwrap();
    assert!(truth.iter().any(|&value| value != 0.0));

    let mut devices = vec![Device::cpu(), Device::Cpu(Level::baseline())];
    #[cfg(target_arch = "x86_64")]
    devices.extend(Level::new().as_avx2().map(Level::Avx2).map(Device::Cpu));
    for api in ["on Vulkan", "on Gl"] {
        devices.push(Device::Gpu { gpu: Gpu::find(Some(api)).unwrap(), fall_back: false });
    }
    for device in devices {
        let (found, _) = render(&complete, device.clone()).unwrap();
        assert_eq!(found.len(), truth.len());
        let error = complete.problem.difference(&found, &truth);
        assert!(error < AIM, "{device:?}: {error:e}");
    }
}

#[test]
fn the_cpu_takes_over_from_a_device_that_is_lost_before_the_table_only_when_allowed() {
    let complete = wavefield();
    let lost = |fall_back| {
        let gpu = Gpu::find(Some("on Vulkan")).unwrap();
        gpu.device.destroy();
        Device::Gpu { gpu, fall_back }
    };

    let (found, warning) = render(&complete, lost(true)).unwrap();
    assert!(warning.unwrap().contains("the CPU computed the traces from 1 on"));
    assert!(found == render(&complete, Device::cpu()).unwrap().0);
    assert_eq!(render(&complete, lost(false)).unwrap_err().kind(), ErrorKind::Device);
}
