//! The device, and the little that every kernel needs of wgpu.

mod adapter;
mod device;
mod encoder;
mod fault;
mod kernel;
mod ledger;
pub mod math;
#[cfg(test)]
mod portable;
mod queue;
mod reading;
mod stamp;
mod work;

#[cfg(feature = "viewer")]
pub use adapter::instance_for;
pub use adapter::{adapters, describe, instance, is_software, matching};
pub use device::Gpu;
pub use encoder::Encoder;
pub use kernel::Access;
#[cfg(test)]
pub use portable::{included_shaders, portable};
pub use reading::Reading;
pub use work::Work;
