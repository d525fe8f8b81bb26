//! The device, and the little that every kernel needs of wgpu.

mod adapter;
mod device;
mod kernel;
pub mod math;

pub use adapter::{adapters, describe, instance, is_software};
#[cfg(feature = "viewer")]
pub use adapter::{choose, instance_for};
pub use device::{Gpu, Reading};
pub use kernel::{Access, Kernel};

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
