//! What this machine can compute on.

use super::{backend, gpu};

/// The GPU adapters and the CPU; see [`devices`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Devices {
    /// The adapters that can run the shaders, best first.
    pub adapters: Vec<Adapter>,
    /// The instruction set and the threads.
    pub cpu: String,
}

/// One GPU, through one graphics API.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Adapter {
    /// What [`Renderer::adapter`](crate::Renderer::adapter) matches.
    pub name: String,
    /// The graphics API, such as `vulkan`.
    pub api: &'static str,
    /// Whether a driver runs the shaders on the CPU.
    pub software: bool,
    /// The driver and its version.
    pub driver: String,
}

/// Lists the GPU adapters and the CPU.
///
/// ```
/// let devices = wavetrain::devices();
/// println!("{} adapters, and {}", devices.adapters.len(), devices.cpu);
/// ```
pub fn devices() -> Devices {
    let describe = |adapter: &wgpu::Adapter| {
        let info = adapter.get_info();
        Adapter {
            name: gpu::describe(&info),
            api: info.backend.to_str(),
            software: gpu::is_software(&info),
            driver: format!("{} {}", info.driver, info.driver_info).trim().to_owned(),
        }
    };
    let adapters = gpu::adapters(&gpu::instance()).iter().map(describe).collect();
    Devices { adapters, cpu: backend::Device::cpu().name() }
}
