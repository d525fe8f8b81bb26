//! Whatever takes time. Each job runs on a [`worker`] of its own, and knows nothing of the panels.

pub mod accuracy;
pub mod easel;
pub mod engine;
pub mod figure;
pub mod image;
pub mod inspect;
pub mod layers;
pub mod modes;
pub mod raster;
mod record;
pub mod roots;
pub mod save;
pub mod watch;
pub mod worker;
