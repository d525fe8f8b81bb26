//! The GPUs of this machine, and the choice among them.

use crate::base::error::{Error, Result, refuse};
use crate::base::setting::Setting;

const NO_DRIVER: &str = "install a Vulkan, Metal, DirectX 12 or OpenGL driver (on Debian, \
                         mesa-vulkan-drivers has a software one)";

/// The adapters that can run the shaders, best first.
pub fn adapters(instance: &wgpu::Instance) -> Vec<wgpu::Adapter> {
    let mut found = pollster::block_on(instance.enumerate_adapters(wgpu::Backends::all()));
    found.retain(|adapter| {
        let flags = adapter.get_downlevel_capabilities().flags;
        flags.contains(wgpu::DownlevelFlags::COMPUTE_SHADERS)
    });

    found.sort_by_key(|adapter| {
        let info = adapter.get_info();
        let rank = match info.device_type {
            wgpu::DeviceType::DiscreteGpu => 0,
            wgpu::DeviceType::IntegratedGpu => 1,
            wgpu::DeviceType::VirtualGpu | wgpu::DeviceType::Other => 2,
            wgpu::DeviceType::Cpu => 3,
        };
        (rank, info.backend == wgpu::Backend::Gl)
    });
    found
}

/// An instance with no window. `WGPU_BACKEND` narrows the graphics APIs that it tries.
pub fn instance() -> wgpu::Instance {
    instance_for(wgpu::InstanceDescriptor::new_without_display_handle())
}

/// An instance without wgpu's debugging aids, unless the environment asks for them.
pub fn instance_for(mut descriptor: wgpu::InstanceDescriptor) -> wgpu::Instance {
    descriptor.flags = wgpu::InstanceFlags::empty();
    wgpu::Instance::new(descriptor.with_env())
}

/// Whether a driver runs the shaders on the CPU.
pub fn is_software(info: &wgpu::AdapterInfo) -> bool {
    info.device_type == wgpu::DeviceType::Cpu
}

/// The adapter's name and graphics API, which is what a user chooses it by.
pub fn describe(info: &wgpu::AdapterInfo) -> String {
    format!("{} on {:?}", info.name, info.backend)
}

/// The first of `adapters` whose description contains `name`, in any case.
///
/// # Errors
/// If there is no adapter, or none matches.
pub fn choose(mut adapters: Vec<wgpu::Adapter>, name: Option<&str>) -> Result<wgpu::Adapter> {
    let names: Vec<String> = adapters.iter().map(|adapter| describe(&adapter.get_info())).collect();
    if names.is_empty() {
        return Err(Error::device(format!(
            "no GPU adapter was found; {NO_DRIVER}, or use {}",
            Setting::CpuBackend
        )));
    }

    let wanted = name.unwrap_or_default().to_lowercase();
    match names.iter().position(|name| name.to_lowercase().contains(&wanted)) {
        Some(index) => Ok(adapters.swap_remove(index)),
        None => refuse!("no adapter matches \"{wanted}\"; there are: {}", names.join("; ")),
    }
}
