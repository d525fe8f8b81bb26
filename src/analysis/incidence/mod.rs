//! A body wave's angle of incidence, by Shieh's (1995) method.

pub mod free_surface;
pub mod particle_motion;
pub mod peak_spectra;
