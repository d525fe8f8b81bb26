//! `wavetrain devices`.

use super::Common;
use super::console::aligned;
use crate::base::backend::{Backend, Device};
use crate::base::error::Result;
use crate::base::gpu;
use serde_json::json;

pub fn run(common: &Common) -> Result<()> {
    let adapters: Vec<_> =
        gpu::adapters(&gpu::instance()).iter().map(wgpu::Adapter::get_info).collect();
    let cpu = Device::open(Backend::Cpu, None, 0.0)?.name();
    if adapters.iter().all(gpu::is_software) {
        common.console.note("there is no hardware GPU, so --backend auto uses the CPU");
    }
    let driver = |info: &wgpu::AdapterInfo| {
        format!("{} {}", info.driver, info.driver_info).trim().to_owned()
    };
    let json = || {
        let adapter = |info: &wgpu::AdapterInfo| json!({ "name": gpu::describe(info), "api": info.backend.to_str(), "software": gpu::is_software(info), "driver": driver(info) });
        json!({ "adapters": adapters.iter().map(adapter).collect::<Vec<_>>(), "cpu": cpu })
    };
    let text = || {
        let kind = |info| if gpu::is_software(info) { "software" } else { "hardware" };
        let rows = adapters
            .iter()
            .map(|info| vec!["gpu".into(), gpu::describe(info), kind(info).into(), driver(info)]);
        aligned(&rows.chain([vec!["cpu".into(), cpu.clone()]]).collect::<Vec<_>>())
    };
    common.console.result(json, text)
}
