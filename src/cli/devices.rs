//! `wavetrain devices`.

use super::common::Common;
use super::console::aligned;
use crate::{Adapter, Devices, Result, devices};
use serde_json::{Value, json};

pub fn run(common: &Common) -> Result<()> {
    let Devices { adapters, cpu } = devices();
    if adapters.iter().all(|adapter| adapter.software) {
        common.console.note("there is no hardware GPU, so --backend auto uses the CPU");
    }
    let json = || json!({ "adapters": adapters.iter().map(object).collect::<Value>(), "cpu": cpu });
    let text = || {
        let mut rows: Vec<_> = adapters.iter().map(row).collect();
        rows.push(vec!["cpu".into(), cpu.clone()]);
        aligned(&rows)
    };
    common.console.result(json, text)
}

fn object(adapter: &Adapter) -> Value {
    json!({
        "name": adapter.name,
        "api": adapter.api,
        "software": adapter.software,
        "driver": adapter.driver,
    })
}

fn row(adapter: &Adapter) -> Vec<String> {
    let kind = if adapter.software { "software" } else { "hardware" };
    vec!["gpu".into(), adapter.name.clone(), kind.into(), adapter.driver.clone()]
}
