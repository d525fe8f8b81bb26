//! The device, and the little that every kernel needs of wgpu.

mod adapter;
mod device;
mod encoder;
mod fault;
mod kernel;
mod ledger;
pub mod math;
mod queue;
mod reading;
mod stamp;
mod work;

pub use adapter::{adapters, describe, instance, is_software};
#[cfg(feature = "viewer")]
pub use adapter::{instance_for, matching};
pub use device::Gpu;
pub use encoder::Encoder;
pub use kernel::Access;
pub use reading::Reading;
pub use work::Work;

#[cfg(test)]
use naga::valid::{Capabilities, ValidationFlags, Validator};

/// A shader, parsed and validated with no driver and no optional capability.
#[cfg(test)]
pub fn validated(source: &str) -> naga::Module {
    let module = naga::front::wgsl::parse_str(source)
        .unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)));
    let mut validator = Validator::new(ValidationFlags::all(), Capabilities::empty());
    validator.validate(&module).unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)));
    module
}
