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

/// The limits to ask of an adapter that offers these. None is above wgpu's default, so that what
/// runs here runs anywhere, and only those that the shaders rely on must reach it.
pub fn limits(offered: &wgpu::Limits) -> wgpu::Limits {
    let default = wgpu::Limits::default();
    wgpu::Limits {
        max_buffer_size: default.max_buffer_size,
        max_storage_buffer_binding_size: default.max_storage_buffer_binding_size,
        max_storage_buffers_per_shader_stage: default.max_storage_buffers_per_shader_stage,
        max_compute_workgroups_per_dimension: default.max_compute_workgroups_per_dimension,
        min_uniform_buffer_offset_alignment: default.min_uniform_buffer_offset_alignment,
        ..default.or_worse_values_from(offered)
    }
}

/// The first of `adapters` whose description contains `name`, in any case, and the others that do.
///
/// # Errors
/// If there is no adapter, or none matches.
pub fn matching(
    adapters: Vec<wgpu::Adapter>,
    name: Option<&str>,
) -> Result<(wgpu::Adapter, Vec<wgpu::Adapter>)> {
    let name_of = |adapter: &wgpu::Adapter| describe(&adapter.get_info());
    let names: Vec<String> = adapters.iter().map(name_of).collect();
    if names.is_empty() {
        return Err(Error::device(format!(
            "no GPU adapter was found; {NO_DRIVER}, or use {}",
            Setting::CpuBackend
        )));
    }

    let wanted = name.unwrap_or_default().to_lowercase();
    let matches = |adapter: &wgpu::Adapter| name_of(adapter).to_lowercase().contains(&wanted);
    let mut found = adapters.into_iter().filter(matches);
    match found.next() {
        Some(first) => Ok((first, found.collect())),
        None => refuse!("no adapter matches \"{wanted}\"; there are: {}", names.join("; ")),
    }
}
